#include "scene/typeset/paragraph.h"

#include <utf8proc.h>

#define FIRST_EAST_ASIAN 0x2e80
#define FIRST_HANGUL 0xac00
#define LAST_HANGUL 0xd7af

/* After so many letters a word is more likely a path or an address, which may break at a sign. */
#define LONGEST_WORD 12

/* Chinese and Japanese have no blanks, and may break between any two letters. Korean has them. */
static bool is_ideograph(uint32_t code)
{
	return code >= FIRST_EAST_ASIAN && (code < FIRST_HANGUL || code > LAST_HANGUL) &&
	       utf8proc_charwidth((int32_t)code) == 2;
}

static bool may_start_a_line(uint32_t code)
{
	utf8proc_category_t category = utf8proc_category((int32_t)code);

	return category == UTF8PROC_CATEGORY_LO || category == UTF8PROC_CATEGORY_LU ||
	       category == UTF8PROC_CATEGORY_LL || category == UTF8PROC_CATEGORY_ND ||
	       category == UTF8PROC_CATEGORY_PS;
}

static bool may_break_between(uint32_t before, uint32_t after, int word_length)
{
	if (before == ' ' || after == ' ')
		return after == ' ';
	if (word_length > LONGEST_WORD && (before == '/' || before == '-' || before == '_'))
		return true;
	return (is_ideograph(before) || is_ideograph(after)) && may_start_a_line(after) &&
	       utf8proc_category((int32_t)before) != UTF8PROC_CATEGORY_PS;
}

/* Returns how many characters fit the line, and sets *last_break to the last place to end it. */
static int count_fitting(const struct composer *composer, const struct paragraph *paragraph,
			 int *last_break)
{
	const uint32_t *codes = paragraph->text.codes;
	int at = 0, word_length = 0;
	float width = 0;

	for (*last_break = 0; at < paragraph->text.length && codes[at] != '\n'; at++) {
		float advance = typeface_advance(composer->typeface, paragraph->style, codes[at]);

		if (word_length && may_break_between(codes[at - 1], codes[at], word_length))
			*last_break = at;
		word_length = codes[at] == ' ' ? 0 : word_length + 1;
		width += advance;
		if (width > (float)paragraph->width && advance > 0 && codes[at] != ' ')
			break;
	}
	return at;
}

bool paragraph_take_line(const struct composer *composer, struct paragraph *paragraph,
			 struct run *line)
{
	struct run text = paragraph->text;
	int last_break, end = count_fitting(composer, paragraph, &last_break);

	if (end < text.length && text.codes[end] != '\n') {
		if (paragraph->breaking < (last_break ? BREAKS_LINES : BREAKS_WORDS))
			return false;
		end = last_break ? last_break : max_int(end, 1);
	}
	*line = (struct run){ text.codes, end };
	while (line->length && text.codes[line->length - 1] == ' ')
		line->length--;
	while (end < text.length && text.codes[end] == ' ')
		end++;
	paragraph->text = run_after(text, end + (end < text.length && text.codes[end] == '\n'));
	return true;
}

int paragraph_count_lines(const struct composer *composer, struct paragraph paragraph, int most)
{
	struct run line;
	int lines = 0;

	while (paragraph.text.length)
		if (++lines > most || !paragraph_take_line(composer, &paragraph, &line))
			return DOES_NOT_FIT;
	return lines;
}

int paragraph_fit(const struct composer *composer, struct paragraph *paragraph, int height,
		  int least)
{
	for (int size = paragraph->style.size; size >= max_int(least, 1);
	     size = composer_smaller(composer, size)) {
		struct paragraph trial = *paragraph;

		trial.style.size = size;
		/* The space above the first line and below the last may be outside. */
		int lines = paragraph_count_lines(composer, trial,
						  (height + size / 5) /
							  composer_line_height(composer, size));

		if (lines != DOES_NOT_FIT) {
			*paragraph = trial;
			return lines;
		}
	}
	return DOES_NOT_FIT;
}

void paragraph_add(struct composer *composer, struct paragraph *paragraph, struct rectangle box,
		   int lines, enum alignment alignment)
{
	struct run line;

	box.height = composer_line_height(composer, paragraph->style.size);
	for (; lines-- && paragraph->text.length && paragraph_take_line(composer, paragraph, &line);
	     box.y += box.height)
		composer_add_line(composer,
				  composer_shrink(composer, paragraph->style, line, box.width, 0),
				  line, box, alignment);
}

void paragraph_balance(const struct composer *composer, struct paragraph *paragraph, int lines)
{
	struct paragraph narrower = *paragraph;

	narrower.breaking = min_int(narrower.breaking, BREAKS_LINES);
	while (lines > 1 && (narrower.width -= narrower.style.size / 2) > 0 &&
	       paragraph_count_lines(composer, narrower, lines) == lines)
		paragraph->width = narrower.width;
}
