/* The status page's keep-alive. The test is the daemon's end of the socket, and gives the time. */
#include "client/sysinfo/page_link.h"
#include "tests/unit/unit.h"

#include <sys/socket.h>
#include <unistd.h>

static struct page_link page;
static struct fields fields;
static int daemon_end;

/* An empty page, which was last sent at 1 s. */
static void connect_page(void)
{
	int ends[2];

	ck_assert(!socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends));
	page = (struct page_link){ { ends[0], "test", .quiet = true }, .sent_at_ms = 1000 };
	page.out = open_memstream(&page.commands, &page.size);
	daemon_end = ends[1];
}

static enum outcome update(long long now_ms)
{
	return page_link_update(&page, &fields, false, now_ms);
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
	connect_page();
	for (long long due_ms = 31000; due_ms < 100000; due_ms += 30000) {
		ck_assert(update(due_ms - 1) == DONE);
		ck_assert_str_eq(received(), "");
		ck_assert(update(due_ms) == DONE);
		ck_assert_str_eq(received(), "noop\n");
		ck_assert_int_gt(dprintf(daemon_end, "noop complete\n"), 0);
	}
	page_link_close(&page);
	close(daemon_end);
}
END_TEST

START_TEST(a_noop_that_is_not_answered_means_that_the_daemon_has_gone)
{
	connect_page();
	ck_assert_int_eq(update(31000), DONE);
	ck_assert_int_eq(update(61000), UNREACHABLE);
	page_link_close(&page);
	close(daemon_end);
}
END_TEST

START_TEST(any_other_command_makes_the_noop_needless)
{
	connect_page();
	ck_assert(fields_parse(&fields, (char *[]){ "text:a" }, 1,
			       &(struct machine){ .interval_ms = 2000 },
			       (char[FIELD_ERROR_SIZE]){ 0 }));
	ck_assert_int_eq(update(31000), DONE);
	ck_assert_ptr_null(strstr(received(), "noop"));
	ck_assert_int_gt(dprintf(daemon_end, "success\n"), 0);
	ck_assert_int_eq(update(60999), DONE);
	ck_assert_str_eq(received(), "");
	fields_clear(&fields);
	page_link_close(&page);
	close(daemon_end);
}
END_TEST

void add_page_link_tests(TCase *tests)
{
	tcase_add_test(tests, a_page_that_never_changes_sends_a_noop_every_30_seconds);
	tcase_add_test(tests, a_noop_that_is_not_answered_means_that_the_daemon_has_gone);
	tcase_add_test(tests, any_other_command_makes_the_noop_needless);
}
