/* The protocol's low-level parsers: lines, words, numbers and hex pictures. */
#include "proto/duration.h"
#include "proto/hex.h"
#include "proto/lines.h"
#include "proto/number.h"
#include "proto/reading.h"
#include "proto/tokens.h"
#include "tests/unit/unit.h"

#include <errno.h>

static const struct {
	const char *line, *words; /* each word in brackets, or NULL for bad syntax */
} token_cases[] = {
	{ " a \t b ", "[a][b]" },     { "\"a b\" {c d}", "[a b][c d]" },
	{ "\"\" {}", "[][]" },	      { "{a\"b} \"c}d\"", "[a\"b][c}d]" },
	{ "g\"h i\"j", "[gh i][j]" }, { "{a{b}c}", "[a{b][c}]" },
	{ "it's", "[it's]" },	      { "a\\ b \\n\\t\\q\\\"", "[a b][\n\tq\"]" },
	{ "\xe4\xff", "[\xe4\xff]" }, { "   ", "" },
	{ "\"open", NULL },	      { "{open", NULL },
	{ "last\\", NULL },
};

START_TEST(lines_are_split_into_words_as_in_lcdd)
{
	char line[64], words[128] = "";
	struct tokens tokens;

	snprintf(line, sizeof(line), "%s", token_cases[_i].line);
	bool good = tokens_split(line, &tokens);

	for (int i = 0; good && i < tokens.count; i++)
		string_append(words, sizeof(words), "[%s]", tokens.word[i]);
	ck_assert_pstr_eq(good ? words : NULL, token_cases[_i].words);
}
END_TEST

START_TEST(a_line_has_at_most_39_words)
{
	char line[128] = "";
	struct tokens tokens;

	for (int i = 0; i < MAX_TOKENS + _i; i++)
		string_append(line, sizeof(line), "w ");
	ck_assert_int_eq(tokens_split(line, &tokens), !_i);
}
END_TEST

static void collect(struct lines *lines, bool at_end, char *seen, size_t size)
{
	enum line_result result;
	char *line;

	while ((result = lines_next(lines, at_end, &line)) != LINE_NONE)
		string_append(seen, size, "%s%.3s:%zu ", result == LINE_TOO_LONG ? "!" : "", line,
			      strlen(line));
}

START_TEST(lines_are_the_same_however_the_stream_is_chunked)
{
	static char stream[40000];
	char seen[256] = "", *end = stream;
	struct lines lines = { 0 };
	uint64_t seed = (uint64_t)_i;

	end = mempcpy(end, "one\r\n\ntwo\0", 10);
	end = mempcpy((char *)memset(end, 'a', MAX_LINE) + MAX_LINE, "\n", 1);
	end = mempcpy((char *)memset(end, 'b', MAX_LINE + 1) + MAX_LINE + 1, "\r", 1);
	end = mempcpy((char *)memset(end, 'c', 20000) + 20000, "\nlast", 5);
	for (const char *at = stream; at < end;) {
		size_t room;
		char *space = lines_reserve(&lines, &room);
		int count = min_int(min_int((int)room, (int)(end - at)),
				    1 + random_below(&seed, 1 << (2 + _i)));

		memcpy(space, at, (size_t)count);
		lines_add(&lines, (size_t)count);
		at += count;
		collect(&lines, false, seen, sizeof(seen));
	}
	collect(&lines, true, seen, sizeof(seen));
	ck_assert_str_eq(seen, "one:3 two:3 aaa:8191 !bbb:8191 !ccc:8191 las:4 ");
	ck_assert_ptr_null(lines.data);
}
END_TEST

START_TEST(numbers_are_bounded)
{
	long long whole;
	double real;

	ck_assert_int_eq(number_leading("1.5"), 1);
	ck_assert_int_eq(number_leading("x"), 0);
	ck_assert_int_eq(number_leading("-99999999999999999999"), -MAX_LEADING_NUMBER);
	ck_assert(number_parse("0x10", 0, 16, &whole) && whole == 16);
	ck_assert(!number_parse("17", 0, 16, &whole) && errno == ERANGE);
	ck_assert(!number_parse("1x", 0, 16, &whole) && errno == EINVAL);
	ck_assert(number_parse_real("2.5", 0, 3, &real) && real == 2.5);
	ck_assert(!number_parse_real("nan", 0, 3, &real));
}
END_TEST

