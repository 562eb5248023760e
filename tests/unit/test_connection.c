/* Connections over real sockets, on a simulated clock. */
#include "hub/shared_status.h"
#include "net/liveness.h"
#include "net/readers.h"
#include "tests/unit/unit.h"

#include <netinet/tcp.h>
#include <unistd.h>

#define SNAPSHOTS 6000 /* enough for the replies to overflow the socket buffers */

static const int families[] = { AF_INET, AF_UNIX };

static void send_text(int fd, const char *text)
{
	ck_assert_int_eq(write(fd, text, strlen(text)), strlen(text));
}

static int connect_and_flood(int family)
{
	int fd = loop_connect(loop, family, true);
	char *lines = alloc_zeroed(SNAPSHOTS * strlen("snapshot\n") + 1), *end = lines;

	for (int i = 0; i < SNAPSHOTS; i++)
		end = stpcpy(end, "snapshot\n");
	send_text(fd, lines);
	send_text(fd, "show end\n");
	free(lines);
	return fd;
}

/* Reads at most size bytes, and returns the number of line feeds among them. */
static int read_lines(int fd, size_t size)
{
	static char bytes[1 << 18];
	ssize_t count = read(fd, bytes, size < sizeof(bytes) ? size : sizeof(bytes));
	int lines = 0;

	for (ssize_t i = 0; i < count; i++)
		if (bytes[i] == '\n')
			lines++;
	return lines;
}

/* The last command of the flood is the only one that creates a message. */
static bool flood_has_ended(void)
{
	return hub_totals(world->hub).messages;
}

START_TEST(a_slow_reader_loses_no_reply)
{
	begin_with_loop("", "Module=ASI-B-24012BS");
	int fd = connect_and_flood(families[_i]), lines = 0;

	/* 10 kB a second for two minutes, and then the rest at once. */
	for (int tenth = 0; tenth < 1200; tenth++) {
		loop_run(loop, 100 * MS, 1);
		lines += read_lines(fd, 1000);
	}
	ck_assert_msg(!flood_has_ended(), "the socket never filled");
	while (lines <= SNAPSHOTS && !world->hub->dropped_lines) {
		loop_run(loop, 0, 1);
		lines += read_lines(fd, SIZE_MAX);
	}
	ck_assert_uint_eq(world->hub->dropped_lines, 0);
	close(fd);
}
END_TEST

START_TEST(a_client_that_never_reads_is_paused_and_then_loses_replies)
{
	begin_with_loop("", "Module=ASI-B-24012BS");
	int fd = connect_and_flood(families[_i]);

	loop_run(loop, SECOND, 10);
	ck_assert(!flood_has_ended() && !world->hub->dropped_lines);
	loop_run(loop, 70 * SECOND, 70);
	ck_assert(flood_has_ended() && world->hub->dropped_lines);
	ck_assert_int_lt(world->hub->budgets.replies.used, 100000);
	close(fd);
	loop_run(loop, SECOND, 10);
	ck_assert_int_eq(world->hub->connections + world->hub->budgets.replies.used, 0);
}
END_TEST

START_TEST(unread_replies_share_a_budget_that_is_later_released)
{
	int fds[150];

	begin_with_loop("", "Module=ASI-B-24012BS");
	for (int i = 0; i < COUNT(fds); i++) {
		fds[i] = loop_connect(loop, AF_UNIX, true);
		for (int line = 0; line < 30; line++)
			send_text(fds[i], "snapshot\n");
	}
	loop_run(loop, SECOND, 10);
	ck_assert_int_ge(world->hub->budgets.replies.used, 4 * MIB);
	ck_assert_int_le(world->hub->budgets.replies.used, 4 * MIB + COUNT(fds) * 16384);

	RUN("hello");
	for (int i = 0; i < MAX_SCREENS; i++)
		RUN("screen_add %0100d", i);
	ASSERT_CONTAINS(world_send(world, 0, "status"), "limit 4 MiB");
	RUN("snapshot");
	loop_run(loop, 40 * SECOND, 40);
	RUN("status");
	ck_assert_int_eq(world->hub->connections, COUNT(fds));
	for (int i = 0; i < COUNT(fds); i++)
		close(fds[i]);
}
END_TEST

