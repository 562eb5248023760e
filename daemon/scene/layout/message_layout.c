#include "scene/layout/message_layout.h"

#include "proto/duration.h"
#include "scene/layout/gauge.h"
#include "scene/layout/part_layout.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* The least that the last row must keep for its own text, beside an alert's place. */
#define MIN_ROW_WIDTH 3
#define MIN_ONLY_ROW_WIDTH 8

#define FIRST_AGE_SHOWN (60 * SECOND)

bool message_covers_row(const struct message *message, int row)
{
	return message->parts[row] || message->cleared_rows >> row & 1;
}

bool message_has_rows(const struct message *message, int rows)
{
	for (int row = 1; row <= rows; row++)
		if (message_covers_row(message, row))
			return true;
	return false;
}

/* A row is one line, whatever it contains. */
void message_measure_columns(const struct message *message, int rows, struct tab_stops *stops)
{
	if (message->parts[0])
		tab_stops_measure_lines(stops, message->parts[0]->text);
	for (int row = 1; row <= rows; row++)
		if (message->parts[row])
			tab_stops_measure(stops, message->parts[row]->text,
					  strlen(message->parts[row]->text));
}

/* Whether the part has a bar that shows, and that has the rest of its row to itself. */
static bool has_lone_bar(const struct message *message, const struct part_layout *parts, int row)
{
	if (!message->parts[row] || message->parts[row]->gauge != GAUGE_BAR)
		return false;
	return row || !message_covers_row(message, parts[row].bar.y);
}

/* Gives all bars the same start and the same scale, so that they can be compared. */
static void align_bars(const struct message *message, struct part_layout *parts, int rows)
{
	int left = 1, end = MAX_COLUMNS + 1;

	for (int row = 0; row <= rows; row++) {
		if (has_lone_bar(message, parts, row)) {
			left = max_int(left, parts[row].bar.x);
			end = min_int(end, parts[row].bar.x + parts[row].bar.width);
		}
	}
	for (int row = 0; row <= rows; row++) {
		if (has_lone_bar(message, parts, row)) {
			parts[row].bar.x = left;
			parts[row].bar.width = max_int(0, end - left);
		}
	}
}

/* Returns the part that has an alert's first line. */
static int heading_row(const struct message *message)
{
	int row = 1;

	if (message->parts[0] && !message->parts[1])
		return 0;
	while (row <= MAX_ROWS && !message->parts[row])
		row++;
	return row;
}

/* Sets *ends, and returns whether a heading has taken the alert's place. */
static bool put_parts(struct layout *layout, const struct grid *grid, const struct message *message,
		      struct row_ends *ends)
{
	const struct content blank = content_of_text("");
	struct part_layout parts[MAX_ROWS + 1] = { 0 };
	int rows = grid->metrics->rows;
	bool has_place = false;

	for (int row = 0; row <= rows; row++) {
		struct part_request request = { message->parts[row] ? message->parts[row] : &blank,
						row, !row && !message_has_rows(message, rows),
						layout->marks.is_alert &&
							row == heading_row(message) };

		if (row ? message_covers_row(message, row) : message->parts[0] != NULL)
			parts[row] = part_lay_out(grid, &request);
	}
	align_bars(message, parts, rows);
	layout->ticks_to_read = layout->screen->context->settings->wait_ticks;
	*ends = (struct row_ends){ 0 };
	for (int row = 0; row <= rows; row++) {
		const struct content *part = message->parts[row] ? message->parts[row] : &blank;

		row_ends_blank(ends, parts[row].covered);
		for (int y = 1; y <= rows; y++)
			row_ends_extend(ends, y, 1, parts[row].text_ends.last_column[y]);
		layout_put(layout, "text", row, parts[row].text);
		layout_put(layout, "graph", row,
			   gauge_new_graph(grid->metrics, part, parts[row].graph,
					   parts[row].blank_from_row, ends));
		layout_put(layout, "bar", row,
			   gauge_new_bar(grid->metrics, part, parts[row].bar, ends));
		layout->ticks_to_read = max_int(layout->ticks_to_read, parts[row].ticks_to_read);
		has_place |= parts[row].has_place;
	}
	return has_place;
}

/*
 * Returns how many cells the last row can give up for the marks that an alert must have: all, or
 * none.
 */
static int corner_width(const struct layout *layout, const struct message *message)
{
	const struct metrics *metrics = &layout->metrics;
	const struct content *body = message->parts[0];
	int cells = corners_cells_needed(metrics, &layout->marks),
	    width = min_int(cells, metrics->columns), needed = 0;

	if (metrics->rows == 1)
		needed = MIN_ONLY_ROW_WIDTH;
	else if (message->parts[metrics->rows] || (body && body->gauge))
		needed = MIN_ROW_WIDTH;
	return cells - 1 > width || metrics->columns - width < needed ? 0 : width;
}

static bool has_marks(const struct corner_marks *marks)
{
	return marks->is_alert || *marks->age;
}

