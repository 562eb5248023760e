/* Text decoding, word wrapping, the font and the character ROM tables. */
#include "panel/rom.h"
#include "render/font.h"
#include "render/wrap.h"
#include "tests/unit/unit.h"

#include <utf8proc.h>

static const char *const decodings[][2] = {
	{ "ä 21°C", "ä 21°C" },
	{ "\xe4 21\xb0"
	  "C",
	  "ä 21°C" },
	{ "a\xcc\x88", "ä" },			 /* composed */
	{ "\xc9\xb0 \xe0 \xe9", "É° à é" },	 /* Latin-1 whose first two bytes are valid UTF-8 */
	{ "üü\xc3", "üüÃ" },			 /* cut in mid-character */
	{ "a\033[2Jb\x7f\xc2\x9b", "a [2Jb  " }, /* control characters */
	{ "\xef\xbb\xbfx\xe2\x80\x8dy\xcc\xb8", "xy" }, /* zero-width */
	{ "ガ", "カ゛" },
	{ "\033[1;32mOK\033[m \033[", "OK  [" },
	{ "ﬁ™ ℃ ⅓ ½", "fiTM °C 1/3 ½" },
};

START_TEST(text_is_decoded_into_cells)
{
	struct text text;

	text_decode(&text, decodings[_i][0], strlen(decodings[_i][0]), TEXT_UNICODE);
	char *result = text_encode(text.codes, text.length);

	ck_assert_str_eq(result, decodings[_i][1]);
	free(result);
}
END_TEST

static const char *const wrappings[][2] = {
	{ "one two three", "one two three   " },
	{ "a verylongword", "a       verylongword    " },
	{ "12345678 9", "123456789       " },
	{ "  in\n\nout", "  in            out     " },
	{ "", "        " },
};

START_TEST(text_wraps_at_words)
{
	struct wrapped wrapped = wrap_text(wrappings[_i][0], (struct sheet_shape){ 8, 2 },
					   &(struct tab_stops){ TEXT_GRAPHEMES, 8 });
	char *result = text_encode(wrapped.codes, 8 * wrapped.lines);

	ck_assert_str_eq(result, wrappings[_i][1]);
	free(result);
	free(wrapped.codes);
}
END_TEST

static const uint32_t covered[][2] = {
	{ 0x21, 0x7e },	  { 0xa1, 0x17f },    { 0x386, 0x386 },	  { 0x388, 0x3ce },
	{ 0x400, 0x45f }, { 0x20ac, 0x20ac }, { 0x2190, 0x2199 }, { 0x2580, 0x259f },
};

START_TEST(the_font_covers_its_scripts)
{
	for (uint32_t code = covered[_i][0]; code <= covered[_i][1]; code++) {
		dots picture = 0;

		if (utf8proc_category((int32_t)code) == UTF8PROC_CATEGORY_CN)
			continue;
		ck_assert_msg(font_draw(code, GLYPH_WIDTH, &picture) && picture,
			      "U+%04X has no glyph", code);
		ck_assert_msg(font_ascii_fallback(code) != '?' || code == '?' || code == 0xbf,
			      "U+%04X has no plain letter", code);
	}
}
END_TEST

/*
 * Each row has a character, its ASCII fallback, the one whose picture it gets, and what a person
 * reads there.
 */
static const uint32_t fallbacks[][4] = {
	{ ' ', ' ', ' ', ' ' },	    { '~', '~', '~', '~' },   { '\t', '?', ' ', ' ' },
	{ U'é', 'e', U'é', U'é' },  /* by its decomposition */
	{ U'ł', 'l', U'ł', U'ł' },  /* listed */
	{ U'А', 'A', 'A', U'А' },   /* a Cyrillic letter that shares a picture */
	{ U'Ё', 'E', U'Ë', U'Ё' },  /* and one whose alias is not ASCII */
	{ U'’', '\'', '\'', '\'' }, /* a sign that shares a picture */
	{ U'ệ', 'e', 'e', 'e' },    /* these are not in the font */
	{ U'①', '1', '1', '1' },    { U'Ｗ', 'W', 'W', 'W' }, { U'中', '?', '?', '?' },
};

