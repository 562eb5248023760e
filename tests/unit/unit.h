/* What the unit tests share. Each file adds its tests to one case. */
#ifndef TESTS_UNIT_UNIT_H
#define TESTS_UNIT_UNIT_H

#include "tests/unit/loop.h"

#include <check.h>
#include <stdlib.h>
#include <string.h>

#define MS MILLISECOND

void add_proto_tests(TCase *tests);
void add_text_tests(TCase *tests);
void add_config_tests(TCase *tests);
void add_widget_tests(TCase *tests);
void add_pacing_tests(TCase *tests);
void add_schedule_tests(TCase *tests);
void add_message_tests(TCase *tests);
void add_menu_tests(TCase *tests);
void add_limit_tests(TCase *tests);
void add_fit_tests(TCase *tests);
void add_panel_tests(TCase *tests);
void add_button_tests(TCase *tests);
void add_connection_tests(TCase *tests);

/* The test's world, which is freed after it. See world_new(). */
extern struct world *world;
void begin(const char *server, const char *display);

/* The same, with an event loop that is also freed after the test. */
extern struct loop *loop;
void begin_with_loop(const char *server, const char *display);

/* Peer 0 says hello, and gets a screen `s` on show. */
void begin_with_screen(const char *server, const char *display);

/* From peer 0; none may be refused. */
#define RUN(...) ck_assert_msg(!strstr(world_send(world, 0, __VA_ARGS__), "huh?"), "refused")

/* Lets pacing catch up, and compares the rows. */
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

#endif
