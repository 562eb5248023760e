/* The status page's keep-alive. The test is the daemon's end of the socket, and gives the time. */
#include "client/sysinfo/screen_link.h"
#include "tests/unit/unit.h"

#include <sys/socket.h>
#include <unistd.h>

static struct screen_link screen;
static int daemon_end;

/* An empty page, which is on show and was last sent at 1 s. */
static void connect_screen(void)
{
	int ends[2];

	ck_assert(!socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends));
	screen = (struct screen_link){ { ends[0], "test", .quiet = true },
				       { 20, 4, 5 },
				       { .due_ms = NEVER_MS },
				       .sent_at_ms = 1000 };
	daemon_end = ends[1];
}

static enum outcome update(long long now_ms)
{
	static const struct fields no_fields;
	struct layout layout;

	layout_arrange(&layout, &no_fields, &screen.panel);
	return screen_link_update(&screen, &layout, now_ms);
}

static const char *received(void)
{
	static char text[256];
	ssize_t count = read(daemon_end, text, sizeof(text) - 1);

	text[count > 0 ? count : 0] = '\0';
	return text;
}

START_TEST(a_page_that_never_changes_sends_a_noop_every_30_seconds)
{
	connect_screen();
	for (long long due_ms = 31000; due_ms < 100000; due_ms += 30000) {
		ck_assert(!screen_link_is_due(&screen, due_ms - 1) && update(due_ms - 1) == DONE);
		ck_assert_str_eq(received(), "");
		ck_assert(screen_link_is_due(&screen, due_ms) && update(due_ms) == DONE);
		ck_assert_str_eq(received(), "noop\n");
		ck_assert_int_gt(dprintf(daemon_end, "noop complete\n"), 0);
	}
	screen_link_close(&screen);
	close(daemon_end);
}
END_TEST

START_TEST(a_noop_that_is_not_answered_means_that_the_daemon_has_gone)
{
	connect_screen();
	ck_assert_int_eq(update(31000), DONE);
	ck_assert_int_eq(update(61000), UNREACHABLE);
	screen_link_close(&screen);
	close(daemon_end);
}
END_TEST

START_TEST(any_other_command_makes_the_noop_needless)
{
	connect_screen();
	screen.sent_ticks = 64;
	ck_assert_int_eq(update(31000), DONE);
	ck_assert_ptr_null(strstr(received(), "noop"));
	ck_assert(screen.replies_owed == 1 && !screen_link_is_due(&screen, 60999));
	screen_link_close(&screen);
	close(daemon_end);
}
END_TEST

void add_screen_link_tests(TCase *tests)
{
	tcase_add_test(tests, a_page_that_never_changes_sends_a_noop_every_30_seconds);
	tcase_add_test(tests, a_noop_that_is_not_answered_means_that_the_daemon_has_gone);
	tcase_add_test(tests, any_other_command_makes_the_noop_needless);
}