START_TEST(a_character_falls_back_to_the_nearest_that_the_font_has)
{
	const uint32_t *row = fallbacks[_i];
	dots picture = 1;

	ck_assert_int_eq(font_ascii_fallback(row[0]), row[1]);
	ck_assert(font_draw(row[2], 6, &picture));
	ck_assert_uint_eq(font_draw_nearest(row[0], 6), picture);
	ck_assert_uint_eq(font_reads_as(row[0]), row[3]);
}
END_TEST

START_TEST(in_a_wider_cell_a_letter_is_centred_and_a_block_is_stretched)
{
	ck_assert_uint_eq(dots_row(font_draw_nearest('T', 5), 0), 0x1f);
	ck_assert_uint_eq(dots_row(font_draw_nearest('T', 6), 0), 0x3e);
	ck_assert_uint_eq(dots_row(font_draw_nearest('T', 8), 0), 0x7c);
	for (int width = 5; width <= 8; width++) {
		ck_assert_uint_eq(font_draw_nearest(U'█', width), dots_full(width));
		ck_assert_uint_eq(font_draw_nearest(U'▘', width) | font_draw_nearest(U'▝', width),
				  font_draw_nearest(U'▀', width));
		ck_assert_uint_eq(dots_row(font_draw_nearest(U'▏', width), 0) >> (width - 1), 1);
	}
	ck_assert_uint_eq(font_recognise(0x0123456789, 6), 0);
}
END_TEST

START_TEST(ascii_glyphs_all_differ)
{
	for (uint32_t code = ' '; code <= '~'; code++)
		ck_assert_uint_eq(font_recognise(font_draw_nearest(code, 6), 6), code);
}
END_TEST

static const struct {
	enum rom rom;
	uint32_t code;
	int index;
} rom_cases[] = {
	{ ROM_A00, U'ä', 0xe1 },  { ROM_A00, U'°', 0xdf },  { ROM_A00, U'μ', 0xe4 },
	{ ROM_A00, U'π', 0xf7 },  { ROM_A00, U'÷', 0xfd },  { ROM_A00, U'█', 0xff },
	{ ROM_A00, U'\\', -1 },	  { ROM_A00, U'~', -1 },    { ROM_A00, U'ア', 0xb1 },
	{ ROM_A00, U'あ', 0xb1 }, { ROM_A00, U'’', '\'' },  { ROM_A00, U'—', '-' },
	{ ROM_A00, U'Р', 'P' },	  { ROM_A02, U'Ж', 0x82 },  { ROM_A02, U'Π', 0x87 },
	{ ROM_A02, U'∩', 0x9f },  { ROM_A02, U'Я', 0xad },  { ROM_A02, U'ω', 0xb8 },
	{ ROM_A02, U'ä', 0xe4 },  { ROM_A02, U'█', -1 },    { ROM_0B, U'ö', 0x94 },
	{ ROM_0B, U'Ü', 0x9a },	  { ROM_0B, U'Ω', 0xde },   { ROM_0B, U'ζ', 0xe4 },
	{ ROM_0B, U'µ', 0xea },	  { ROM_0B, U'ω', 0xf4 },   { ROM_KS0073, U'[', 0xfa },
	{ ROM_KS0073, U'@', -1 }, { ROM_NONE, 0x9c, 0x9c }, { ROM_NONE, 0x03, ' ' },
};

START_TEST(characters_map_to_their_rom_codes)
{
	ck_assert_int_eq(rom_find(rom_cases[_i].rom, rom_cases[_i].code), rom_cases[_i].index);
}
END_TEST

void add_text_tests(TCase *tests)
{
	tcase_add_loop_test(tests, text_is_decoded_into_cells, 0, COUNT(decodings));
	tcase_add_loop_test(tests, text_wraps_at_words, 0, COUNT(wrappings));
	tcase_add_loop_test(tests, a_character_falls_back_to_the_nearest_that_the_font_has, 0,
			    COUNT(fallbacks));
	tcase_add_test(tests, in_a_wider_cell_a_letter_is_centred_and_a_block_is_stretched);
	tcase_add_loop_test(tests, the_font_covers_its_scripts, 0, COUNT(covered));
	tcase_add_test(tests, ascii_glyphs_all_differ);
	tcase_add_loop_test(tests, characters_map_to_their_rom_codes, 0, COUNT(rom_cases));
}
