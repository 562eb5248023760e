/* The keep-alive and the turns of plain rows. The test is the daemon's end of the socket. */
#include "client/sysinfo/page_link.h"
#include "tests/unit/unit.h"

#include <pthread.h>
#include <sys/socket.h>
#include <sys/un.h>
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

/* Returns what is sent at this time, and answers each line of it. */
static const char *rows_at(long long now_ms)
{
	ck_assert_int_eq(update(now_ms), DONE);
	const char *text = received();

	for (const char *at = text; (at = strchr(at, '\n')); at++)
		ck_assert_int_gt(dprintf(daemon_end, "success\n"), 0);
	return text;
}

/* An event is timed by the real clock, so the update that reads it has an earlier time. */
START_TEST(a_turn_of_plain_rows_starts_with_the_first_sheet_and_gives_it_its_whole_time)
{
	struct machine machine = { .interval_ms = 2000 };
	long long before_ms = clock_ms(CLOCK_MONOTONIC);

	connect_page();
	ck_assert(fields_parse(&fields, (char *[]){ "text:first", "text:second" }, 2, &machine,
			       (char[FIELD_ERROR_SIZE]){ 0 }));
	fields_sample(&fields, &machine);
	page.plain = alloc_zeroed(sizeof(*page.plain));
	*page.plain = (struct plain_rows){ 16, 1, .began_ms = before_ms - 13000 };
	ck_assert_ptr_nonnull(strstr(rows_at(before_ms - 7000), "second"));

	ck_assert_int_gt(dprintf(daemon_end, "%s " PLAIN_SCREEN "\n", _i ? "listen" : "ignore"), 0);
	ck_assert_ptr_nonnull(strstr(rows_at(before_ms - 5000), "first"));
	long long due_ms = page_link_due_ms(&page);

	ck_assert(due_ms >= before_ms + 4000 && due_ms <= clock_ms(CLOCK_MONOTONIC) + 4000);
	ck_assert_str_eq(rows_at(due_ms - 1), "");
	ck_assert_ptr_nonnull(strstr(rows_at(due_ms), "second"));
	fields_clear(&fields);
	page_link_close(&page);
	close(daemon_end);
}
END_TEST

/* Takes no pages, and accepts the screen. */
static void *greet_as_lcdd(void *listener)
{
	daemon_end = accept(*(int *)listener, NULL, NULL);
	dprintf(daemon_end, "connect LCDproc 0.5.9 protocol 0.3 lcd wid 16 hgt 1\nsuccess\nhuh?\n"
			    "success\nsuccess\nhuh?\nhuh?\nnoop complete\n");
	return NULL;
}

START_TEST(plain_rows_count_their_sheets_from_the_connection)
{
	struct sockaddr_un address = { AF_UNIX };
	int listener = socket(AF_UNIX, SOCK_STREAM, 0);
	long long before_ms = clock_ms(CLOCK_MONOTONIC);
	pthread_t server;

	snprintf(address.sun_path, sizeof(address.sun_path), "/tmp/lcdmux-%d.sock", (int)getpid());
	ck_assert(!bind(listener, (struct sockaddr *)&address, sizeof(address)) &&
		  !listen(listener, 1));
	ck_assert(!pthread_create(&server, NULL, greet_as_lcdd, &listener));
	enum outcome outcome =
		page_link_open(&page,
			       &(struct invocation){ .option[OPTION_ADDRESS] = address.sun_path,
						     .timeout_ms = 60000 },
			       "pi", "info", false);

	unlink(address.sun_path);
	ck_assert_int_eq(outcome, DONE);
	ck_assert(page.plain->began_ms >= before_ms &&
		  page.plain->began_ms <= clock_ms(CLOCK_MONOTONIC));
	pthread_join(server, NULL);
	page_link_close(&page);
	close(daemon_end);
	close(listener);
}
END_TEST

void add_page_link_tests(TCase *tests)
{
	tcase_add_test(tests, plain_rows_count_their_sheets_from_the_connection);
	tcase_add_loop_test(
		tests, a_turn_of_plain_rows_starts_with_the_first_sheet_and_gives_it_its_whole_time,
		0, 2);
	tcase_add_test(tests, a_page_that_never_changes_sends_a_noop_every_30_seconds);
	tcase_add_test(tests, a_noop_that_is_not_answered_means_that_the_daemon_has_gone);
	tcase_add_test(tests, any_other_command_makes_the_noop_needless);
}
