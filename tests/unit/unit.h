/* Fixtures and assertions for the unit tests. Each test file adds its tests to one Check case. */
#ifndef TESTS_UNIT_UNIT_H
#define TESTS_UNIT_UNIT_H

#include "tests/unit/loop.h"

#include <check.h>
#include <stdlib.h>
#include <string.h>

#define MS MILLISECOND

void add_proto_tests(TCase *tests);
void add_text_tests(TCase *tests);
void add_input_text_tests(TCase *tests);
void add_config_tests(TCase *tests);
void add_widget_tests(TCase *tests);
void add_pacing_tests(TCase *tests);
void add_schedule_tests(TCase *tests);
void add_message_tests(TCase *tests);
void add_alert_tests(TCase *tests);
void add_turn_tests(TCase *tests);
void add_incident_tests(TCase *tests);
void add_sender_tests(TCase *tests);
void add_claim_tests(TCase *tests);
void add_state_tests(TCase *tests);
void add_value_text_tests(TCase *tests);
void add_value_tests(TCase *tests);
void add_value_bound_tests(TCase *tests);
void add_values_file_tests(TCase *tests);
void add_week_tests(TCase *tests);
void add_light_tests(TCase *tests);
void add_menu_tests(TCase *tests);
void add_limit_tests(TCase *tests);
void add_edge_tests(TCase *tests);
void add_fit_tests(TCase *tests);
void add_panel_tests(TCase *tests);
void add_graphics_tests(TCase *tests);
void add_oled_tests(TCase *tests);
void add_typeset_tests(TCase *tests);
void add_tft_tests(TCase *tests);
void add_raster_tests(TCase *tests);
void add_sysinfo_tests(TCase *tests);
void add_status_page_tests(TCase *tests);
void add_pages_file_tests(TCase *tests);
void add_reply_tests(TCase *tests);
void add_exec_tests(TCase *tests);
void add_picture_tests(TCase *tests);
void add_gallery_tests(TCase *tests);
void add_page_layout_tests(TCase *tests);
void add_framebuffer_tests(TCase *tests);
void add_photo_tests(TCase *tests);
void add_terminal_tests(TCase *tests);
void add_page_link_tests(TCase *tests);
void add_button_tests(TCase *tests);
void add_key_tests(TCase *tests);
void add_trigger_tests(TCase *tests);
void add_connection_tests(TCase *tests);

/*
 * begin() frees any earlier world and loop, and puts a new world in `world`. It takes the arguments
 * of world_new(). The world is freed after the test, so tests must not free it.
 */
extern struct world *world;
void begin(const char *server, const char *display);

/* Like begin(), and also puts an event loop in `loop`, which is freed after the test too. */
extern struct loop *loop;
void begin_with_loop(const char *server, const char *display);

/* Like begin(), but the new world gets the old one's files, with no time in between. */
void restart(const char *server, const char *display);

/* Like begin(), and then peer 0 sends hello and adds a screen `s`, which is on show on return. */
void begin_with_screen(const char *server, const char *display);

/*
 * Each returns these members of every item of a report, with a space between members and '|' after
 * each item. names has a space between them. The next call overwrites the result.
 */
const char *list_messages(const char *names);
const char *list_history(const char *names);
const char *list_pages(const char *names);
const char *list_values(const char *names); /* of all pages */

/* Returns what the peer has been sent since it last asked. */
const char *events(int peer);

void assert_alert_counts(int firing, int acknowledged, int left_out);

/* Posts a body to /api/notify, and fails the test if it is refused. */
#define POST(query, body) ck_assert_str_eq(world_post(world, query, body), "")

/* Sends printf-formatted commands from peer 0, and fails the test if any is refused. */
#define RUN(...) ck_assert_msg(!strstr(world_send(world, 0, __VA_ARGS__), "huh?"), "refused")

/* Sends such commands, and fails the test unless the reply is an error with this part in it. */
#define ASSERT_REFUSED(part, ...) \
	do { \
		const char *reply = world_send(world, 0, __VA_ARGS__); \
		ASSERT_CONTAINS(reply, "huh? "); \
		ASSERT_CONTAINS(reply, part); \
	} while (0)

/* Advances the time until pacing has caught up, and compares the result of world_rows(). */
#define ASSERT_SHOWS(rows) \
	do { \
		world_run(world, 210 * MS); \
		ck_assert_str_eq(world_rows(world), rows); \
	} while (0)

#define ASSERT_CONTAINS(text, part) \
	do { \
		const char *whole = (text); \
		ck_assert_msg(strstr(whole, part), "\"%.1000s\" lacks \"%s\"", whole, part); \
	} while (0)

/* Formats JSON that is written with ' for ". The next call but one overwrites the result. */
const char *json_body(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
