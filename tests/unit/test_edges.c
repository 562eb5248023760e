/* Limits of commands, messages and the config file: the last that is taken, and the first that is
 * not. */
#include "monitors/form.h"
#include "tests/unit/unit.h"

#include <stdio.h>

/* It has MAX_ROWS rows. */
#define TALLEST "Controller=t6963\nSize=240x128"

/* Each format takes one number. */
static const struct {
	const char *format;
	int last, beyond;
} edges[] = {
	{ "show -row %d x", 16, 17 },
	{ "show -row %d x", 1, 0 },
	{ "hide -row %d", 16, 17 },
	{ "show -size %d x", 4, 5 },
	{ "show -row %d -size 4 x", 13, 14 },
	{ "show -graph 1 -height %d x", 16, 17 },
	{ "show -graph 1 -row %d -height 2 x", 15, 16 },
	{ "show -bar 1 -min %d -max 5 x", 4, 5 },
	{ "show -bar 1e%d x", 100, 101 },
	{ "show -bar -1e%d x", 100, 101 },
	{ "show -ttl %d x", 1000000000, 1000000001 },
	{ "set -duration %d a=1", 86400, 86401 },
	{ "menu_add_item \"\" a alpha -maxlength %d", 1000, 1001 },
	{ "menu_add_item \"\" a alpha -maxlength %d", 0, -1 },
	{ "widget_add s b bigtext\nwidget_set s b 1 1 %d x", 4, 5 },
	{ "widget_add s b bigtext\nwidget_set s b 1 1 %d x", 1, 0 },
	{ "glyph_set g %d 0 0 0 0 0 0 0", 63, 64 },
};

static bool is_taken(const char *format, int number)
{
	const char *at = strstr(format, "%d");

	begin_with_screen("", TALLEST);
	return !strstr(world_send(world, 0, "%.*s%d%s", (int)(at - format), format, number, at + 2),
		       "huh?");
}

START_TEST(a_number_is_taken_up_to_its_limit)
{
	ck_assert(is_taken(edges[_i].format, edges[_i].last));
	ck_assert(!is_taken(edges[_i].format, edges[_i].beyond));
}
END_TEST

START_TEST(an_id_and_a_line_have_a_longest)
{
	char line[MAX_LINE + 1] = "client_del_key";

	begin("", "");
	RUN("show -id %0128d x", 0);
	ASSERT_REFUSED("1 to 128 bytes", "show -id %0129d x", 0);
	RUN("hello");
	for (int words = 1; words < 39; words++)
		string_append(line, sizeof(line), " k");
	RUN("%s", line);
	ASSERT_REFUSED("Could not parse", "%s k", line);
}
END_TEST

static const char *last_row(void)
{
	world_run(world, 300 * MS);
	return world_rows(world) + 15 * strlen("0123456789012345678901234567890123456789|");
}

START_TEST(the_last_row_of_a_message_is_like_any_other)
{
	begin("", TALLEST);
	RUN("show -row 16 -priority foreground last");
	ck_assert_str_eq(list_messages("text priority ttl"), "last foreground -|");
	RUN("show -row 1 -severity error");
	ck_assert_str_eq(list_messages("text"), "last|");
	restart("", TALLEST);
	ck_assert_mem_eq(last_row(), "last", 4);
	RUN("hide\nshow -row 16 last\nshow body");
	ck_assert_str_eq(list_messages("text"), "body|");
	RUN("show -row 16 -ttl 1 brief");
	ck_assert_mem_eq(last_row(), "brief", 5);
	world_run(world, SECOND);
	ck_assert_str_eq(list_messages("text"), "body|");
	RUN("hide\nshow -row 16 %01000d", 0);
	restart("", TALLEST);
	ck_assert_uint_eq(world->hub->budgets.messages.used, 1000 - 256);
	RUN("hide -row 16");
	ck_assert_str_eq(list_messages("id"), "");
	ck_assert_uint_eq(world->hub->budgets.messages.used, 0);
}
END_TEST

