#include "scene/layout/part_layout.h"

#include "proto/hex.h"
#include "render/wrap.h"
#include "scene/layout/large_layout.h"
#include "scene/layout/photo_dots.h"
#include "widgets/types.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* With fewer rows than this, a graph stays beside its text unless that would squeeze it. */
#define ROWS_FOR_A_TITLE 5
#define ROWS_FOR_A_SQUEEZED_TITLE 3

static bool has_bar(const struct content *part)
{
	return !isnan(part->bar);
}

static bool has_graph(const struct content *part)
{
	return part->gauge == GAUGE_GRAPH;
}

/* Returns the least cells for the part's gauges in one row, with a blank before each. */
static int gauges_width(const struct grid *grid, const struct content *part)
{
	return (has_bar(part) + has_graph(part)) * (max_int(2, grid->metrics->columns / 4) + 1);
}

static int row_width(const struct grid *grid, int y)
{
	return grid->metrics->columns - (y == grid->metrics->rows ? grid->corner : 0);
}

/* Returns the cells of so many rows from row y down, that follow `used` cells and a blank. */
static struct rectangle rest_of_rows(const struct grid *grid, int y, int rows, int used)
{
	int left = used ? used + 2 : 1;

	return (struct rectangle){ left, y, max_int(0, row_width(grid, y + rows - 1) - left + 1),
				   rows };
}

/*
 * Places the gauges of a part of so many rows, whose text takes these cells at its top left. A tall
 * graph goes under the text if it can spare the rows, or would get less than half the width.
 */
static void place_gauges(const struct grid *grid, const struct content *part, struct rectangle text,
			 int rows, struct part_layout *layout)
{
	int rows_below = rows - text.height;
	bool is_squeezed = 2 * (text.width + 2) > grid->metrics->columns;
	bool needs_own_rows = text.width && ((grid->metrics->graphic && rows >= ROWS_FOR_A_TITLE) ||
					     (is_squeezed && rows >= ROWS_FOR_A_SQUEEZED_TITLE));

	layout->bar = rest_of_rows(grid, text.y, text.height, text.width);
	layout->graph = rest_of_rows(grid, text.y, rows, text.width);
	layout->blank_from_row = text.y + text.height;
	if (rows_below > 0 && (needs_own_rows || has_bar(part))) {
		layout->graph = rest_of_rows(grid, text.y + text.height, rows_below, 0);
	} else if (has_bar(part) && has_graph(part)) {
		layout->bar.width /= 2;
		layout->graph =
			rest_of_rows(grid, text.y, rows, layout->bar.x + layout->bar.width - 1);
	}
}

/* Returns the rows for a part's graph, which start at row y. */
static int graph_rows(const struct grid *grid, const struct part_request *request, int y)
{
	const struct content *part = request->part;
	int rows_left = grid->metrics->rows - y + 1;

	if (!has_graph(part))
		return 1;
	if (!part->height && request->is_alone && grid->metrics->graphic && part->size != 1)
		return rows_left;
	return clamp_int(part->height, 1, rows_left);
}

static void decode_line(const struct grid *grid, const char *bytes, struct text *text)
{
	tab_stops_decode(&grid->stops, text, bytes, strlen(bytes));
	while (text->length && text->codes[text->length - 1] == ' ')
		text->length--;
}

/* One row of small text, which scrolls if it is too long. */
static struct part_layout lay_out_line(const struct grid *grid, const struct part_request *request)
{
	int y = max_int(request->row, 1), rows = graph_rows(grid, request, y);
	int room = max_int(1, row_width(grid, y) - gauges_width(grid, request->part));
	struct part_layout layout = { 0 };
	struct text text;

	decode_line(grid, request->part->text, &text);
	wrap_trim_rule(&text, room);
	int width = text.length > room ? room : grid->metrics->columns;

	layout.text =
		ticker_new((struct rectangle){ 1, y, width, 1 }, width, text.codes, text.length);
	layout.covered = (struct rectangle){ 1, y, width, 1 };
	row_ends_extend(&layout.text_ends, y, 1, min_int(text.length, width));
	layout.ticks_to_read = ticker_ticks(room, text.length);
	place_gauges(grid, request->part, (struct rectangle){ 1, y, min_int(text.length, room), 1 },
		     rows, &layout);
	return layout;
}

