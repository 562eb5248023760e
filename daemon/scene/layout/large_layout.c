#include "scene/layout/large_layout.h"

#include "render/large_glyph.h"
#include "scene/layout/text_block.h"
#include "widgets/dot_widgets.h"
#include "widgets/types.h"

#include <stdlib.h>
#include <string.h>

/* No text that is longer than this fits on one sheet. */
#define MAX_FITTING_BYTES ((size_t)4 * MAX_CELLS)

/*
 * Rows of dots, counted from the top of the request's first row. `end` is the one after the last.
 */
struct span {
	int top, end;
};

struct typesetter {
	const struct large_request *request;
	const struct metrics *metrics;
	char *heading_text;
	const char *body_text;
	int gap;		   /* the row of dots that follows the gap in the glass, or 0 */
	struct span room, largest; /* all of it, and its larger part on one side of the gap */

	struct large_text_shape shape;
	struct placed_glyph *glyphs;
	int count;
	uint32_t *caption; /* for each sheet, a row of cells for each row of the request */
};

/* Where the next line goes. */
struct cursor {
	int sheet, y, caption_row;
	int leading; /* dots between lines, beyond those of the font */
};

static int height_of(struct span span)
{
	return span.end - span.top;
}

static int place_width(const struct typesetter *setter)
{
	int length = (int)strlen(setter->request->place);

	return length ? (length + 1) * metrics_advance(setter->metrics, 1) : 0;
}

/* The letters keep a dot away from each edge of the band. */
static struct text_block wrap_heading(const struct typesetter *setter, int scale)
{
	return text_block_wrap(setter->metrics, setter->heading_text,
			       setter->shape.width - place_width(setter) - 2, scale,
			       setter->request->stops);
}

static struct text_block wrap_body(const struct typesetter *setter, int scale)
{
	return text_block_wrap(setter->metrics, setter->body_text, setter->shape.width, scale,
			       setter->request->stops);
}

static int band_height(const struct text_block *heading, int lines)
{
	return lines ? text_block_height(heading, 0, lines) + 2 : 0;
}

static int body_height(const struct text_block *body)
{
	return text_block_height(body, 0, body->text.lines);
}

/* A single paragraph has each line centred. Several keep their left edges in line. */
static int line_x(const struct text_block *block, int line, int width)
{
	int length = text_block_length(block, line);

	for (int other = 0; block->text.paragraphs > 1 && other < block->text.lines; other++)
		length = max_int(length, text_block_length(block, other));
	return max_int(0, width - metrics_text_width(block->metrics, length, block->scale) + 1) / 2;
}

static void add_glyph(struct typesetter *setter, uint32_t code, int x, struct placed_glyph glyph)
{
	glyph.code = code;
	glyph.x = (int16_t)x;
	if (code != ' ')
		setter->glyphs[setter->count++] = glyph;
}

static uint32_t *caption_row(const struct typesetter *setter, int sheet, int row)
{
	return setter->caption + (size_t)(sheet * setter->shape.caption_rows + row) *
					 (size_t)setter->shape.caption_width;
}

static void add_sheet(struct typesetter *setter)
{
	size_t cells = (size_t)setter->shape.caption_rows * (size_t)setter->shape.caption_width;

	setter->caption = must(realloc(setter->caption,
				       (size_t)++setter->shape.sheets * cells * sizeof(uint32_t)));
	for (size_t i = 0; i < cells; i++)
		caption_row(setter, setter->shape.sheets - 1, 0)[i] = ' ';
}

static void add_line(struct typesetter *setter, struct cursor *cursor,
		     const struct text_block *block, int line, int x, bool inverted)
{
	const uint32_t *codes = text_block_line(block, line);
	struct placed_glyph glyph = { .y = (int16_t)cursor->y,
				      .sheet = (int16_t)cursor->sheet,
				      .scale = (uint8_t)block->scale,
				      .inverted = inverted };

	for (int i = 0; i < block->columns; i++)
		add_glyph(setter, codes[i], x + i * metrics_advance(setter->metrics, block->scale),
			  glyph);
	if (cursor->caption_row < setter->shape.caption_rows)
		memcpy(caption_row(setter, cursor->sheet, cursor->caption_row++), codes,
		       (size_t)min_int(block->columns, setter->shape.caption_width) *
			       sizeof(*codes));
	cursor->y += metrics_line_height(setter->metrics, block->scale) + cursor->leading;
}

