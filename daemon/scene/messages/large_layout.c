#include "scene/messages/large_layout.h"

#include "render/large_glyph.h"
#include "render/wrap.h"
#include "scene/messages/gauge.h"
#include "widgets/message_widgets.h"
#include "widgets/types.h"

#include <stdlib.h>
#include <string.h>

/* No text that is longer than this fits on one page. */
#define MAX_FITTING_BYTES ((size_t)4 * MAX_CELLS)

/* Text that has been wrapped for one scale. It has no lines if there is no such text. */
struct block {
	struct wrapped text;
	int width, scale;
};

struct page {
	const struct large_request *request;
	struct rectangle room; /* for the text, in dots */
	struct large_text_shape shape;
	struct placed_glyph *glyphs;
	int count;
	bool inverts_first_line; /* of the body, where there is no room for a heading */
};

static struct block wrap_block(const struct page *page, const char *text, int scale)
{
	/* The last character needs no gap after it. */
	struct block block = { .width = (page->room.width + scale) / (GLYPH_ADVANCE * scale),
			       .scale = scale };

	block.width = max_int(block.width, 1);
	if (*text)
		block.text = wrap_text(text, (struct page_shape){ block.width, 1 },
				       page->request->stops);
	return block;
}

static const uint32_t *line_of(const struct block *block, int line)
{
	return block->text.codes + (size_t)line * (size_t)block->width;
}

static int length_of(const struct block *block, int line)
{
	int length = block->width;

	while (length && line_of(block, line)[length - 1] == ' ')
		length--;
	return length;
}

/* Whether each of several lines has a word that starts at the same byte, other than its first. */
static bool lines_share_a_column(const char *text)
{
	size_t first_length = strcspn(text, "\n");

	for (size_t x = 1; text[first_length] && x < first_length && x < MAX_COLUMNS; x++) {
		const char *line = text;
		size_t length = first_length;

		while (x < length && line[x - 1] == ' ' && line[x] != ' ') {
			if (!line[length])
				return true;
			line += length + 1;
			length = strcspn(line, "\n");
		}
	}
	return false;
}

/* A table must keep its lines whole, or its columns would be lost. */
static bool is_a_table(const char *text)
{
	return strchr(text, '\n') &&
	       (strchr(text, '\t') || strstr(text, "  ") || lines_share_a_column(text));
}

static bool is_readable(const struct block *block, bool is_table)
{
	return !block->text.splits_a_word &&
	       !(is_table && block->text.lines > block->text.paragraphs);
}

static int height_of(const struct block *block)
{
	return block->text.lines * CELL_HEIGHT * block->scale;
}

/*
 * Above a body, a heading has a margin at its top and a gap below it. On its own it can do without.
 */
static int heading_height(const struct block *heading, bool has_body)
{
	return height_of(heading) + (heading->text.lines && has_body ? 2 * heading->scale : 0);
}

static int centred_x(const struct page *page, int length, int scale)
{
	return (page->room.width - (length * GLYPH_ADVANCE - 1) * scale + 1) / 2;
}

/* A single paragraph has each line centred. Several keep their left edges in line. */
static int line_x(const struct page *page, const struct block *block, int line)
{
	int longest = 0;

	if (page->request->row)
		return 0;
	if (block->text.paragraphs == 1)
		return centred_x(page, length_of(block, line), block->scale);
	for (int other = 0; other < min_int(block->text.lines, MAX_ROWS); other++)
		longest = max_int(longest, length_of(block, other));
	return block->text.lines > MAX_ROWS ? 0 : centred_x(page, longest, block->scale);
}

static void place_line(struct page *page, const struct block *block, int line,
		       struct placed_glyph at)
{
	const uint32_t *codes = line_of(block, line);
	int x = line_x(page, block, line);

	at.scale = (uint8_t)block->scale;
	for (int i = 0; i < block->width; i++) {
		at.code = codes[i];
		at.x = (int16_t)(x + i * GLYPH_ADVANCE * block->scale);
		if (at.code != ' ')
			page->glyphs[page->count++] = at;
	}
}

/* Returns the top of the room that is left. A heading on its own is centred. */
static int place_heading(struct page *page, const struct block *heading, bool is_alone)
{
	int margin = clamp_int(page->room.height - height_of(heading), 1, heading->scale);
	int height = height_of(heading) + margin, top = page->room.y;

	if (is_alone)
		top += max_int(0, page->room.height - height) / 2;
	page->shape.heading = (struct rectangle){ 0, top, page->room.width, height };
	for (int line = 0; line < heading->text.lines; line++)
		place_line(
			page, heading, line,
			(struct placed_glyph){
				.y = (int16_t)(top + margin + line * CELL_HEIGHT * heading->scale),
				.inverted = true });
	return top + heading_height(heading, true);
}

