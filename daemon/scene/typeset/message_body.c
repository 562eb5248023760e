#include "scene/typeset/message_body.h"

#include "render/wrap.h"
#include "scene/typeset/charts.h"

#include <math.h>
#include <string.h>

#define LONGEST_READING 9 /* a detail up to this length is larger than its title, as 91% is */
#define LONGEST_BOLD_TEXT 60
#define MAX_TITLE_LINES 2 /* where there are several sheets */
#define MAX_CENTRED_LINES 4

/* Of the larger block's size. */
#define SMALLER_PERCENT 68

/* The sender's own lines are kept whole if the type is then at least this part as large. */
#define UNBROKEN_PERCENT 75

static void append(struct text *text, uint32_t code)
{
	if (text->length < MAX_TEXT_LENGTH - 1)
		text->codes[text->length++] = code;
}

/* Joins the lines with line feeds. Only a table keeps its indents. */
static void decode(struct body *body, const char *bytes, int columns)
{
	struct tab_stops stops = { TEXT_FOR_FONTS, MAX_COLUMNS };
	struct text line;

	body->text.length = 0;
	tab_stops_measure_lines(&stops, bytes);
	for (const char *at = bytes; *at; at += *at == '\n') {
		int first = 0;

		tab_stops_decode(&stops, &line, at, strcspn(at, "\n"));
		at += strcspn(at, "\n");
		wrap_trim_rule(&line, columns);
		while (!body->is_table && first < line.length && line.codes[first] == ' ')
			first++;
		while (first < line.length)
			append(&body->text, line.codes[first++]);
		append(&body->text, '\n');
	}
	while (body->text.length && body->text.codes[body->text.length - 1] <= ' ')
		body->text.length--;
}

/* Takes the gauges' room off the bottom of the box. */
static void place_gauges(struct body *body, const struct composer *composer)
{
	const struct content *part = body->part;
	struct rectangle *box = &body->box;
	int gap = composer->is_monochrome ? 1 : composer->least_size / 2;
	int rows = composer->layout->metrics.rows, least_text = composer->least_size * 3 / 2;

	if (part->gauge == GAUGE_GRAPH) {
		int height = part->height ? box->height * part->height / rows : box->height * 3 / 5;

		if (body->text.length)
			height = max_int(1, min_int(height, box->height - least_text - gap));
		body->graph = *box;
		body->graph.height = body->text.length
					     ? height
					     : box->height - (isnan(part->bar) ? 0 : least_text);
		body->graph.y += box->height - body->graph.height;
		box->height -= body->graph.height + gap;
	}
	if (!isnan(part->bar)) {
		body->bar = *box;
		body->bar.height = clamp_int(box->height / 9, 3, composer->least_size * 3 / 2);
		box->height -= body->bar.height + gap;
		body->bar.y += box->height + gap;
	}
}

static int first_line_length(struct run text)
{
	int length = 0;

	while (length < text.length && text.codes[length] != '\n')
		length++;
	return length;
}

static void form_blocks(struct body *body, const struct composer *composer, bool has_title)
{
	struct run all = { body->text.codes, body->text.length };
	struct paragraph block = { { FONT_BOLD, 0, composer->palette.ink[TONE_NORMAL] },
				   { all.codes, has_title ? first_line_length(all) : 0 },
				   body->box.width };

	body->blocks[BODY_TITLE] = block;
	block.text = run_after(all, has_title ? block.text.length + 1 : 0);
	if (body->is_table)
		block.style.weight = FONT_FIXED;
	else if (block.text.length > (has_title ? LONGEST_READING : LONGEST_BOLD_TEXT))
		block.style.weight = FONT_REGULAR;
	body->blocks[BODY_DETAIL] = block;
}

static void set_size(struct body *body, const struct composer *composer, int size,
		     enum breaking breaking)
{
	struct paragraph *title = &body->blocks[BODY_TITLE], *detail = &body->blocks[BODY_DETAIL];
	struct paragraph *smaller = detail->style.weight == FONT_BOLD ? title : detail;

	title->style.size = detail->style.size = size;
	title->breaking = max_int(breaking, BREAKS_LINES);
	detail->breaking = breaking;
	if (title->text.length)
		smaller->style.size = composer_size(composer, size * SMALLER_PERCENT / 100);
}

static int height_of(const struct body *body, const struct composer *composer,
		     enum body_block block)
{
	int size = body->blocks[block].style.size;
	bool has_gap = block == BODY_TITLE && body->lines[block] &&
		       body->blocks[BODY_DETAIL].style.weight != FONT_BOLD;

	return body->lines[block] * composer_line_height(composer, size) + (has_gap ? size / 4 : 0);
}

static bool fits(struct body *body, const struct composer *composer, int size,
		 enum breaking breaking)
{
	int spare = body->box.height + (composer->is_monochrome ? 2 : size / 6);

	set_size(body, composer, size, breaking);
	for (enum body_block block = 0; block < BODY_BLOCK_COUNT; block++) {
		int line = composer_line_height(composer, body->blocks[block].style.size);

		body->lines[block] = paragraph_count_lines(composer, body->blocks[block],
							   max_int(0, spare) / line);
		if (body->lines[block] == DOES_NOT_FIT)
			return false;
		spare -= height_of(body, composer, block);
	}
	return spare >= 0;
}

/* Returns 0 if none does. */
static int largest_that_fits(struct body *body, const struct composer *composer, int size,
			     int least, enum breaking breaking)
{
	while (size >= least && !fits(body, composer, size, breaking))
		size = composer_smaller(composer, size);
	return size >= least ? size : 0;
}

/*
 * Text is never smaller than in the display's cells. Scale then has its say, and a sheet is short
 * enough for the caption.
 */
