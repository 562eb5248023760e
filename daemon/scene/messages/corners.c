#include "scene/messages/corners.h"

#include <stdio.h>
#include <string.h>

/* Later sheets and positions are not looked at, which bounds the work for a very long text. */
#define MAX_STEPS_MEASURED 64

static const char *const widget_ids[CORNER_COUNT] = { "bottom corner", "top corner" };

static int row_of(const struct surface *surface, enum corner corner)
{
	return corner == CORNER_TOP ? 1 : surface->rows;
}

static bool is_corner(const struct widget *widget)
{
	return !strcmp(widget->id, widget_ids[CORNER_BOTTOM]) ||
	       !strcmp(widget->id, widget_ids[CORNER_TOP]);
}

/* Draws the widgets after so many steps. Returns whether any of them moves. */
static bool draw_step(const struct screen *screen, int step, struct frame *frame)
{
	struct area area = { .right = frame->columns,
			     .bottom = frame->rows,
			     .cell_width = frame->cell_width };
	const struct widget *widget;
	bool moves = false;

	frame_clear(frame);
	TAILQ_FOREACH(widget, &screen->root->children, siblings) {
		const struct drawable *drawable = widget->drawable;
		struct motion motion = { 0 };

		if (!drawable || is_corner(widget))
			continue;
		if (drawable->type->move)
			motion = drawable->type->move(drawable, &area, step);
		drawable->type->draw(drawable, &area, motion.position, frame);
		moves |= motion.ticks > 0;
	}
	return moves;
}

static int count_free_cells(const struct frame *frame, int y)
{
	const struct cell *row = &frame->cells[(size_t)(y - 1) * (size_t)frame->columns];
	int x = frame->columns;

	while (x &&
	       (frame->graphic ? !frame_cell_dots(frame, &row[x - 1]) : row[x - 1].code == ' '))
		x--;
	return frame->columns - x;
}

struct corners corners_measure(const struct screen *screen, const struct surface *surface,
			       bool first_sheet_only)
{
	struct corners corners = { { surface->columns, surface->rows > 1 ? surface->columns : 0 } };
	struct frame frame = { .columns = surface->columns,
			       .rows = surface->rows,
			       .cell_width = surface->cell_width,
			       .graphic = surface->graphic };
	bool goes_on = true;

	for (int step = 0; goes_on && step < MAX_STEPS_MEASURED; step++) {
		goes_on = draw_step(screen, step, &frame) && !first_sheet_only;
		for (enum corner corner = 0; corner < CORNER_COUNT; corner++)
			corners.free_cells[corner] =
				min_int(corners.free_cells[corner],
					count_free_cells(&frame, row_of(surface, corner)));
	}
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
static const char *sign_of(const struct surface *surface, const struct corner_marks *marks)
{
	return marks->is_alert && !surface->graphic ? "!" : "";
}

bool corners_fill(struct corners *corners, const struct surface *surface,
		  const struct corner_marks *marks)
{
	const char *sign = sign_of(surface, marks);
	enum corner place_at = take_cells(corners, marks->place, 1, surface->columns);
	enum corner sign_at = take_cells(corners, sign, 1, surface->columns);
	bool is_tight = *sign && sign_at == CORNER_COUNT;

	if (is_tight)
		sign_at =
			squeeze_in(corners, place_at, (int)strlen(marks->place) < surface->columns);
	enum corner age_at = take_cells(corners, marks->age, 1, surface->columns);

	write_mark(corners, sign_at, sign, false);
	write_mark(corners, age_at, marks->age, true);
	write_mark(corners, place_at, marks->place, !is_tight);
	return (!*sign || sign_at != CORNER_COUNT) && (!*marks->place || place_at != CORNER_COUNT);
}

int corners_cells_needed(const struct surface *surface, const struct corner_marks *marks)
{
	const char *mark = *marks->place ? marks->place : sign_of(surface, marks);

	return *mark ? (int)strlen(mark) + 1 : 0;
}

void corners_put(const struct corners *corners, struct screen *screen,
		 const struct surface *surface)
{
	for (enum corner corner = 0; corner < CORNER_COUNT; corner++) {
		const char *text = corners->text[corner];

		screen_put_text(screen, widget_ids[corner],
				surface->columns + 1 - (int)strlen(text), row_of(surface, corner),
				text);
	}
}
