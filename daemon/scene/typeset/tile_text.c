#include "scene/typeset/tile_text.h"

#include "scene/typeset/paragraph.h"

#include <string.h>

#define UNIT_PERCENT 60 /* of the number's size */
#define MAX_UNIT_LENGTH 8
#define MINUS_SIGN 0x2212
#define LONGEST_UNBROKEN 10	/* times its size, for a text with no blanks */
#define USUAL_LETTER_WIDTH 0.5f /* times its size */

static bool is_digit(uint32_t code)
{
	return code >= '0' && code <= '9';
}

/* Returns the length of a number and any blank after it, if at most a unit follows, or 0. */
static int number_length(struct run text)
{
	int length = text.length && (text.codes[0] == '-' || text.codes[0] == MINUS_SIGN);

	if (length == text.length || !is_digit(text.codes[length]))
		return 0;
	while (length < text.length && (is_digit(text.codes[length]) || text.codes[length] == '.' ||
					text.codes[length] == ','))
		length++;
	for (int i = length; i < text.length; i++)
		if (is_digit(text.codes[i]))
			return 0;
	if (text.length - length > MAX_UNIT_LENGTH)
		return 0;
	return length + (length < text.length && text.codes[length] == ' ');
}

static struct run decode(const struct composer *composer, const char *shown, struct text *text)
{
	struct run run = run_of(text, shown);

	if (number_length(run) && *text->codes == '-' && !composer->is_monochrome)
		*text->codes = MINUS_SIGN;
	return run;
}

static struct type_style style_of_unit(const struct composer *composer, struct type_style style)
{
	style.size = composer_size(composer, style.size * UNIT_PERCENT / 100);
	return style;
}

/* The room for a percentage would hold 100%, which is too rare to make all others smaller. */
static int spare_characters(const struct value *value, struct run sample)
{
	int digits = 0;

	while (digits < sample.length && is_digit(sample.codes[digits]))
		digits++;
	bool ends_at_100 = value->was_percentage || (value->options->max.is_given &&
						     value->options->max.quantity.number == 100);

	if (digits && (ends_at_100 || value->room.wanted > value->room.needed))
		return max_int(0, 2 - digits);
	return max_int(0, value->room.needed - sample.length);
}

/* A sample is only the start of a long text, so the text itself is better while it is the same. */
static const char *sample_of(const struct value *value)
{
	const char *sample = value->room.sample;
	size_t length = strlen(sample);
	bool is_cut = length + 4 >= sizeof(value->room.sample);

	return is_cut && !strncmp(value->shown, sample, length) ? value->shown : sample;
}

void tile_text_measure(const struct composer *composer, const struct value *value,
		       struct value_tile *tile)
{
	struct type_style style = { FONT_BOLD,
				    composer_size(composer, composer->is_monochrome ? 16 : 200) };
	struct text text;
	struct run sample = decode(composer, sample_of(value), &text);
	int number = number_length(sample), length = number ? number : sample.length;
	float width =
		(float)composer_estimate(composer, style, (struct run){ sample.codes, length });
	float spare = typeface_advance(composer->typeface, style, '0');

	width += (float)composer_estimate(composer, style_of_unit(composer, style),
					  run_after(sample, length));
	if (!number && sample.length > MAX_UNIT_LENGTH)
		spare = width / (float)sample.length;
	else if (!number && !composer->is_monochrome)
		spare = USUAL_LETTER_WIDTH * (float)style.size;
	tile->text_width =
		(width + spare * (float)spare_characters(value, sample)) / (float)style.size;
	tile->may_wrap = strchr(value->room.sample, ' ') || tile->text_width > LONGEST_UNBROKEN;
}

static enum alignment alignment_of(const struct value_tile *tile)
{
	if (tile->style == TILE_LINE)
		return ALIGN_RIGHT;
	return tile->is_centred ? ALIGN_CENTRE : ALIGN_LEFT;
}

/* Returns false, and adds nothing, if it is too wide in the smallest type. */
static bool add_number(struct composer *composer, const struct value_tile *tile,
		       struct type_style style, struct run number, struct run unit)
{
	struct rectangle box = tile->text_box;
	int baseline = composer_baseline(box, style.size), width, spare;

	for (;; style.size = composer_smaller(composer, style.size)) {
		if (!style.size)
			return false;
		width = typeface_width(composer->typeface, style, number) + style.size / 32;
		spare = box.width - width -
			typeface_width(composer->typeface, style_of_unit(composer, style), unit);
		if (spare >= -1 - style.size / 32)
			break;
	}
	if (alignment_of(tile) != ALIGN_LEFT)
		box.x += alignment_of(tile) == ALIGN_CENTRE ? spare / 2 : spare;
	if (tile->style == TILE_RING)
		baseline = composer_baseline(box, style.size);
	composer_add_text(composer, style, number, box.x, baseline);
	composer_add_text(composer, style_of_unit(composer, style), unit, box.x + width, baseline);
	return true;
}

/* Returns the lines, or DOES_NOT_FIT. */
static int fit_words(const struct composer *composer, const struct value_tile *tile,
		     struct paragraph *words)
{
	int height = tile->text_box.height + (composer->is_monochrome ? 0 : 1);
	int lines = paragraph_fit(composer, words, height, 0);

	words->breaking = lines == DOES_NOT_FIT ? BREAKS_WORDS : words->breaking;
	return lines == DOES_NOT_FIT && tile->may_wrap ? paragraph_fit(composer, words, height, 0)
						       : lines;
}

static struct paragraph words_of(const struct value_tile *tile, struct run text, uint32_t colour)
{
	return (struct paragraph){
		{ FONT_BOLD, tile->text_size, colour }, text, tile->text_box.width + 1, BREAKS_LINES
	};
}

/* There is no need for a line that scrolls to be as small as can be. */
static struct type_style style_for_scrolling(const struct composer *composer,
					     const struct value_tile *tile, uint32_t colour)
{
	return (struct type_style){ FONT_BOLD, min_int(tile->text_size, composer->heading_size),
				    colour };
}

void tile_text_add(struct composer *composer, const struct value_tile *tile, const char *shown,
		   uint32_t colour)
{
	struct text text;
	struct paragraph words = words_of(tile, decode(composer, shown, &text), colour);
	struct rectangle box = tile->text_box;
	int number = number_length(words.text);

	if (number && add_number(composer, tile, words.style, (struct run){ text.codes, number },
				 run_after(words.text, number)))
		return;
	int lines = fit_words(composer, tile, &words);

	if (lines == DOES_NOT_FIT) {
		composer_add_line(composer, style_for_scrolling(composer, tile, colour), words.text,
				  box, alignment_of(tile));
		return;
	}
	box.y += (box.height - lines * composer_line_height(composer, words.style.size)) / 2;
	paragraph_add(composer, &words, box, lines, alignment_of(tile));
}

int tile_text_ticks(const struct composer *composer, const struct value_tile *tile,
		    const char *shown)
{
	struct text text;
	struct paragraph words = words_of(tile, decode(composer, shown, &text), 0);

	if (fit_words(composer, tile, &words) != DOES_NOT_FIT)
		return 0;
	return composer_scroll_ticks(composer, style_for_scrolling(composer, tile, 0), words.text,
				     tile->text_box.width);
}