START_TEST(hex_picture_rows_are_padded_to_whole_bytes)
{
	uint8_t bytes[4];
	char hex[9];

	ck_assert(hex_is_picture("FFc08040", 10, 2));
	ck_assert(!hex_is_picture("ffc080", 10, 2));
	ck_assert(!hex_is_picture("ffc0804g", 10, 2));
	hex_decode("FFc08040", sizeof(bytes), bytes);
	hex_encode(bytes, sizeof(bytes), hex);
	ck_assert_str_eq(hex, "ffc08040");
}
END_TEST

static const struct {
	const char *text;
	double seconds; /* 0 if it is refused */
} durations[] = {
	{ "90", 90 },
	{ "0.5", 0.5 },
	{ "90s", 90 },
	{ "5m", 300 },
	{ "1.5H", 5400 },
	{ "1d", 86400 },
	{ "10d", 864000 },
	{ "11d" },
	{ "0m" },
	{ "-1h" },
	{ "m" },
	{ "" },
	{ "5ms" },
	{ "5 m" },
	{ "1h30m" },
	{ "1w" },
	{ "0000000000000000000000000000000000000000000000000000000000000015m" },
};

START_TEST(a_duration_may_have_a_unit)
{
	double seconds = 0;

	ck_assert_int_eq(duration_parse(durations[_i].text, 864000, &seconds),
			 durations[_i].seconds > 0);
	ck_assert_double_eq(seconds, durations[_i].seconds);
}
END_TEST

static const struct {
	long long seconds;
	const char *text;
	long long changes_at;
} ages[] = {
	{ -5, "0s", 1 },	  { 59, "59s", 60 },	{ 60, "1m", 120 },
	{ 3599, "59m", 3600 },	  { 3600, "1h", 7200 }, { 172799, "47h", 172800 },
	{ 172800, "2d", 259200 },
};

START_TEST(a_duration_is_written_in_one_unit)
{
	char text[DURATION_TEXT_SIZE];

	ck_assert_int_eq(duration_format(ages[_i].seconds, text), ages[_i].changes_at);
	ck_assert_str_eq(text, ages[_i].text);
}
END_TEST

static const struct {
	const char *reading, *unit;
	double factor, as_size;
} units[] = {
	{ "20K", "K", 0x1p10, 0x1p10 },
	{ " -1,5 MB/s", "MB", 0x1p20, 0x1p20 },
	{ "1e3GiB", "GiB", 0x1p30, 0x1p30 },
	{ "2" NO_BREAK_SPACE_UTF8 "T free", "T", 0x1p40, 0x1p40 },
	{ "+1PB", "PB", 0x1p50, 0x1p50 },
	{ "512 kB", "kB", 0x1p10 },
	{ "1.5Gi", "Gi", 0x1p30 },
	{ "512B", "B", 1 },
	{ "800MHz", "MHz", 1e6 },
	{ "3 kW", "kW", 1e3 },
	{ "500W", "W", 1 },
	{ "5", "" },
	{ "5%", "" },
	{ "5m", "m" },
	{ "5 Pa", "Pa" },
	{ "5 Tomatoes", "Tomatoe" },
};

START_TEST(a_units_prefix_has_a_factor)
{
	char unit[READING_UNIT_SIZE];

	ck_assert_double_eq(reading_unit(units[_i].reading, unit), units[_i].factor);
	ck_assert_str_eq(unit, units[_i].unit);
	ck_assert_double_eq(size_factor(unit), units[_i].as_size);
}
END_TEST

void add_proto_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_units_prefix_has_a_factor, 0, COUNT(units));
	tcase_add_loop_test(tests, a_duration_may_have_a_unit, 0, COUNT(durations));
	tcase_add_loop_test(tests, a_duration_is_written_in_one_unit, 0, COUNT(ages));
	tcase_add_loop_test(tests, lines_are_split_into_words_as_in_lcdd, 0, COUNT(token_cases));
	tcase_add_loop_test(tests, a_line_has_at_most_39_words, 0, 2);
	tcase_add_loop_test(tests, lines_are_the_same_however_the_stream_is_chunked, 0, 14);
	tcase_add_test(tests, numbers_are_bounded);
	tcase_add_test(tests, hex_picture_rows_are_padded_to_whole_bytes);
}
