#include "scene/messages/message_layout.h"

#include "render/wrap.h"
#include "scene/messages/corners.h"
#include "scene/messages/gauge.h"
#include "scene/messages/large_layout.h"
#include "widgets/types.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The least that the last row must keep for its own text, beside an alert's place. */
#define MIN_ROW_WIDTH 3
#define MIN_ONLY_ROW_WIDTH 8

/* What the parts of one message have in common. */
struct grid {
	const struct screen_context *context;
	struct tab_stops stops;
	int corner;	/* cells at the end of the last row that the parts must leave free */
	int top_corner; /* the same for the first row, but only for a body of plain text */
};

/* One part's text, and where its gauge can go. */
struct layout {
	struct value *text; /* a new reference, or NULL */
	int ticks_to_read;
	struct gauge_place gauge;
};

static int min_gauge_width(const struct grid *grid)
{
	return max_int(2, grid->context->columns / 4);
}

static int row_width(const struct grid *grid, int y)
{
	return grid->context->columns - (y == grid->context->rows ? grid->corner : 0);
}

/* The gauge fills row y after `used` cells of text and a blank. */
static struct layout layout_of(const struct grid *grid, struct value *text, int ticks, int y,
			       int used)
{
	return (struct layout){ text, ticks, { y, used ? used + 2 : 1, row_width(grid, y), 1 } };
}

static struct layout lay_out_row(const struct grid *grid, const struct content *part, int y)
{
	int room = max_int(1, row_width(grid, y) - (part->gauge ? min_gauge_width(grid) + 1 : 0));
	struct text text;

	tab_stops_decode(&grid->stops, &text, part->text, strlen(part->text));
	while (text.length && text.codes[text.length - 1] == ' ')
		text.length--;
	if (text.length <= room)
		return layout_of(grid,
				 ticker_new(y, grid->context->columns, text.codes, text.length), 0,
				 y, text.length);
	return layout_of(grid, ticker_new(y, room, text.codes, text.length),
			 ticker_ticks(room, text.length), y, room);
}

/* Centres the image. On a character module it is aligned to a cell, so that it needs few glyphs. */
static struct layout lay_out_image(const struct screen_context *context, const struct content *part)
{
	int x = max_int(0, context->columns * context->cell_width - part->image_width) / 2;
	int y = max_int(0, context->rows * CELL_HEIGHT - part->image_height) / 2;

	if (!context->graphic) {
		x -= x % context->cell_width;
		y -= y % CELL_HEIGHT;
	}
	return (struct layout){ .text = bitmap_new(x, y, part->image_width, part->image_height,
						   part->text) };
}

static struct layout lay_out_body(const struct grid *grid, const struct content *part)
{
	struct page_shape page = { grid->context->columns, grid->context->rows,
				   part->gauge ? 0 : grid->corner, grid->top_corner };

	if (part->gauge == GAUGE_IMAGE)
		return lay_out_image(grid->context, part);
	if (part->gauge && page.rows == 1)
		return lay_out_row(grid, part, 1);

	struct wrapped text = wrap_text(part->text, page, &grid->stops);
	int y = text.lines, used = text.last_length;

	/*
	 * The gauge follows the text on its last row if it fits there. Otherwise it takes the next
	 * row, or the bottom row if the text fills the display.
	 */
	if (part->gauge &&
	    (y > page.rows || used + 1 + min_gauge_width(grid) > row_width(grid, y))) {
		y = min_int(y + 1, page.rows);
		page.rows = y - 1;
		used = 0;
	}
	struct layout layout =
		layout_of(grid, pages_new(page.width, page.rows, text.codes, text.lines),
			  pages_ticks(page.width, page.rows, text.lines), y, used);

	free(text.codes);
	return layout;
}

static bool has_rows(const struct message *message)
{
	for (int row = 1; row <= message->screen->context->rows; row++)
		if (message->parts[row])
			return true;
	return message->cleared_rows;
}

/* Whether the body of a message has a graphic display to itself, and no size to keep to. */
static bool fills_the_display(const struct message *message, int row)
{
	return !row && message->screen->context->graphic && !message->parts[0]->size &&
	       !has_rows(message);
}

