/* Runs the unit tests, and sets up and frees the world and the loop that they share. */
#include "hub/report.h"
#include "tests/unit/unit.h"

#include <fcntl.h>
#include <stdarg.h>
#include <unistd.h>

#define EXIT_SKIPPED 77 /* as automake expects */

struct world *world;
struct loop *loop;

static void tear_down(void)
{
	loop_free(loop);
	loop = NULL;
	if (world)
		world_free(world);
	world = NULL;
}

void begin(const char *server, const char *display)
{
	tear_down();
	world = world_new(server, display);
}

void begin_with_loop(const char *server, const char *display)
{
	begin(server, display);
	loop = loop_new(world);
}

void restart(const char *server, const char *display)
{
	static const struct state_timestamp now = { "boot", 100 * SECOND, 5000 * SECOND };
	char *state = world_state(world, &now), *values = world_values(world, &now);
	struct failure failure;

	begin(server, display);
	ck_assert_int_eq(world_restore(world, state, strlen(state), &now, &failure), 0);
	ck_assert_int_eq(world_restore_values(world, values, strlen(values), &now, &failure), 0);
	free(state);
	free(values);
}

void begin_with_screen(const char *server, const char *display)
{
	begin(server, display);
	RUN("hello\nclient_set -name demo\nscreen_add s");
	world_run(world, SECOND);
	RUN("noop");
}

const char *events(int peer)
{
	return world_send(world, peer, "%s", "");
}

#define LIST_SIZE 65536

static void append_items(char text[LIST_SIZE], struct json_object *items, const char *names)
{
	char name[32];
	int length;

	for (size_t i = 0; i < json_object_array_length(items); i++) {
		for (const char *at = names; sscanf(at, "%31s%n", name, &length) == 1;
		     at += length) {
			struct json_object *value =
				json_object_object_get(json_object_array_get_idx(items, i), name);

			string_append(text, LIST_SIZE, "%s%s",
				      value ? json_object_get_string(value) : "-",
				      at[length] ? " " : "|");
		}
	}
}

/* With `inner`, it lists the items of that array in each item. */
static const char *list_report(char *json, const char *array, const char *inner, const char *names)
{
	static char text[LIST_SIZE];
	struct json_object *report = json_tokener_parse(json);
	struct json_object *items = json_object_object_get(report, array);

	*text = '\0';
	if (!inner)
		append_items(text, items, names);
	for (size_t i = 0; inner && i < json_object_array_length(items); i++)
		append_items(text,
			     json_object_object_get(json_object_array_get_idx(items, i), inner),
			     names);
	json_object_put(report);
	free(json);
	return text;
}

const char *list_messages(const char *names)
{
	return list_report(report_status(world->hub), "messages", NULL, names);
}

const char *list_history(const char *names)
{
	return list_report(report_history(world->hub), "events", NULL, names);
}

const char *list_pages(const char *names)
{
	return list_report(report_status(world->hub), "pages", NULL, names);
}

const char *list_values(const char *names)
{
	return list_report(report_status(world->hub), "pages", "values", names);
}

void assert_alert_counts(int firing, int acknowledged, int left_out)
{
	char counts[96];

	snprintf(counts, sizeof(counts), "{\"firing\":%d,\"acknowledged\":%d,\"left_out\":%d}",
		 firing, acknowledged, left_out);
	world_run(world, 10 * MS);
	ASSERT_CONTAINS(strstr(world_send(world, 0, "status"), "\"alerts\":"), counts);
}

const char *json_body(const char *format, ...)
{
	static char texts[2][4096];
	static int turn;
	char *text = texts[turn++ % 2];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(texts[0]), format, args);
	va_end(args);
	for (char *quote = text; (quote = strchr(quote, '\''));)
		*quote = '"';
	return text;
}

static int descriptors_at_start;

static int count_descriptors(void)
{
	int count = 0;

	for (int fd = 0; fd < 256; fd++)
		count += fcntl(fd, F_GETFD) >= 0;
	return count;
}

static void note_descriptors(void)
{
	descriptors_at_start = count_descriptors();
}

/* A thread that reads a disk closes its socket a moment after its owner has. */
static void assert_no_descriptor_is_left(void)
{
	for (int i = 0; i < 5000 && count_descriptors() != descriptors_at_start; i++)
		usleep(1000);
	ck_assert_int_eq(count_descriptors(), descriptors_at_start);
}

static const struct {
	const char *name;
	void (*add)(TCase *tests);
	bool closes_all; /* its tests must leave no descriptor open */
} cases[] = {
	{ "proto", add_proto_tests },
	{ "text", add_text_tests },
	{ "input_text", add_input_text_tests },
	{ "config", add_config_tests },
	{ "widgets", add_widget_tests },
	{ "pacing", add_pacing_tests },
	{ "schedule", add_schedule_tests },
	{ "messages", add_message_tests },
	{ "alerts", add_alert_tests },
	{ "turns", add_turn_tests },
	{ "incidents", add_incident_tests },
	{ "senders", add_sender_tests },
	{ "claims", add_claim_tests },
	{ "photos", add_photo_tests },
	{ "state", add_state_tests },
	{ "value_text", add_value_text_tests },
	{ "values", add_value_tests },
	{ "value_bounds", add_value_bound_tests },
	{ "values_file", add_values_file_tests },
	{ "light", add_light_tests },
	{ "oled", add_oled_tests },
	{ "tft", add_tft_tests },
	{ "raster", add_raster_tests },
	{ "graphics", add_graphics_tests },
	{ "sysinfo", add_sysinfo_tests, true },
	{ "status_page", add_status_page_tests, true },
	{ "pages_file", add_pages_file_tests },
	{ "replies", add_reply_tests },
	{ "exec", add_exec_tests, true },
	{ "pictures", add_picture_tests },
	{ "gallery", add_gallery_tests },
	{ "page_layout", add_page_layout_tests },
	{ "typeset", add_typeset_tests },
	{ "framebuffer", add_framebuffer_tests },
	{ "terminal", add_terminal_tests },
	{ "page_link", add_page_link_tests, true },
	{ "menus", add_menu_tests },
	{ "limits", add_limit_tests },
	{ "edges", add_edge_tests },
	{ "fit", add_fit_tests },
	{ "panel", add_panel_tests },
	{ "buttons", add_button_tests },
	{ "keys", add_key_tests },
	{ "triggers", add_trigger_tests },
	{ "connection", add_connection_tests },
	{ "week", add_week_tests },
};

int main(void)
{
	Suite *suite = suite_create("lcdmux");

	/* What a test sees must not depend on the fonts that this machine has. */
	setenv("XDG_DATA_DIRS", "/nonexistent", 1);
	for (int i = 0; i < COUNT(cases); i++) {
		TCase *tests = tcase_create(cases[i].name);

		tcase_set_timeout(tests, 300); /* only to catch hangs, even when emulated */
		tcase_add_checked_fixture(tests, NULL, tear_down);
		if (cases[i].closes_all)
			tcase_add_checked_fixture(tests, note_descriptors,
						  assert_no_descriptor_is_left);
		cases[i].add(tests);
		suite_add_tcase(suite, tests);
	}
	SRunner *runner = srunner_create(suite);

	srunner_run_all(runner, CK_ENV);
	int failed = srunner_ntests_failed(runner);
	int ran = srunner_ntests_run(runner);

	srunner_free(runner);
	if (failed)
		return EXIT_FAILURE;
	return ran ? EXIT_SUCCESS : EXIT_SKIPPED;
}