static void place_body(struct page *page, const struct block *body, int top)
{
	int scale = body->scale, lines = body->text.lines,
	    room = page->room.y + page->room.height - top;
	int per_page = clamp_int(room / (CELL_HEIGHT * scale), 1, max_int(lines, 1));
	int spare = max_int(0, room - per_page * CELL_HEIGHT * scale);
	int leading = min_int(scale, spare / (per_page + 1)), pitch = CELL_HEIGHT * scale + leading;

	/* Most lines leave their last row of dots empty, which is allowed for in the centring. */
	if (!page->request->row)
		top += min_int(spare - (per_page - 1) * leading,
			       (spare - (per_page - 1) * leading + scale) / 2);
	page->shape.pages = (lines + per_page - 1) / per_page;
	page->shape.ticks_per_page =
		pages_ticks(body->width, per_page, lines) / max_int(page->shape.pages, 1);
	if (page->inverts_first_line)
		page->shape.heading = (struct rectangle){ 0, max_int(top - 1, page->room.y),
							  page->room.width, CELL_HEIGHT * scale };
	for (int line = 0; line < lines; line++)
		place_line(page, body, line,
			   (struct placed_glyph){ .y = (int16_t)(top + line % per_page * pitch),
						  .page = (int16_t)(line / per_page),
						  .inverted = !line && page->inverts_first_line });
}

static struct value *finish(struct page *page, const struct block *heading,
			    const struct block *body)
{
	int cells = heading->text.lines * heading->width + body->text.lines * body->width;

	page->glyphs = alloc_zeroed(((size_t)cells + 1) * sizeof(*page->glyphs));
	place_body(page, body,
		   heading->text.lines ? place_heading(page, heading, !body->text.lines)
				       : page->room.y);
	struct value *value = large_text_new(&page->shape, page->glyphs, page->count);

	free(page->glyphs);
	return value;
}

static bool fits(const struct page *page, const struct block *heading, const struct block *body,
		 bool is_table)
{
	return is_readable(heading, false) && is_readable(body, is_table) &&
	       heading_height(heading, body->text.lines) + height_of(body) <= page->room.height;
}

/* The body gets the largest scale that fits. Then the heading may be larger still, on one line. */
static struct value *fit_largest(struct page *page, const char *heading_text, const char *body_text)
{
	struct block headings[MAX_TEXT_SCALE + 1], body;
	bool is_table = is_a_table(body_text);
	struct value *value = NULL;

	for (int scale = 1; scale <= MAX_TEXT_SCALE; scale++)
		headings[scale] = wrap_block(page, heading_text, scale);
	for (int scale = MAX_TEXT_SCALE; scale >= 1 && !value; scale--) {
		body = wrap_block(page, body_text, scale);
		for (const struct block *heading = &headings[MAX_TEXT_SCALE];
		     heading >= &headings[scale] && !value; heading--)
			if ((heading->scale == scale || heading->text.lines <= 1) &&
			    fits(page, heading, &body, is_table))
				value = finish(page, heading, &body);
		free(body.text.codes);
	}
	for (int scale = 1; scale <= MAX_TEXT_SCALE; scale++)
		free(headings[scale].text.codes);
	return value;
}

/*
 * Text that takes several pages has only its first line inverted, in the space of an ordinary one.
 */
static struct value *use_size(struct page *page, const char *heading_text, const char *body_text)
{
	const struct content *part = page->request->part;
	struct block heading = wrap_block(page, heading_text, part->size),
		     body = wrap_block(page, body_text, part->size);
	struct value *value;

	if (heading.text.lines &&
	    heading_height(&heading, body.text.lines) + height_of(&body) > page->room.height) {
		free(body.text.codes);
		body = wrap_block(page, part->text, part->size);
		heading.text.lines = 0;
		page->inverts_first_line = true;
	}
	value = finish(page, &heading, &body);
	free(heading.text.codes);
	free(body.text.codes);
	return value;
}

/* A bar gets the bottom of the room, and the text the rest. */
static void place_bar(struct page *page)
{
	int height = page->room.height >= 6 * CELL_HEIGHT ? page->room.height / 5 : CELL_HEIGHT;
	int margin = height / CELL_HEIGHT;

	page->room.height -= height;
	page->shape.track = (struct rectangle){ 0, page->room.height + margin, page->room.width,
						height - 2 * margin };
	page->shape.bar_length = gauge_bar_length(page->request->part, page->room.width);
}

static struct page new_page(const struct large_request *request)
{
	const struct screen_context *context = request->context;
	int first_row = max_int(request->row, 1), last_row = context->rows;

	if (request->row)
		last_row = min_int(last_row, request->row + request->part->size - 1);
	int rows = last_row - first_row + 1, text_rows = rows;

	if (request->has_corner && last_row == context->rows &&
	    rows > max_int(request->part->size, 1))
		text_rows--;
	return (struct page){ request,
			      { 0, (first_row - 1) * CELL_HEIGHT,
				context->columns * context->cell_width, text_rows * CELL_HEIGHT },
			      { context->columns, context->rows, context->cell_width, first_row,
				rows } };
}

struct value *large_layout(const struct large_request *request, int *ticks)
{
	const struct content *part = request->part;
	struct page page = new_page(request);
	const char *body = part->text;

	if (!part->size && strlen(part->text) > MAX_FITTING_BYTES)
		return NULL;
	if (part->gauge == GAUGE_BAR)
		place_bar(&page);
	char *heading = must(strndup(body, request->has_heading ? strcspn(body, "\n") : 0));

	body += strlen(heading);
	if (*heading && *body)
		body++;
	struct value *value =
		part->size ? use_size(&page, heading, body) : fit_largest(&page, heading, body);

	*ticks = max_int(*ticks, page.shape.pages * page.shape.ticks_per_page);
	free(heading);
	return value;
}