static int graph_height(const struct message *message, int row)
{
	const struct content *part = message->parts[row];
	int rows_left = message->screen->context->rows - max_int(row, 1) + 1;

	if (part->gauge != GAUGE_GRAPH)
		return 1;
	if (!part->height && fills_the_display(message, row))
		return rows_left;
	return clamp_int(part->height, 1, rows_left);
}

/* The text of a tall graph is one row, and leaves the corner to it. */
static struct layout lay_out_tall_graph(const struct grid *grid, const struct content *part, int y,
					int height)
{
	struct layout layout = lay_out_row(grid, part, y);

	layout.gauge.height = height;
	layout.gauge.right = row_width(grid, y + height - 1);
	return layout;
}

static struct layout lay_out_part(const struct grid *grid, const struct message *message, int row)
{
	const struct content *part = message->parts[row], blank = content_of_text("");

	if (part && graph_height(message, row) > 1)
		return lay_out_tall_graph(grid, part, max_int(row, 1), graph_height(message, row));
	if (!row)
		return part ? lay_out_body(grid, part) : (struct layout){ 0 };
	if (part || message->cleared_rows >> row & 1)
		return lay_out_row(grid, part ? part : &blank, row);
	return (struct layout){ 0 };
}

static void measure_columns(struct grid *grid, const struct message *message)
{
	for (int row = 0; row <= grid->context->rows; row++) {
		const char *line = message->parts[row] ? message->parts[row]->text : "";

		/* A row is one line, whatever it contains. */
		for (size_t size; *line; line += line[size] ? size + 1 : size) {
			size = strcspn(line, row ? "" : "\n");
			tab_stops_measure(&grid->stops, line, size);
		}
	}
}

static bool shows_bar(const struct message *message, const struct layout *layouts, int row)
{
	int y = layouts[row].gauge.row;

	if (!message->parts[row] || message->parts[row]->gauge != GAUGE_BAR)
		return false;
	/* A row may cover the body's bar. */
	return row || !(message->parts[y] || message->cleared_rows >> y & 1);
}

/* Gives all bars the same start and the same scale, so that they can be compared. */
static void align_bars(const struct message *message, struct layout *layouts, int rows)
{
	int left = 1, right = MAX_COLUMNS;

	for (int row = 0; row <= rows; row++) {
		if (shows_bar(message, layouts, row)) {
			left = max_int(left, layouts[row].gauge.left);
			right = min_int(right, layouts[row].gauge.right);
		}
	}
	for (int row = 0; row <= rows; row++) {
		if (shows_bar(message, layouts, row)) {
			layouts[row].gauge.left = left;
			layouts[row].gauge.right = right;
		}
	}
}

static void put_widget(struct screen *screen, const char *kind, int row, struct value *value)
{
	char id[24];

	snprintf(id, sizeof(id), "%s%d", kind, row);
	screen_put(screen, id, value);
}

/* Returns the part that has an alert's first line, or -1 if the message needs no heading. */
static int heading_row(const struct message *message)
{
	int row = 1;

	if (!screen_is_alert_message(message->screen))
		return -1;
	if (message->parts[0] && !message->parts[1])
		return message->parts[0]->gauge == GAUGE_IMAGE ? -1 : 0;
	while (row <= MAX_ROWS && !message->parts[row])
		row++;
	return row;
}

static struct value *large_text(const struct grid *grid, const struct message *message, int row,
				int *ticks)
{
	const struct content *part = message->parts[row];
	bool takes_any_size = part->gauge == GAUGE_NONE || (part->gauge == GAUGE_BAR && !row);

	if (!grid->context->graphic || !takes_any_size ||
	    !(part->size > 1 || fills_the_display(message, row)))
		return NULL;
	return large_layout(&(struct large_request){ grid->context, &grid->stops, part, row,
						     row == heading_row(message),
						     grid->corner > 0 },
			    ticks);
}

/* Returns the ticks that it takes to read the slowest part. */
static int put_parts(const struct grid *grid, struct message *message)
{
	struct layout layouts[MAX_ROWS + 1];
	int rows = grid->context->rows, ticks = 0;

	for (int row = 0; row <= rows; row++)
		layouts[row] = lay_out_part(grid, message, row);
	align_bars(message, layouts, rows);
	for (int row = 0; row <= rows; row++) {
		const struct content *part = message->parts[row];

		if (row == heading_row(message))
			text_box_make_heading(layouts[row].text);
		put_widget(message->screen, "text", row, layouts[row].text);
		put_widget(message->screen, "gauge", row,
			   part ? gauge_new(grid->context, part, layouts[row].gauge) : NULL);
		put_widget(message->screen, "large", row,
			   part ? large_text(grid, message, row, &ticks) : NULL);
		ticks = max_int(ticks, layouts[row].ticks_to_read);
	}
	return ticks;
}