/* Puts the first lines of the heading into an inverted band, and the cursor below that. */
static void add_band(struct typesetter *setter, struct cursor *cursor,
		     const struct text_block *heading, int lines, struct span band, bool is_centred)
{
	const char *place = setter->request->place;
	int width = setter->shape.width - place_width(setter);
	struct placed_glyph small = {
		.y = (int16_t)(band.top +
			       (height_of(band) - metrics_line_height(setter->metrics, 1) + 1) / 2),
		.scale = 1,
		.inverted = true
	};

	setter->shape.heading =
		(struct rectangle){ 0, band.top, setter->shape.width, height_of(band) };
	cursor->y =
		band.top + max_int(1, (height_of(band) - text_block_height(heading, 0, lines)) / 2);
	for (int line = 0; line < lines; line++)
		add_line(setter, cursor, heading, line,
			 is_centred ? max_int(1, line_x(heading, line, width)) : 1, true);
	for (int i = 0; place[i]; i++)
		add_glyph(setter, (uint32_t)place[i],
			  max_int(0, width + (i + 1) * metrics_advance(setter->metrics, 1) - 1),
			  small);
	cursor->y = band.end + 1;
}

/*
 * Adds the lines from `first` on. One that would cross the gap goes below it, and one that does not
 * fit on a new sheet.
 */
static void add_lines(struct typesetter *setter, struct cursor *cursor,
		      const struct text_block *block, int first, bool is_centred)
{
	for (int line = first; line < block->text.lines; line++) {
		int height = text_block_height(block, line, line + 1);

		for (bool is_new_sheet = false;; is_new_sheet = true) {
			if (cursor->y < setter->gap && cursor->y + height > setter->gap)
				cursor->y = setter->gap;
			if (is_new_sheet || cursor->y + height <= setter->room.end)
				break;
			*cursor = (struct cursor){ cursor->sheet + 1, setter->room.top };
			add_sheet(setter);
		}
		add_line(setter, cursor, block, line,
			 is_centred ? line_x(block, line, setter->shape.width) : 0, false);
	}
}

/* Adds a body that fits the span, with some of the spare dots between its lines. */
static void add_body_within(struct typesetter *setter, struct cursor *cursor,
			    const struct text_block *body, struct span span)
{
	bool is_centred = !setter->request->is_flush_left;
	int lines = body->text.lines, spare = height_of(span) - body_height(body);

	cursor->leading = is_centred ? min_int(body->scale, spare / (lines + 1)) : 0;
	spare -= (lines - 1) * cursor->leading;
	/*
	 * A descender does not count in the centring, so that the text stays put when one comes or
	 * goes.
	 */
	int descender = body_height(body) -
			(lines * metrics_line_height(setter->metrics, body->scale) - body->scale);

	cursor->y = span.top + (is_centred ? min_int(spare, (spare + descender) / 2) : 0);
	add_lines(setter, cursor, body, 0, is_centred);
}

/* On two-colour glass a heading fills the band above the gap, if it fits there. */
static bool fits_above_the_gap(const struct typesetter *setter, const struct text_block *heading)
{
	return heading->text.lines && setter->largest.top &&
	       band_height(heading, heading->text.lines) <= setter->gap;
}

static bool fits_within(struct span span, const struct text_block *heading,
			const struct text_block *body)
{
	int band = band_height(heading, heading->text.lines);

	return band + (band && body->text.lines) + body_height(body) <= height_of(span);
}