static int least_size(const struct composer *composer)
{
	if (composer->is_monochrome)
		return composer->least_size;
	return max_int(composer->least_size * 6 / 5, composer_size_of_cells(composer, 1) * 9 / 8);
}

static bool fit_one_sheet(struct body *body, const struct composer *composer, int given_size)
{
	struct rectangle box = composer->body;
	int least = given_size ? given_size : least_size(composer);
	int most = given_size ? given_size
			      : composer_size(composer,
					      min_int(box.width * 9 / 20, box.height * 3 / 4));
	int broken = largest_that_fits(body, composer, most, min_int(least, most), BREAKS_LINES);
	int least_whole = body->is_table ? composer->least_size
					 : max_int(least, broken * UNBROKEN_PERCENT / 100);

	if (largest_that_fits(body, composer, broken ? broken : least, least_whole, BREAKS_NOTHING))
		return true;
	if (broken)
		return fits(body, composer, broken, BREAKS_LINES);
	return largest_that_fits(body, composer,
				 min_int(most, max_int(least, composer->heading_size)),
				 min_int(least, most), BREAKS_WORDS);
}

static void divide_into_sheets(struct body *body, const struct composer *composer, int size)
{
	struct paragraph *title = &body->blocks[BODY_TITLE], *detail = &body->blocks[BODY_DETAIL];
	int line = composer_line_height(composer, size);
	int room = max_int(1, (body->box.height + size / 6) / line);

	title->style.size = size;
	title->breaking = BREAKS_WORDS;
	body->lines[BODY_TITLE] =
		paragraph_count_lines(composer, *title, min_int(MAX_TITLE_LINES, (room - 1) / 2));
	if (body->lines[BODY_TITLE] == DOES_NOT_FIT) {
		form_blocks(body, composer, false);
		body->lines[BODY_TITLE] = 0;
	}
	detail->style.size = size;
	detail->breaking = BREAKS_WORDS;
	room -= body->lines[BODY_TITLE];
	int lines = max_int(1, paragraph_count_lines(composer, *detail, MAX_TEXT_LENGTH));

	/* The sheets get equal shares, so that the last is not nearly empty. */
	body->sheets = (lines + room - 1) / room;
	body->lines[BODY_DETAIL] = (lines + body->sheets - 1) / body->sheets;
}

void body_plan(struct body *body, const struct composer *composer, const struct content *part,
	       const char *text, bool may_have_title)
{
	int given_size = part->size ? composer_size_of_cells(composer, part->size) : 0;

	body->part = part;
	body->box = composer->body;
	body->sheets = 1;
	body->is_table = strchr(text, '\n') && has_columns(text);
	decode(body, text, composer->layout->metrics.columns);
	place_gauges(body, composer);
	int first_line = first_line_length((struct run){ body->text.codes, body->text.length });

	form_blocks(body, composer,
		    may_have_title && !composer->is_monochrome && !given_size &&
			    first_line < body->text.length);
	if (!fit_one_sheet(body, composer, given_size))
		divide_into_sheets(body, composer, given_size ? given_size : least_size(composer));
}

/* Returns the width of the widest of so many lines. */
static int widest_line(const struct composer *composer, struct paragraph paragraph, int lines)
{
	struct run line;
	int width = 0;

	while (lines-- && paragraph_take_line(composer, &paragraph, &line))
		width = max_int(width, typeface_width(composer->typeface, paragraph.style, line));
	return min_int(width, paragraph.width);
}

/* Prose and tables start at the side. A few lines are centred, and made about equally long. */
static enum alignment align(struct body *body, const struct composer *composer,
			    struct rectangle *box)
{
	int width = 0;

	if (body->part->size == 1 || body->sheets > 1)
		return ALIGN_START;
	if (!body->is_table && body->lines[BODY_DETAIL] <= MAX_CENTRED_LINES) {
		for (enum body_block block = 0; block < BODY_BLOCK_COUNT; block++)
			paragraph_balance(composer, &body->blocks[block], body->lines[block]);
		return ALIGN_CENTRE;
	}
	for (enum body_block block = 0; block < BODY_BLOCK_COUNT; block++)
		if (body->lines[block])
			width = max_int(width, widest_line(composer, body->blocks[block],
							   body->lines[block]));
	*box = rectangle_inset(*box, (box->width - width) / 2, 0);
	return body->is_table ? ALIGN_LEFT : ALIGN_START;
}

struct run body_add(struct body *body, struct composer *composer, int sheet)
{
	struct paragraph *detail = &body->blocks[BODY_DETAIL];
	struct rectangle box = body->box;
	int spare = box.height - height_of(body, composer, BODY_TITLE) -
		    height_of(body, composer, BODY_DETAIL);
	enum alignment alignment = align(body, composer, &box);
	struct run shown;

	for (int skipped = sheet * body->lines[BODY_DETAIL]; skipped && detail->text.length;
	     skipped--)
		paragraph_take_line(composer, detail, &shown);
	shown = sheet ? detail->text : (struct run){ body->text.codes, body->text.length };
	if (body->part->size != 1)
		box.y += spare / 2;
	for (enum body_block block = 0; block < BODY_BLOCK_COUNT; block++) {
		paragraph_add(composer, &body->blocks[block], box, body->lines[block], alignment);
		box.y += height_of(body, composer, block);
	}
	composer_end_figure(composer);
	/* A bar on its own stays near its text. */
	if (body->part->gauge == GAUGE_BAR && body->part->size != 1)
		body->bar.y -= max_int(0, spare / 2 - composer->least_size);
	chart_add_gauges(composer, body->part, body->bar, body->graph);
	shown.length -= detail->text.length;
	return shown;
}