/* Returns how many cells the last row can give up for marks that need `cells`: those, or none. */
static int corner_width(const struct message *message, int cells)
{
	const struct screen_context *context = message->screen->context;
	const struct content *body = message->parts[0];
	int width = min_int(cells, context->columns), needed = 0;

	if (context->rows == 1)
		needed = MIN_ONLY_ROW_WIDTH;
	else if (message->parts[context->rows] || (body && body->gauge))
		needed = MIN_ROW_WIDTH;
	return cells - 1 > width || context->columns - width < needed ? 0 : width;
}

/* Lays the parts out, and returns the corners with the marks that they leave room for. */
static struct corners put_parts_and_marks(const struct grid *grid, struct message *message,
					  const struct corner_marks *marks)
{
	struct corners corners = { 0 };

	message->ticks_to_read = put_parts(grid, message);
	if (marks->is_alert || *marks->age)
		corners = corners_measure(message->screen, false);
	corners.free_cells[CORNER_BOTTOM] =
		max_int(corners.free_cells[CORNER_BOTTOM], grid->corner);
	corners_fill(&corners, grid->context, marks);
	return corners;
}

/*
 * A monitor's first page says what and where, so the marks go where that page has room, and the
 * other pages are wrapped round them. If it has none, its last row gives up what is needed.
 */
static struct corners wrap_round_marks(struct grid *grid, struct message *message,
				       const struct corner_marks *marks)
{
	put_parts(grid, message);
	struct corners corners = corners_measure(message->screen, true);

	bool has_room = corners_fill(&corners, grid->context, marks);

	grid->corner = corners.taken_cells[CORNER_BOTTOM];
	grid->top_corner = corners.taken_cells[CORNER_TOP];
	if (has_room &&
	    grid->corner + grid->top_corner < grid->context->columns * grid->context->rows) {
		message->ticks_to_read = put_parts(grid, message);
		return corners;
	}
	grid->corner = corner_width(message, corners_cells_needed(grid->context, marks));
	grid->top_corner = 0;
	return put_parts_and_marks(grid, message, marks);
}

static bool may_move_text(const struct message *message)
{
	const struct content *body = message->parts[0];

	return !message->is_scripts && !message->screen->context->graphic && body && !body->gauge;
}

/* Only an alert's place among several moves a script's text. */
static void put_message(struct message *message, const struct corner_marks *marks)
{
	const struct screen_context *context = message->screen->context;
	struct grid grid = { context, { context->message_text, context->columns } };
	struct corners corners;

	measure_columns(&grid, message);
	if (may_move_text(message) && (marks->is_alert || *marks->age)) {
		corners = wrap_round_marks(&grid, message, marks);
	} else {
		if (*marks->place)
			grid.corner = corner_width(message, corners_cells_needed(context, marks));
		corners = put_parts_and_marks(&grid, message, marks);
	}
	corners_put(&corners, message->screen);
	message->needs_layout = false;
}

/* Widgets take many times the memory of their text, so only one message at a time has them. */
static void take_over_layout(struct message *message)
{
	struct messages *messages = message->messages;

	if (messages->laid_out)
		screen_reset(messages->laid_out->screen);
	messages->laid_out = message;
	message->needs_layout = true;
}

void message_lay_out(struct message *message, const struct corner_marks *marks)
{
	struct screen *screen = message->screen;
	struct messages *messages = message->messages;

	if (messages->laid_out != message)
		take_over_layout(message);
	if (message->needs_layout || strcmp(marks->place, messages->marks.place) != 0 ||
	    strcmp(marks->age, messages->marks.age) != 0)
		put_message(message, marks);
	messages->marks = *marks;
	int duration = max_int(screen->context->settings->wait_ticks, message->ticks_to_read);

	if (screen->duration != duration)
		screen_mark_changed(screen);
	screen->duration = duration;
}