/* Makes a status of some 150 kB. */
static void show_many_messages(void)
{
	for (int i = 0; i < MAX_MESSAGES; i++)
		RUN("show -id m%d %0500d", i, i);
	world_run(world, 10 * MS);
}

static struct shared_report *status_now(void)
{
	return shared_status_get(world->hub, hub_this_moment(world->hub));
}

START_TEST(a_status_is_built_again_only_after_a_change_or_a_tenth_of_a_second)
{
	begin("", "");
	show_many_messages();
	nanos first = status_now()->built.time;

	world->now += 99 * MS;
	RUN("snapshot\nhistory\nhelp");
	ck_assert_int_eq(status_now()->built.time, first);
	world->now += MS;
	ck_assert_int_eq(status_now()->built.time, world->now);

	struct hub_moment before_the_change = hub_this_moment(world->hub);

	world->now += MS;
	RUN("hello");
	ck_assert_int_lt(shared_status_get(world->hub, before_the_change)->built.time, world->now);
	ASSERT_CONTAINS(world_send(world, 0, "status"), "\"clients\":[{");
	world_reconnect(world, 0);
	ASSERT_CONTAINS(world_send(world, 0, "status"), "\"clients\":[]");
}
END_TEST

START_TEST(clients_that_do_not_read_share_one_status)
{
	int fds[100];

	begin_with_loop("", "");
	show_many_messages();
	for (int i = 0; i < COUNT(fds); i++) {
		fds[i] = loop_connect(loop, AF_UNIX, true);
		send_text(fds[i], "status\nstatus\n");
	}
	do
		loop_run(loop, MS, 1);
	while (!TAILQ_EMPTY(&world->hub->readers.waiting));
	ck_assert_uint_eq(world->hub->refusals, 0);
	ck_assert_uint_lt(world->hub->budgets.replies.used, 3 * world->hub->status->size);

	/* The first one reads after all, and the status that it holds has been replaced. */
	RUN("hide -all\nstatus");
	for (int lines = 0; lines < 2; lines += read_lines(fds[0], SIZE_MAX))
		loop_run(loop, MS, 1);
	for (int i = 0; i < COUNT(fds); i++)
		close(fds[i]);
	while (world->hub->connections)
		loop_run(loop, MS, 1);
	ck_assert_uint_eq(world->hub->budgets.replies.used, 0);
}
END_TEST

START_TEST(a_report_waits_for_its_turn_and_a_sender_does_not)
{
	char replies[2048] = "";

	begin_with_loop("", "");
	int reader = loop_connect(loop, AF_UNIX, true), sender = loop_connect(loop, AF_UNIX, true);

	world->hub->readers.rests_until = world->now + SECOND;
	send_text(reader, "show -id a first\nstatus\nhide -id a\n");
	shutdown(reader, SHUT_WR);
	loop_run(loop, 100 * MS, 10);
	send_text(sender, "show -id b second\n");
	loop_run(loop, 100 * MS, 10);
	ck_assert_int_eq(read_lines(reader, SIZE_MAX), 1);
	ck_assert_str_eq(list_messages("text"), "first|second|");
	loop_run(loop, SECOND, 100);
	ck_assert_int_gt(read(reader, replies, sizeof(replies) - 1), 0);
	ASSERT_CONTAINS(replies, "\"first\"");
	ASSERT_CONTAINS(replies, "}\nsuccess\n");
	close(reader);
	close(sender);
}
END_TEST

/* Records the time of the turn, and claims to have queued 10 MB. */
static size_t note_turn(void *served_at)
{
	*(nanos *)served_at = world->now;
	return 10000000;
}

START_TEST(readers_are_served_in_order_with_a_rest_after_each)
{
	nanos served_at[4] = { 0 };
	struct reader *readers[COUNT(served_at)];

	begin_with_loop("", "");
	for (int i = 0; i < COUNT(readers); i++)
		readers[i] =
			readers_join(loop->base, &world->hub->readers, note_turn, &served_at[i]);
	readers_leave(readers[0]);
	readers_leave(readers[2]);
	while (!TAILQ_EMPTY(&world->hub->readers.waiting))
		loop_run(loop, MS, 1);
	ck_assert(!served_at[0] && served_at[1] && !served_at[2]);
	ck_assert_int_ge(served_at[3] - served_at[1], 39 * MS);
}
END_TEST