/* A heading on its own is centred. Above a body, its margins grow with the room that is spare. */
static struct span band_within(const struct typesetter *setter, const struct text_block *heading,
			       const struct text_block *body)
{
	struct span span = setter->largest;
	int height = band_height(heading, heading->text.lines),
	    spare = height_of(span) - height - body_height(body);

	height += 2 * min_int(heading->scale - 1, spare / 4);
	if (!body->text.lines && !setter->request->is_flush_left)
		span.top += (height_of(span) - height) / 2;
	return (struct span){ span.top, span.top + height };
}

/* Returns false, and adds nothing, unless both fit on one sheet with no line across the gap. */
static bool add_one_sheet(struct typesetter *setter, const struct text_block *heading,
			  const struct text_block *body)
{
	bool is_above = body->text.lines && fits_above_the_gap(setter, heading);
	struct span span = setter->largest;
	struct cursor cursor = { 0 };

	if (is_above ? body_height(body) > height_of(span) : !fits_within(span, heading, body))
		return false;
	if (heading->text.lines)
		add_band(setter, &cursor, heading, heading->text.lines,
			 is_above ? (struct span){ 0, setter->gap }
				  : band_within(setter, heading, body),
			 !setter->request->is_flush_left);
	if (heading->text.lines && !is_above)
		span.top = cursor.y;
	add_body_within(setter, &cursor, body, span);
	return true;
}

/* A long heading has only its first lines inverted. */
static void add_sheets(struct typesetter *setter, const struct text_block *heading,
		       const struct text_block *body)
{
	int line_height = metrics_line_height(setter->metrics, body->scale);
	struct span span = line_height <= setter->gap ? setter->room : setter->largest;
	int lines = min_int(heading->text.lines, max_int(1, height_of(span) / 2 / line_height));
	bool is_centred =
		!setter->request->is_flush_left && body->scale > 1 && body->text.paragraphs <= 1;

	if (span.top < setter->gap && band_height(heading, lines) > setter->gap - span.top)
		lines = 1;
	struct cursor cursor = { .y = span.top };

	if (lines && span.top < setter->gap && span.top + band_height(heading, lines) > setter->gap)
		cursor.y = setter->gap;
	setter->room = span;
	if (lines)
		add_band(setter, &cursor, heading, lines,
			 (struct span){ cursor.y, cursor.y + band_height(heading, lines) },
			 is_centred);
	add_lines(setter, &cursor, heading, lines, is_centred);
	add_lines(setter, &cursor, body, 0, is_centred);
	setter->shape.ticks_per_sheet =
		ticks_for_a_sheet(body->columns * max_int(1, height_of(span) / line_height));
}

/* Whether a body without a heading fits one sheet if it uses both sides of the gap. */
static bool fits_on_both_sides(const struct typesetter *setter, const struct text_block *body)
{
	int line_height = metrics_line_height(setter->metrics, body->scale);

	return setter->gap &&
	       body->text.lines <=
		       setter->gap / line_height + (setter->room.end - setter->gap) / line_height;
}

/* The body gets the largest scale that fits. Then the heading may be larger still, on one line. */
static bool add_at_scale(struct typesetter *setter, int scale, bool must_fit)
{
	struct text_block body = wrap_body(setter, scale);
	bool may_fit = !must_fit || text_block_is_readable(&body, setter->body_text),
	     is_added = false;

	for (int larger = must_fit && *setter->heading_text ? MAX_TEXT_SCALE : scale;
	     may_fit && !is_added && larger >= scale; larger--) {
		struct text_block heading = wrap_heading(setter, larger);

		if (!must_fit ||
		    (!heading.text.splits_a_word && (larger == scale || heading.text.lines == 1)))
			is_added = add_one_sheet(setter, &heading, &body);
		if (!is_added &&
		    (!must_fit || (!heading.text.lines && fits_on_both_sides(setter, &body)))) {
			add_sheets(setter, &heading, &body);
			is_added = true;
		}
		free(heading.text.codes);
	}
	free(body.text.codes);
	return is_added;
}

static bool add_text(struct typesetter *setter)
{
	const struct large_request *request = setter->request;

	if (request->size)
		return add_at_scale(
			setter,
			min_int(request->size, height_of(setter->largest) /
						       metrics_line_height(setter->metrics, 1)),
			false);
	for (int scale = MAX_TEXT_SCALE; scale && strlen(request->text) <= MAX_FITTING_BYTES;
	     scale--)
		if (add_at_scale(setter, scale, true))
			return true;
	return request->has_heading && add_at_scale(setter, 1, false);
}

