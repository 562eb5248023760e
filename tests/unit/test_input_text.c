/* What scripts send: a terminal's output, and numbers as tools print them. */
#include "proto/flatten.h"
#include "proto/reading.h"
#include "render/text.h"
#include "tests/unit/unit.h"

static const char *const outputs[][2] = {
	{ "x \033[01;31m\033[Kmatch\033[m\033[K y\n", "x match y" },
	{ "\033[32mOK\033(B\033[m\017 disk", "OK disk" },
	{ "\033[H\033[2J\033[3Ja\033[?25l\033[38:2::1:2:3m\033[1 qb\0337\033c\033#8c", "abc" },
	{ "\033]0;title\aa\033]8;;http://x\033\\b\033P1$r\033\\c\033_x\xc2\x9c"
	  "d",
	  "abcd" },
	{ "\xc2\x9b"
	  "1ma\xc2\x9d"
	  "0;t\xc2\x9c"
	  "b\xc2\x85"
	  "c",
	  "ab\nc" },
	{ "a\033]never ended\nb\033[1\nc\033", "a\nb\nc" },
	{ "top\n 10%\r 50%\r100%\r\nend\r", "top\n100%\nend" },
	{ "a long line\rshort", "short" },
	{ "Work |\b/\b-\bdone", "Work done" },
	{ " 9%\b\b\b10%\b\b\b", "10%" },
	{ "\b\bN\bN_\bx é\bü e\xcc\x81\bo ab\b\b€", "Nx ü o €b" },
	{ "a\tb\a\x7f" LINE_BREAK "c\f\n\n", "a\tb\nc" },
	{ "\x80\x9b 5\xe4\b\xfc", "\x80\x9b 5\xfc" }, /* Windows-1252 has no C1 controls */
};

START_TEST(output_is_flattened_as_a_terminal_shows_it)
{
	char *text = alloc_string(outputs[_i][0]);

	flatten_output(text);
	ck_assert_str_eq(text, outputs[_i][1]);
	free(text);
}
END_TEST

START_TEST(each_range_of_terminal_controls_ends_where_unicode_has_it)
{
	static const int32_t ranges[][2] = { { 0, 0x1f },	 { 0x7f, 0x9f },
					     { 0x61c, 0x61c },	 { 0x200e, 0x200f },
					     { 0x2028, 0x202e }, { 0x2066, 0x206f } };

	for (int32_t code = 0; code < 0x3000; code++) {
		bool is_listed = false;

		for (int i = 0; i < COUNT(ranges); i++)
			is_listed |= code >= ranges[i][0] && code <= ranges[i][1];
		if (is_terminal_control(code) != is_listed)
			ck_abort_msg("U+%04X", (unsigned)code);
	}
}
END_TEST

START_TEST(flattened_text_is_utf8_without_controls_and_stays_as_it_is)
{
	static const char *const pieces[] = {
		"\033", "[",  "]",  "\\", "m", "1", " ",	"\r",	    "\n",
		"\b",	"\b", "\a", "é",  "€", "🔴", "\xcc\x81", "\xc2\x9b", LINE_BREAK
	};
	uint64_t seed = 1;

	for (int round = 0; round < 3000; round++) {
		char text[200] = "", again[200];

		for (int count = random_below(&seed, 40); count > 0; count--)
			string_append(text, sizeof(text), "%s",
				      pieces[random_below(&seed, COUNT(pieces))]);
		flatten_output(text);
		ck_assert(text_is_utf8(text) && !strpbrk(text, "\033\r\b\a"));
		flatten_output(memcpy(again, text, sizeof(text)));
		ck_assert_str_eq(again, text);
	}
}
END_TEST

static const struct {
	const char *text;
	double value;
	enum reading_result result;
} readings[] = {
	{ " 62%\n", 62 },
	{ "45,5", 45.5 },
	{ "+21.5 °C", 21.5 },
	{ "\u22123,25", -3.25 },
	{ "1e3Hz", 1000 },
	{ "2EB", 2 },
	{ "7 m3/h", 7 },
	{ ".5", 0.5 },
	{ "5.", 5 },
	{ "1.234", 1.234 },
	{ "0,123", 0.123 },
	{ "1234,567", 1234.567 },
	{ "1,234,567", 1234567 },
	{ "1,234.5", 1234.5 },
	{ "1.234,5", 1234.5 },
	{ "1,234", 0, READING_AMBIGUOUS },
	{ "-12,345 kB", 0, READING_AMBIGUOUS },
	{ "N/A", 0, READING_NO_NUMBER },
	{ "", 0, READING_NO_NUMBER },
	{ "-", 0, READING_NO_NUMBER },
	{ "nan", 0, READING_NO_NUMBER },
	{ "1e999", 0, READING_NO_NUMBER },
	{ "0xff", 0, READING_NO_NUMBER },
	{ "12:30", 0, READING_NO_NUMBER },
	{ "1 234", 0, READING_NO_NUMBER },
	{ "3/4", 0, READING_NO_NUMBER },
	{ "192.168.1.1", 0, READING_NO_NUMBER },
	{ "1,2,3", 0, READING_NO_NUMBER },
	{ "..", 0, READING_NO_NUMBER },
};

START_TEST(readings_are_parsed_as_tools_print_them)
{
	double value = 0;

	ck_assert_int_eq(reading_parse(readings[_i].text, &value), readings[_i].result);
	ck_assert_double_eq_tol(value, readings[_i].value, 1e-9);
}
END_TEST

void add_input_text_tests(TCase *tests)
{
	tcase_add_loop_test(tests, output_is_flattened_as_a_terminal_shows_it, 0, COUNT(outputs));
	tcase_add_test(tests, each_range_of_terminal_controls_ends_where_unicode_has_it);
	tcase_add_test(tests, flattened_text_is_utf8_without_controls_and_stays_as_it_is);
	tcase_add_loop_test(tests, readings_are_parsed_as_tools_print_them, 0, COUNT(readings));
}