START_TEST(an_untrusted_peer_has_ten_seconds_to_send_the_token)
{
	char received[256] = "";

	begin_with_loop("", "");
	int fd = loop_connect(loop, AF_UNIX, false);

	loop_run(loop, 9 * SECOND, 9);
	ck_assert_int_eq(read(fd, received, sizeof(received) - 1), -1);
	loop_run(loop, 5 * SECOND, 5);
	ck_assert_int_gt(read(fd, received, sizeof(received) - 1), 0);
	ASSERT_CONTAINS(received, "no auth TOKEN in time");
	ck_assert_int_eq(world->hub->connections, 0);
	close(fd);
}
END_TEST

START_TEST(a_peer_is_gone_only_if_it_leaves_packets_unanswered)
{
	static const struct {
		struct tcp_info info;
		bool gone;
	} cases[] = {
		{ { .tcpi_last_ack_recv = 101000,
		    .tcpi_retransmits = 8,
		    .tcpi_last_data_sent = 50000 },
		  true },
		{ { .tcpi_last_ack_recv = 240000, .tcpi_probes = 2 }, true },
		/* A short outage. */
		{ { .tcpi_last_ack_recv = 70000,
		    .tcpi_retransmits = 8,
		    .tcpi_last_data_sent = 9000 },
		  false },
		/*
		 * The receive window is closed. The last probe was answered, or is the first
		 * unanswered one.
		 */
		{ { .tcpi_last_ack_recv = 119000 }, false },
		{ { .tcpi_last_ack_recv = 200000, .tcpi_probes = 1 }, false },
		{ { .tcpi_last_ack_recv = 110000,
		    .tcpi_retransmits = 9,
		    .tcpi_last_data_sent = 110001 },
		  false },
	};

	for (int i = 0; i < COUNT(cases); i++)
		ck_assert_msg(liveness_peer_is_gone(&cases[i].info) == cases[i].gone, "case %d", i);
}
END_TEST

/* Each row has two packets, the message, the milliseconds between the packets, and the replies. */
static const struct {
	const char *first, *second, *text;
	int pause_ms, replies;
} packets[] = {
	{ "show 10%\r", "50%\n", "50%|", 90, 1 },  { "show 10%\r\r", "50%\r", "50%|", 90, 1 },
	{ "show 10%\r", "\n", "10%|", 90, 1 },	   { "show 10%\r", "hide\n", "", 90, 2 },
	{ "show 10%\r", "50%\n", "10%|", 110, 2 },
};

START_TEST(a_progress_meters_line_may_come_in_two_packets)
{
	begin_with_loop("", "");
	int fd = loop_connect(loop, AF_UNIX, true);

	/* The second time shows that the wait starts afresh. */
	for (int round = 0; round < 2; round++) {
		send_text(fd, packets[_i].first);
		loop_run(loop, packets[_i].pause_ms * MS, packets[_i].pause_ms);
		send_text(fd, packets[_i].second);
		loop_run(loop, 110 * MS, 110);
		ck_assert_str_eq(list_messages("text"), packets[_i].text);
		ck_assert_int_eq(read_lines(fd, SIZE_MAX), packets[_i].replies);
	}
	send_text(fd, "hide\r");
	loop_run(loop, MS, 2);
	ck_assert_int_eq(read_lines(fd, SIZE_MAX), 1);
	close(fd);
}
END_TEST

void add_connection_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_progress_meters_line_may_come_in_two_packets, 0,
			    COUNT(packets));
	tcase_add_loop_test(tests, a_slow_reader_loses_no_reply, 0, COUNT(families));
	tcase_add_loop_test(tests, a_client_that_never_reads_is_paused_and_then_loses_replies, 0,
			    COUNT(families));
	tcase_add_test(tests, unread_replies_share_a_budget_that_is_later_released);
	tcase_add_test(tests, a_status_is_built_again_only_after_a_change_or_a_tenth_of_a_second);
	tcase_add_test(tests, clients_that_do_not_read_share_one_status);
	tcase_add_test(tests, a_report_waits_for_its_turn_and_a_sender_does_not);
	tcase_add_test(tests, readers_are_served_in_order_with_a_rest_after_each);
	tcase_add_test(tests, an_untrusted_peer_has_ten_seconds_to_send_the_token);
	tcase_add_test(tests, a_peer_is_gone_only_if_it_leaves_packets_unanswered);
}