/* Lays the parts out, and returns the corners with the marks that they leave room for. */
static struct corners put_parts_and_marks(struct layout *layout, struct grid *grid,
					  const struct message *message)
{
	struct corner_marks marks = layout->marks;
	struct row_ends ends;

	if (put_parts(layout, grid, message, &ends)) {
		*marks.place = '\0';
		/* The gauges need not leave room for it after all. */
		if (grid->corner && message->parts[heading_row(message)]->gauge) {
			grid->corner = 0;
			put_parts(layout, grid, message, &ends);
		}
		grid->corner = 0;
	}
	struct corners corners = corners_left_free(&ends, grid->metrics);

	corners.free_cells[CORNER_BOTTOM] =
		max_int(corners.free_cells[CORNER_BOTTOM], grid->corner);
	corners_fill(&corners, grid->metrics, &marks);
	return corners;
}

/*
 * A monitor's first sheet says what and where, so the marks go where that sheet has room, and the
 * other sheets are wrapped round them. If it has none, its last row gives up what is needed.
 */
static struct corners wrap_round_marks(struct layout *layout, struct grid *grid,
				       const struct message *message)
{
	const struct metrics *metrics = grid->metrics;
	struct row_ends ends;

	grid->measures_first_sheet = true;
	put_parts(layout, grid, message, &ends);
	grid->measures_first_sheet = false;
	struct corners corners = corners_left_free(&ends, metrics);
	bool has_room = corners_fill(&corners, metrics, &layout->marks);

	grid->corner = corners.taken_cells[CORNER_BOTTOM];
	grid->top_corner = corners.taken_cells[CORNER_TOP];
	if (has_room && grid->corner + grid->top_corner < metrics->columns * metrics->rows) {
		put_parts(layout, grid, message, &ends);
		return corners;
	}
	grid->corner = corner_width(layout, message);
	grid->top_corner = 0;
	return put_parts_and_marks(layout, grid, message);
}

/* Only an alert's place among several moves a script's text. */
static void put_message(struct layout *layout, const struct message *message)
{
	const struct metrics *metrics = &layout->metrics;
	const struct content *body = message->parts[0];
	struct grid grid = { metrics,
			     { metrics->text_mode, metrics->columns },
			     .place = layout->marks.place };
	struct corners corners;

	message_measure_columns(message, metrics->rows, &grid.stops);
	if (!message->is_from_script && !metrics->graphic && body && !body->gauge &&
	    has_marks(&layout->marks)) {
		corners = wrap_round_marks(layout, &grid, message);
	} else {
		if (*layout->marks.place)
			grid.corner = corner_width(layout, message);
		corners = put_parts_and_marks(layout, &grid, message);
	}
	corners_put(&corners, layout->screen, metrics);
}

/*
 * A message may have been made for a display with more rows. If this one would show nothing of it,
 * its rows move up. Returns by how many.
 */
static int rows_to_move_up(const struct message *message, int rows)
{
	int first = 0;

	while (first <= MAX_ROWS &&
	       (!message->parts[first] || content_is_blank(message->parts[first])))
		first++;
	return first > rows && first <= MAX_ROWS ? first - 1 : 0;
}

static void put_visible_rows(struct layout *layout, const struct message *message)
{
	struct message moved = *message;
	int distance = rows_to_move_up(message, layout->metrics.rows);

	for (int row = 1; row <= MAX_ROWS; row++)
		moved.parts[row] =
			row + distance <= MAX_ROWS ? message->parts[row + distance] : NULL;
	moved.cleared_rows >>= distance;
	put_message(layout, &moved);
}

nanos message_choose_marks(const struct message *message, struct alert_place place,
			   struct corner_marks *marks)
{
	nanos began_at = message->alert.began_at;
	nanos age = context_now(message->screen->context) - began_at;

	*marks = (struct corner_marks){ .is_alert = screen_is_alert(message->screen) };
	if (place.total > 1)
		snprintf(marks->place, sizeof(marks->place), "%d/%" PRId64, place.number,
			 place.total);
	if (!marks->is_alert && !message->alert.acknowledged)
		return NEVER;
	if (age < FIRST_AGE_SHOWN)
		return began_at + FIRST_AGE_SHOWN;
	return began_at + duration_format(age / SECOND, marks->age) * SECOND;
}

bool message_take_changes(struct layout *layout, const struct message *message,
			  const struct corner_marks *marks)
{
	if (layout->version == message->version && !strcmp(marks->place, layout->marks.place) &&
	    !strcmp(marks->age, layout->marks.age))
		return false;
	layout->version = message->version;
	layout->marks = *marks;
	return true;
}

nanos message_lay_out(struct layout *layout, const struct message *message,
		      struct alert_place place)
{
	struct corner_marks marks;
	nanos due = message_choose_marks(message, place, &marks);

	if (message_take_changes(layout, message, &marks))
		put_visible_rows(layout, message);
	return due;
}
