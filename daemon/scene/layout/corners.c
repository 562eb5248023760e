#include "scene/layout/corners.h"

#include <stdio.h>
#include <string.h>

static const char *const widget_ids[CORNER_COUNT] = { "bottom corner", "top corner" };

static int row_of(const struct metrics *metrics, enum corner corner)
{
	return corner == CORNER_TOP ? 1 : metrics->rows;
}

struct corners corners_left_free(const struct row_ends *ends, const struct metrics *metrics)
{
	struct corners corners = { 0 };

	/* A single row has one corner. */
	for (int corner = 0; corner < min_int(CORNER_COUNT, metrics->rows); corner++)
		corners.free_cells[corner] =
			max_int(0, metrics->columns - ends->last_column[row_of(metrics, corner)]);
	return corners;
}

/* Returns the first corner with room for the mark and `gap` blanks before it, or CORNER_COUNT. */
static enum corner take_cells(struct corners *corners, const char *mark, int gap, int columns)
{
	int length = (int)strlen(mark), cells = min_int(length + gap, max_int(length, columns));
	enum corner corner = 0;

	while (corner < CORNER_COUNT && corners->free_cells[corner] < cells)
		corner++;
	if (!length || corner == CORNER_COUNT)
		return CORNER_COUNT;
	corners->free_cells[corner] -= cells;
	corners->taken_cells[corner] += cells;
	return corner;
}

/*
 * Finds one cell for a sign that has no room for a blank: next to the place, or next to the text,
 * or at worst in the blank between those two.
 */
static enum corner squeeze_in(struct corners *corners, enum corner place_at, bool place_has_gap)
{
	if (place_at != CORNER_COUNT && corners->free_cells[place_at]) {
		corners->free_cells[place_at]--;
		corners->taken_cells[place_at]++;
		return place_at;
	}
	enum corner corner = take_cells(corners, "!", 0, 1);

	return corner == CORNER_COUNT && place_has_gap ? place_at : corner;
}

static void write_mark(struct corners *corners, enum corner corner, const char *mark, bool has_gap)
{
	if (corner != CORNER_COUNT)
		string_append(corners->text[corner], sizeof(corners->text[corner]), "%s%s",
			      has_gap && *corners->text[corner] ? " " : "", mark);
}

/* A graphic display inverts an alert's heading instead. */
static const char *sign_of(const struct metrics *metrics, const struct corner_marks *marks)
{
	return marks->is_alert && !metrics->graphic ? "!" : "";
}

bool corners_fill(struct corners *corners, const struct metrics *metrics,
		  const struct corner_marks *marks)
{
	const char *sign = sign_of(metrics, marks);
	enum corner place_at = take_cells(corners, marks->place, 1, metrics->columns);
	enum corner sign_at = take_cells(corners, sign, 1, metrics->columns);
	bool is_tight = *sign && sign_at == CORNER_COUNT;

	if (is_tight)
		sign_at =
			squeeze_in(corners, place_at, (int)strlen(marks->place) < metrics->columns);
	enum corner age_at = take_cells(corners, marks->age, 1, metrics->columns);

	write_mark(corners, sign_at, sign, false);
	write_mark(corners, age_at, marks->age, true);
	write_mark(corners, place_at, marks->place, !is_tight);
	return (!*sign || sign_at != CORNER_COUNT) && (!*marks->place || place_at != CORNER_COUNT);
}

int corners_cells_needed(const struct metrics *metrics, const struct corner_marks *marks)
{
	const char *mark = *marks->place ? marks->place : sign_of(metrics, marks);

	return *mark ? (int)strlen(mark) + 1 : 0;
}

void corners_put(const struct corners *corners, struct screen *screen,
		 const struct metrics *metrics)
{
	for (enum corner corner = 0; corner < CORNER_COUNT; corner++) {
		const char *text = corners->text[corner];

		screen_put_text(screen, widget_ids[corner],
				metrics->columns + 1 - (int)strlen(text), row_of(metrics, corner),
				text);
	}
}