/*
 * The reports give a single sheet as small text would have it, and an alert's place in its corner.
 */
static void write_caption(struct typesetter *setter)
{
	const struct large_request *request = setter->request;
	int columns = setter->shape.caption_width,
	    length = request->has_heading ? (int)strlen(request->place) : 0;

	if (setter->shape.sheets == 1) {
		struct wrapped text = wrap_text(request->text, (struct sheet_shape){ columns, 1 },
						request->stops);

		for (int i = 0; i < columns * request->rows; i++)
			setter->caption[i] = i < columns * text.lines ? text.codes[i] : ' ';
		free(text.codes);
	}
	uint32_t *last_row = caption_row(setter, 0, request->rows - 1);
	bool has_room = length < columns;

	for (int i = 0; has_room && i <= length; i++)
		has_room = last_row[columns - 1 - i] == ' ';
	for (int i = 0; has_room && i < length; i++)
		last_row[columns - length + i] = (uint32_t)request->place[i];
}

static struct typesetter new_typesetter(const struct large_request *request)
{
	const struct metrics *metrics = request->metrics;
	int gap = (metrics->gap_row - request->first_row + 1) * CELL_HEIGHT,
	    height = request->rows * CELL_HEIGHT;
	size_t heading_size = request->has_heading ? strcspn(request->text, "\n") : 0;
	struct typesetter setter = { request,
				     metrics,
				     must(strndup(request->text, heading_size)),
				     request->text + heading_size,
				     gap > 0 && gap < height ? gap : 0,
				     { 0, height },
				     { 0, height } };

	if (heading_size && *setter.body_text)
		setter.body_text++;
	if (setter.gap)
		setter.largest =
			2 * gap > height ? (struct span){ 0, gap } : (struct span){ gap, height };
	setter.shape = (struct large_text_shape){ 1,
						  request->first_row,
						  metrics->columns * metrics->cell_width,
						  request->rows,
						  .caption_width = metrics->columns,
						  .caption_rows = request->rows };
	/*
	 * No character takes more than a few cells, and the sheets that no glyph reaches are never
	 * touched.
	 */
	setter.glyphs = must(malloc((4 * strlen(request->text) + strlen(request->place) + 1) *
				    sizeof(*setter.glyphs)));
	add_sheet(&setter);
	return setter;
}

static void measure(const struct typesetter *setter, struct row_ends *ends)
{
	const struct large_text_shape *shape = &setter->shape;
	int cell_width = setter->metrics->cell_width;

	for (int row = 0; row < shape->rows; row++) {
		int top = row * CELL_HEIGHT, end = top + CELL_HEIGHT, right = 0;

		if (shape->heading.y < end && shape->heading.y + shape->heading.height > top)
			right = shape->heading.width;
		for (int i = 0; i < setter->count; i++) {
			const struct placed_glyph *glyph = &setter->glyphs[i];
			int width = large_glyph_width(glyph->code, glyph->scale, top - glyph->y,
						      end - glyph->y);

			right = max_int(right, width ? glyph->x + width : 0);
		}
		row_ends_extend(ends, shape->y + row, 1, (right + cell_width - 1) / cell_width);
	}
}

struct drawable *large_layout(const struct large_request *request, int *ticks,
			      struct row_ends *ends)
{
	struct typesetter setter = new_typesetter(request);
	struct drawable *drawable = NULL;

	if (add_text(&setter)) {
		write_caption(&setter);
		measure(&setter, ends);
		drawable =
			large_text_new(&setter.shape, setter.caption, setter.glyphs, setter.count);
		*ticks = setter.shape.sheets > 1
				 ? setter.shape.sheets * setter.shape.ticks_per_sheet
				 : 0;
	}
	free(setter.heading_text);
	free(setter.glyphs);
	free(setter.caption);
	return drawable;
}