static void measure_sheets(const struct grid *grid, const struct wrapped *text,
			   struct sheet_shape sheet, struct row_ends *ends)
{
	int lines = grid->measures_first_sheet ? min_int(text->lines, sheet.rows) : text->lines;

	for (int line = 0; line < lines; line++)
		row_ends_extend(ends, line % sheet.rows + 1, 1,
				wrap_line_length(text, sheet.width, line));
}

/*
 * Small text in sheets. A gauge follows it on its last row if it fits there, or takes a row of its
 * own.
 */
static struct part_layout lay_out_sheets(const struct grid *grid, const struct content *part)
{
	struct sheet_shape sheet = { grid->metrics->columns, grid->metrics->rows,
				     part->gauge ? 0 : grid->corner, grid->top_corner };
	struct wrapped text = wrap_text(part->text, sheet, &grid->stops);
	int y = text.lines, used = text.last_length;

	if (part->gauge &&
	    (y > sheet.rows || used + gauges_width(grid, part) > row_width(grid, y))) {
		y = min_int(y + 1, sheet.rows);
		sheet.rows = y - 1;
		used = 0;
	}
	struct part_layout layout = { sheets_new(sheet.width, sheet.rows, text.codes, text.lines),
				      sheets_ticks(sheet.width, sheet.rows, text.lines) };

	measure_sheets(grid, &text, sheet, &layout.text_ends);
	place_gauges(grid, part, (struct rectangle){ 1, y, used, 1 }, 1, &layout);
	free(text.codes);
	return layout;
}

/* (x, y) is the image's top left corner, in dots. */
static void measure_image(const struct metrics *metrics, const struct content *part, int x, int y,
			  struct row_ends *ends)
{
	size_t row_bytes = hex_row_bytes(part->image_width);
	int width = min_int(part->image_width, metrics->columns * metrics->cell_width - x);
	uint8_t bytes[MAX_COLUMNS];

	for (int row = 0; row < part->image_height; row++) {
		int right = width - 1;

		hex_decode(part->text + 2 * row_bytes * (size_t)row, hex_row_bytes(width), bytes);
		while (right >= 0 && !(bytes[right / 8] & 0x80 >> right % 8))
			right--;
		if (right >= 0)
			row_ends_extend(ends, (y + row) / CELL_HEIGHT + 1, 1,
					(x + right) / metrics->cell_width + 1);
	}
}

/* Centres the image. On a character module it is aligned to a cell, so that it needs few glyphs. */
static struct part_layout lay_out_image(const struct metrics *metrics, const struct content *part)
{
	int x = max_int(0, metrics->columns * metrics->cell_width - part->image_width) / 2;
	int y = max_int(0, metrics->rows * CELL_HEIGHT - part->image_height) / 2;

	if (!metrics->graphic) {
		x -= x % metrics->cell_width;
		y -= y % CELL_HEIGHT;
	}
	struct part_layout layout = { bitmap_new(x, y, part->image_width, part->image_height,
						 part->text) };

	measure_image(metrics, part, x, y, &layout.text_ends);
	return layout;
}

static struct part_layout lay_out_photo(const struct metrics *metrics, const struct pixmap *photo)
{
	char hex[DITHERED_SIZE];
	struct extent size = photo_dither(photo, metrics, hex);

	return lay_out_image(metrics, &(struct content){ hex, .image_width = size.width,
							 .image_height = size.height });
}

static struct part_layout large_text_in(const struct grid *grid, const struct part_request *request,
					int y, int rows, int size)
{
	struct large_request large = { grid->metrics,
				       &grid->stops,
				       request->part->text,
				       y,
				       rows,
				       size,
				       .is_flush_left = request->row || request->part->size == 1,
				       .has_heading = request->is_heading &&
						      !(request->row && request->part->gauge),
				       .place = grid->place };
	struct part_layout layout = { .has_place = large.has_heading,
				      .covered = { 1, y, grid->metrics->columns, rows } };

	layout.text = large_layout(&large, &layout.ticks_to_read, &layout.text_ends);
	return layout;
}