START_TEST(a_smaller_display_shows_and_hides_the_last_row_of_a_larger_one)
{
	begin("", TALLEST);
	RUN("show -row 16 -severity error last");
	restart("", "Size=16x2");
	world_run(world, 300 * MS);
	ck_assert_mem_eq(world_rows(world), "last", 4);
	RUN("hide -row 16");
	ck_assert_str_eq(list_messages("id"), "");
}
END_TEST

/* The line is repeated, with its number from 1 between the two halves. */
static const struct {
	const char *start, *before, *after;
	int most;
} repeats[] = {
	{ "", "Hello=row", "", 16 },
	{ "", "Allow=10.0.0.", "", 32 },
	{ "Driver=gpio_keys\n[gpio_keys]", "key=", ",A", 64 },
};

static bool is_valid(const char *text)
{
	struct config *config = world_config(text, strlen(text), &(struct failure){ 0 });
	bool is_read = config;

	free(config);
	return is_read;
}

START_TEST(a_config_key_repeats_up_to_its_limit)
{
	char text[4096] = "[server]\nDriver=text\n";

	string_append(text, sizeof(text), "%s\n", repeats[_i].start);
	for (int n = 1; n <= repeats[_i].most + 1; n++) {
		string_append(text, sizeof(text), "%s%d%s\n", repeats[_i].before, n,
			      repeats[_i].after);
		ck_assert_int_eq(is_valid(text), n <= repeats[_i].most);
	}
}
END_TEST

START_TEST(there_are_eight_displays_and_four_inputs)
{
	char text[4096] = "[server]\nDriver=text\n";
	int most = _i ? 4 : 7;

	for (int n = 1; n <= most + 1; n++) {
		string_append(text, sizeof(text), "[server]\nDriver=d%d\n[d%d]\n%s\n", n, n,
			      _i ? "File=linux_input.so" : "File=text.so");
		ck_assert_int_eq(is_valid(text), n <= most);
	}
}
END_TEST

START_TEST(config_values_and_ranges_have_their_limits)
{
	char text[1024];

	for (int over = 0; over <= 1; over++) {
		snprintf(text, sizeof(text), "[server]\nDriver=text\nHello=%0*d", 200 + over, 0);
		ck_assert_int_eq(is_valid(text), !over);
		snprintf(text, sizeof(text), "[server]\nDriver=text\n[%0*d]", 200 + over, 0);
		ck_assert_int_eq(is_valid(text), !over);
		snprintf(text, sizeof(text), "[server]\nDriver=text\nPort=%d", 65535 + over);
		ck_assert_int_eq(is_valid(text), !over);
		snprintf(text, sizeof(text), "[server]\nDriver=text\nPort=%d", 1 - over);
		ck_assert_int_eq(is_valid(text), !over);
	}
}
END_TEST

START_TEST(a_form_has_100_fields_and_its_names_are_decoded)
{
	char body[2048] = "a+%C3%A9=1";

	for (int n = 2; n <= 101; n++)
		string_append(body, sizeof(body), "&f%d=x", n);
	struct json_object *form = form_read_urlencoded(body, "");

	ck_assert_str_eq(json_string(form, "a é"), "1");
	ck_assert_str_eq(json_string(form, "f100"), "x");
	ck_assert_int_eq(json_object_object_length(form), 100);
	json_object_put(form);
}
END_TEST

void add_edge_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_number_is_taken_up_to_its_limit, 0, COUNT(edges));
	tcase_add_test(tests, an_id_and_a_line_have_a_longest);
	tcase_add_test(tests, the_last_row_of_a_message_is_like_any_other);
	tcase_add_test(tests, a_smaller_display_shows_and_hides_the_last_row_of_a_larger_one);
	tcase_add_loop_test(tests, a_config_key_repeats_up_to_its_limit, 0, COUNT(repeats));
	tcase_add_loop_test(tests, there_are_eight_displays_and_four_inputs, 0, 2);
	tcase_add_test(tests, config_values_and_ranges_have_their_limits);
	tcase_add_test(tests, a_form_has_100_fields_and_its_names_are_decoded);
}
