#include "render/font.h"

#include "util/base.h"

#include <stdlib.h>
#include <utf8proc.h>

#define FIRST_SYMBOL 0x2000 /* the alphabets in the font come before this */

struct font_glyph {
	uint32_t code;
	uint32_t alias; /* if not 0, the character whose picture this one shares */
	char plain; /* the ASCII fallback; if 0, the alias or Unicode's decomposition gives it */
	dots picture;
};

/* Sorted by code. It starts with all of printable ASCII, which find() indexes directly. */
static const struct font_glyph glyphs[] = {
#include "daemon/render/font.inc"
};

static int compare_code(const void *key, const void *element)
{
	uint32_t code = *(const uint32_t *)key, other = ((const struct font_glyph *)element)->code;

	return (code > other) - (code < other);
}

static const struct font_glyph *find(uint32_t code)
{
	if (code >= ' ' && code <= '~')
		return &glyphs[code - ' '];
	return bsearch(&code, glyphs, COUNT(glyphs), sizeof(glyphs[0]), compare_code);
}

uint32_t font_alias(uint32_t code)
{
	const struct font_glyph *glyph = find(code);

	return glyph && glyph->alias ? glyph->alias : code;
}

/* Block elements must meet their neighbours, so they are stretched instead of centred. */
static dots stretch(dots glyph, int cell_width)
{
	const dots last_column = dots_in_rows(1, 0, CELL_HEIGHT);
	dots picture = 0;

	for (int x = 0; x < cell_width; x++)
		picture |= (glyph >> (2 * x + 1) * GLYPH_WIDTH / (2 * cell_width) & last_column)
			   << x;
	return picture;
}

static dots draw(const struct font_glyph *glyph, int cell_width)
{
	if (font_is_block_element(glyph->code))
		return stretch(glyph->picture, cell_width);
	return dots_widen(glyph->picture, cell_width);
}

bool font_draw(uint32_t code, int cell_width, dots *picture)
{
	const struct font_glyph *glyph = find(font_alias(code));

	if (glyph)
		*picture = draw(glyph, cell_width);
	return glyph;
}

dots font_draw_nearest(uint32_t code, int cell_width)
{
	dots picture = 0;

	if (code >= ' ' && !font_draw(code, cell_width, &picture))
		font_draw((uint32_t)font_ascii_fallback(code), cell_width, &picture);
	return picture;
}

/* Returns the ASCII fallback that font.txt gives for the character or its alias, or 0. */
static char listed_plain(uint32_t code)
{
	const struct font_glyph *glyph = find(code);

	if (glyph && glyph->plain)
		return glyph->plain;
	code = font_alias(code);
	if (code >= ' ' && code <= '~')
		return (char)code;
	glyph = find(code);
	return (char)(glyph ? glyph->plain : 0);
}

char font_ascii_fallback(uint32_t code)
{
	int32_t parts[20];
	char plain = listed_plain(code);
	utf8proc_ssize_t count = utf8proc_decompose_char(
		(int32_t)code, parts, COUNT(parts), UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, NULL);

	if (!plain && count > 0 && count <= COUNT(parts))
		plain = listed_plain((uint32_t)parts[0]);
	return (char)(plain ? plain : '?');
}

uint32_t font_reads_as(uint32_t code)
{
	if (code >= ' ' && code <= '~')
		return code;
	if (!find(code))
		return code < ' ' ? ' ' : (uint32_t)font_ascii_fallback(code);
	utf8proc_category_t category = utf8proc_category((int32_t)code);
	bool is_letter = category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO;

	return is_letter && code < FIRST_SYMBOL ? code : font_alias(code);
}

uint32_t font_recognise(dots picture, int cell_width)
{
	for (int i = 0; i < COUNT(glyphs); i++)
		if (!glyphs[i].alias && draw(&glyphs[i], cell_width) == picture)
			return glyphs[i].code;
	return 0;
}