/* A row of large text that is too long for its one line. */
static struct part_layout large_ticker(const struct grid *grid, const struct part_request *request,
				       const struct text *text, int size)
{
	const struct metrics *metrics = grid->metrics;
	struct rectangle cells = { 1, request->row, metrics->columns, size };
	int room = metrics_characters_in_cells(metrics, cells.width, size);
	struct part_layout layout = { ticker_new(cells, room, text->codes, text->length),
				      ticker_ticks(room, text->length), .covered = cells };

	row_ends_extend(&layout.text_ends, cells.y, size, cells.width);
	if (request->is_heading)
		text_box_make_heading(layout.text);
	return layout;
}

/* A row of large text. Beside a gauge it is as large as leaves room for that. */
static struct part_layout lay_out_large_row(const struct grid *grid,
					    const struct part_request *request)
{
	const struct metrics *metrics = grid->metrics;
	const struct content *part = request->part;
	int y = request->row, rows = min_int(part->size, metrics->rows - y + 1), size = rows,
	    cells = 0;
	struct text text;

	decode_line(grid, part->text, &text);
	for (; part->gauge && size > 1; size--) {
		cells = metrics_text_cells(metrics, text.length, size);
		if (cells + gauges_width(grid, part) <= row_width(grid, y + rows - 1))
			break;
	}
	if (size == 1)
		return (struct part_layout){ 0 };
	if (text.length >
	    metrics_characters_in(metrics, metrics->columns * metrics->cell_width, size))
		return large_ticker(grid, request, &text, size);
	struct part_layout layout = large_text_in(grid, request, y, rows, size);

	place_gauges(grid, part, (struct rectangle){ 1, y, cells, rows },
		     max_int(rows, graph_rows(grid, request, y)), &layout);
	return layout;
}

/* Large text, with a bar below it and a graph below that. */
static struct part_layout lay_out_large_body(const struct grid *grid,
					     const struct part_request *request)
{
	const struct content *part = request->part;
	int rows = grid->metrics->rows, thick_rows = min_int(3, 1 + rows / 6);
	int bar_rows = has_bar(part) && !has_graph(part) ? thick_rows : has_bar(part);
	int text_rows = rows - bar_rows;

	if (has_graph(part))
		text_rows = min_int(part->size ? part->size : thick_rows,
				    text_rows - max_int(part->height, 1));
	if (text_rows < 1)
		return (struct part_layout){ 0 };
	struct part_layout layout = large_text_in(grid, request, 1, text_rows, part->size);
	int graph_y = text_rows + bar_rows + 1;

	layout.bar = rest_of_rows(grid, text_rows + 1, bar_rows, 0);
	layout.graph =
		rest_of_rows(grid, graph_y, part->height ? part->height : rows - graph_y + 1, 0);
	return layout;
}

/* Returns no text if the part is to be small after all. */
static struct part_layout lay_out_large(const struct grid *grid, const struct part_request *request)
{
	const struct content *part = request->part;
	bool is_plain_heading = request->is_heading && request->is_alone && !part->gauge;
	bool needs_title = !part->height && grid->metrics->rows >= ROWS_FOR_A_TITLE;
	bool fills_the_display =
		request->is_alone && !part->size && (!has_graph(part) || needs_title);

	if (!grid->metrics->graphic || (has_graph(part) && !request->row && !*part->text))
		return (struct part_layout){ 0 };
	if (request->row && part->size > 1)
		return lay_out_large_row(grid, request);
	if (part->size > 1 || fills_the_display || is_plain_heading)
		return lay_out_large_body(grid, request);
	return (struct part_layout){ 0 };
}

/* Lights the rest of the first line of small text. */
static void make_heading(const struct grid *grid, int y, struct part_layout *layout)
{
	if (text_box_make_heading(layout->text))
		row_ends_extend(&layout->text_ends, y, 1, grid->metrics->columns);
}

struct part_layout part_lay_out(const struct grid *grid, const struct part_request *request)
{
	const struct content *part = request->part;

	if (part->photo)
		return lay_out_photo(grid->metrics, part->photo);
	if (part->gauge == GAUGE_IMAGE)
		return lay_out_image(grid->metrics, part);
	struct part_layout layout = lay_out_large(grid, request);

	if (layout.text)
		return layout;
	if (request->row || (part->gauge && grid->metrics->rows == 1) ||
	    graph_rows(grid, request, 1) > 1)
		layout = lay_out_line(grid, request);
	else
		layout = lay_out_sheets(grid, part);
	if (request->is_heading && grid->metrics->graphic)
		make_heading(grid, max_int(request->row, 1), &layout);
	return layout;
}
