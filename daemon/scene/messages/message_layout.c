#include "scene/messages/message_layout.h"

#include "scene/messages/gauge.h"
#include "scene/messages/part_layout.h"

#include <stdio.h>
#include <string.h>

/* The least that the last row must keep for its own text, beside an alert's place. */
#define MIN_ROW_WIDTH 3
#define MIN_ONLY_ROW_WIDTH 8

static bool covers_the_body(const struct message *message, int row)
{
	return message->parts[row] || message->cleared_rows >> row & 1;
}

static bool has_rows(const struct message *message, const struct surface *surface)
{
	for (int row = 1; row <= surface->rows; row++)
		if (covers_the_body(message, row))
			return true;
	return false;
}

static void measure_columns(struct grid *grid, const struct message *message)
{
	for (int row = 0; row <= grid->surface->rows; row++) {
		const char *line = message->parts[row] ? message->parts[row]->text : "";

		/* A row is one line, whatever it contains. */
		for (size_t size; *line; line += line[size] ? size + 1 : size) {
			size = strcspn(line, row ? "" : "\n");
			tab_stops_measure(&grid->stops, line, size);
		}
	}
}

/* Whether the part has a bar that shows, and that has the rest of its row to itself. */
static bool has_lone_bar(const struct message *message, const struct part_layout *parts, int row)
{
	if (!message->parts[row] || message->parts[row]->gauge != GAUGE_BAR)
		return false;
	return row || !covers_the_body(message, parts[row].bar.y);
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

static void put_widget(struct screen *screen, const char *kind, int row, struct drawable *drawable)
{
	char id[24];

	snprintf(id, sizeof(id), "%s%d", kind, row);
	screen_put(screen, id, drawable);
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

/* Returns whether a heading has taken the alert's place. */
static bool put_parts(struct message_layout *layout, const struct grid *grid,
		      const struct message *message)
{
	const struct content blank = content_of_text("");
	struct part_layout parts[MAX_ROWS + 1] = { 0 };
	int rows = grid->surface->rows;
	bool has_place = false;

	for (int row = 0; row <= rows; row++) {
		struct part_request request = { message->parts[row] ? message->parts[row] : &blank,
						row, !row && !has_rows(message, grid->surface),
						layout->marks.is_alert &&
							row == heading_row(message) };

		if (row ? covers_the_body(message, row) : message->parts[0] != NULL)
			parts[row] = part_lay_out(grid, &request);
	}
	align_bars(message, parts, rows);
	layout->ticks_to_read = 0;
	for (int row = 0; row <= rows; row++) {
		const struct content *part = message->parts[row] ? message->parts[row] : &blank;

		put_widget(layout->screen, "text", row, parts[row].text);
		put_widget(layout->screen, "graph", row,
			   gauge_new_graph(grid->surface, part, parts[row].graph,
					   parts[row].blank_from_row));
		put_widget(layout->screen, "bar", row, gauge_new_bar(part, parts[row].bar));
		layout->ticks_to_read = max_int(layout->ticks_to_read, parts[row].ticks_to_read);
		has_place |= parts[row].has_place;
	}
	return has_place;
}

/*
 * Returns how many cells the last row can give up for the marks that an alert must have: all, or
 * none.
 */
static int corner_width(const struct message_layout *layout, const struct message *message)
{
	const struct surface *surface = &layout->surface;
	const struct content *body = message->parts[0];
	int cells = corners_cells_needed(surface, &layout->marks),
	    width = min_int(cells, surface->columns), needed = 0;

	if (surface->rows == 1)
		needed = MIN_ONLY_ROW_WIDTH;
	else if (message->parts[surface->rows] || (body && body->gauge))
		needed = MIN_ROW_WIDTH;
	return cells - 1 > width || surface->columns - width < needed ? 0 : width;
}

static bool has_marks(const struct corner_marks *marks)
{
	return marks->is_alert || *marks->age;
}

/* Lays the parts out, and returns the corners with the marks that they leave room for. */
static struct corners put_parts_and_marks(struct message_layout *layout, struct grid *grid,
					  const struct message *message)
{
	struct corner_marks marks = layout->marks;
	struct corners corners = { 0 };

	if (put_parts(layout, grid, message)) {
		*marks.place = '\0';
		/* The gauges need not leave room for it after all. */
		if (grid->corner && message->parts[heading_row(message)]->gauge) {
			grid->corner = 0;
			put_parts(layout, grid, message);
		}
		grid->corner = 0;
	}
	if (has_marks(&marks))
		corners = corners_measure(layout->screen, grid->surface, false);
	corners.free_cells[CORNER_BOTTOM] =
		max_int(corners.free_cells[CORNER_BOTTOM], grid->corner);
	corners_fill(&corners, grid->surface, &marks);
	return corners;
}

/*
 * A monitor's first sheet says what and where, so the marks go where that sheet has room, and the
 * other sheets are wrapped round them. If it has none, its last row gives up what is needed.
 */
static struct corners wrap_round_marks(struct message_layout *layout, struct grid *grid,
				       const struct message *message)
{
	const struct surface *surface = grid->surface;

	put_parts(layout, grid, message);
	struct corners corners = corners_measure(layout->screen, surface, true);
	bool has_room = corners_fill(&corners, surface, &layout->marks);

	grid->corner = corners.taken_cells[CORNER_BOTTOM];
	grid->top_corner = corners.taken_cells[CORNER_TOP];
	if (has_room && grid->corner + grid->top_corner < surface->columns * surface->rows) {
		put_parts(layout, grid, message);
		return corners;
	}
	grid->corner = corner_width(layout, message);
	grid->top_corner = 0;
	return put_parts_and_marks(layout, grid, message);
}

/* Only an alert's place among several moves a script's text. */
static void put_message(struct message_layout *layout, const struct message *message)
{
	const struct surface *surface = &layout->surface;
	const struct content *body = message->parts[0];
	struct grid grid = { surface,
			     { surface->text_mode, surface->columns },
			     .place = layout->marks.place };
	struct corners corners;

	measure_columns(&grid, message);
	if (!message->is_scripts && !surface->graphic && body && !body->gauge &&
	    has_marks(&layout->marks)) {
		corners = wrap_round_marks(layout, &grid, message);
	} else {
		if (*layout->marks.place)
			grid.corner = corner_width(layout, message);
		corners = put_parts_and_marks(layout, &grid, message);
	}
	corners_put(&corners, layout->screen, surface);
}

void message_lay_out(struct message_layout *layout, const struct message *message,
		     const struct corner_marks *marks)
{
	if (layout->version == message->version && !strcmp(marks->place, layout->marks.place) &&
	    !strcmp(marks->age, layout->marks.age))
		return;
	if (layout->message_serial != message->screen->serial)
		screen_reset(layout->screen);
	layout->message_serial = message->screen->serial;
	layout->version = message->version;
	layout->marks = *marks;
	put_message(layout, message);
}
