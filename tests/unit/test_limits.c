/* The limits on what one client may create, and the memory budgets that all clients share. */
#include "scene/messages/message.h"
#include "tests/unit/unit.h"
#include "web/exchange.h"

#include "proto/json_scan.h"
#include <event2/buffer.h>

#include <malloc.h>

/* The nth command, counting from 1, is made of `before`, n, `between` and n - 1. */
static const struct {
	const char *setup, *before, *between;
	int allowed;
	const char *refusal;
} limits[] = {
	{ "", "screen_add n", "_", MAX_SCREENS - 1, "screens (limit 256)" },
	{ "", "widget_add s w", " string x", MAX_WIDGETS, "widgets (limit 4096)" },
	{ "widget_add s f0 frame", "widget_add s f", " frame -in f", MAX_DEPTH - 1,
	  "frames deep (limit 16)" },
	{ "", "menu_add_item \"\" i", " action ", MAX_MENU_ITEMS, "menu items (limit 1024)" },
	{ "", "client_add_key k", "_", MAX_KEYS, "keys (limit 256)" },
	{ "", "glyph_set g", " 0 0 0 0 0 0 0 0\nnoop ", MAX_GLYPHS, "glyphs (limit 256)" },
	{ "", "show -id m", " ", MAX_MESSAGES, "messages (limit 256)" },
};

START_TEST(exceeding_a_limit_gives_an_error_that_names_it)
{
	begin_with_screen("", "");
	RUN("%s", limits[_i].setup);
	for (int n = 1; n <= limits[_i].allowed; n++)
		RUN("%s%d%s%d", limits[_i].before, n, limits[_i].between, n - 1);
	ASSERT_CONTAINS(world_send(world, 0, "%s99999%s%d", limits[_i].before, limits[_i].between,
				   limits[_i].allowed),
			limits[_i].refusal);
	world_run(world, SECOND);
	ASSERT_CONTAINS(world_send(world, 1, "hello\nscreen_add s"), "success");
}
END_TEST

START_TEST(menus_nest_at_most_16_deep)
{
	begin_with_screen("", "");
	RUN("menu_add_item \"\" m1 menu");
	for (int n = 1; n < MAX_DEPTH; n++)
		RUN("menu_add_item m%d m%d menu", n, n + 1);
	RUN("menu_add_item m16 leaf action");
	ASSERT_CONTAINS(world_send(world, 0, "menu_add_item m16 deeper menu"),
			"menus deep (limit 16)");
}
END_TEST

START_TEST(text_counts_against_the_client_limit_until_it_is_deleted)
{
	int count = 0;

	begin_with_screen("", "");
	while (!strstr(world_send(world, 0, "widget_add s w%d string\nwidget_set s w%d 1 1 %08000d",
				  count, count, 0),
		       "1 MiB"))
		count++;
	ck_assert_int_eq(count, 130);
	RUN("widget_set s w0 1 1 %08000d", 1);
	RUN("screen_set s -name n\nkey_add s K\nclient_add_key J\nmenu_add_item \"\" a alpha A "
	    "-value v -next _quit_");
	RUN("screen_del s\nclient_del_key J\nmenu_del_item a");
	const struct client *client = world->peers[0].session.client;

	ck_assert_int_eq(client->text_bytes, strlen("demo"));
	ck_assert(!client->widget_count && !client->key_count);
}
END_TEST

START_TEST(a_client_at_its_text_limit_can_still_change_its_name)
{
	begin_with_screen("", "");
	RUN("client_set -name %08000d", 1);
	for (int n = 0; !strstr(world_send(world, 0, "screen_add %08000d", n), "1 MiB"); n++)
		ck_assert_int_lt(n, MAX_SCREENS);
	RUN("client_set -name %08000d", 2);
}
END_TEST

START_TEST(line_breaks_from_a_client_are_sent_back_as_spaces)
{
	begin("", "");
	RUN("hello\nscreen_add a\\nkey\\ Enter");
	world_run(world, SECOND);
	ck_assert_str_eq(world_send(world, 0, "x\\ry"),
			 "listen a key Enter\nhuh? Invalid command \"x y\"\n");
}
END_TEST

/* Adds long widgets until one is refused. Returns the refusal. */
static const char *fill_up(int peer)
{
	const char *received = world_send(world, peer, "hello\nscreen_add big");

	for (int n = 0; !strstr(received, "huh?"); n++)
		received = world_send(world, peer,
				      "widget_add big w%d string\nwidget_set big w%d 1 1 %0240d", n,
				      n, 0);
	return received;
}

START_TEST(large_clients_share_a_budget_and_leave_room_for_a_small_one)
{
	begin("", "");
	for (int peer = 3; peer < 6; peer++)
		ASSERT_CONTAINS(fill_up(peer), "limit 4096");
	ASSERT_CONTAINS(fill_up(1), "limit 16 MiB for all clients");
	ASSERT_CONTAINS(fill_up(2), "limit 16 MiB for all clients");
	RUN("hello\nscreen_add s\nscreen_set s -priority alert\nshow room for a message");
	for (int n = 0; n < 30; n++)
		RUN("widget_add s w%d string\nwidget_set s w%d 1 1 %040d", n, n, n);
	ck_assert_str_eq(world_send(world, 1, "widget_set big w0 1 1 %0240d", 1), "success\n");
	world_reconnect(world, 3);
	ck_assert_str_eq(world_send(world, 1, "widget_set big w0 1 1 %08000d", 1), "success\n");
	for (int peer = 0; peer < WORLD_PEERS; peer++)
		world_reconnect(world, peer);
	ck_assert_int_eq(world->hub->budgets.clients.used, 0);
}
END_TEST

START_TEST(long_messages_share_a_budget_and_leave_room_for_short_ones)
{
	int count = 0;

	begin("", "");
	while (!strstr(
		world_send(world, 0, "show -id m%d -row %d %08000d", count / 4, count % 4 + 1, 0),
		"limit 2 MiB"))
		count++;
	ck_assert_int_eq(count, 2 * MIB / (8000 - 256));
	RUN("show -id short %0256d\nshow -id m0 -row 1 %08000d\nshow -id m1 %08000d", 0, 1, 1);
	/* The widgets belong to the display, for the one message that it shows. */
	world_run(world, 3600 * SECOND);
	const struct message *message;

	TAILQ_FOREACH(message, &world->hub->scenes[0]->messages.list, link)
		ck_assert_int_eq(message->screen->widgets.count, 0);
	for (int n = 0; n <= count / 4; n++)
		RUN("hide -id m%d", n);
	ck_assert_int_eq(world->hub->budgets.messages.used, 0);
}
END_TEST

/* The estimate rests on json-c's internals. Only glibc's own malloc can be asked for the truth. */
START_TEST(json_takes_no_more_memory_than_is_estimated)
{
	static const char *const items[] = { "{}", "[]", "1", "\"a\"", "{\"a\":1.5}", "[[1]]" };
	char *text = alloc_zeroed(20000), *end = stpcpy(text, "[0");
	size_t estimate;

	for (int n = 0; n < 1000; n++)
		end = stpcpy(stpcpy(end, ","), items[_i]);
	stpcpy(end, "]");
	ck_assert_ptr_eq(json_skip_value(text, &estimate), end + 1);
#if defined(__GLIBC__) && __GLIBC_MINOR__ >= 33
	size_t before = mallinfo2().uordblks;
	struct json_object *parsed = json_tokener_parse(text);

	ck_assert_int_le((long)(mallinfo2().uordblks - before), (long)estimate);
	json_object_put(parsed);
#endif
	free(text);
}
END_TEST

/*
 * Prometheus's text format has escapes for a backslash, a quote and a line feed, and must be UTF-8.
 */
static const char *const labels[][2] = {
	{ "front-2 é", "front-2 é" },
	{ "a\"} 1\nforged{b=\"", "a\\\"} 1\\nforged{b=\\\"" },
	{ "c:\\new\\", "c:\\\\new\\\\" },
	{ "caf\xe9\r", "café " },
};

START_TEST(a_metrics_label_stays_text)
{
	struct evbuffer *out = evbuffer_new();

	metrics_put_label(out, labels[_i][0]);
	evbuffer_add(out, "", 1);
	ck_assert_str_eq((char *)evbuffer_pullup(out, -1), labels[_i][1]);
	evbuffer_free(out);
}
END_TEST

void add_limit_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_metrics_label_stays_text, 0, COUNT(labels));
	tcase_add_loop_test(tests, json_takes_no_more_memory_than_is_estimated, 0, 6);
	tcase_add_test(tests, large_clients_share_a_budget_and_leave_room_for_a_small_one);
	tcase_add_test(tests, long_messages_share_a_budget_and_leave_room_for_short_ones);
	tcase_add_loop_test(tests, exceeding_a_limit_gives_an_error_that_names_it, 0,
			    COUNT(limits));
	tcase_add_test(tests, menus_nest_at_most_16_deep);
	tcase_add_test(tests, text_counts_against_the_client_limit_until_it_is_deleted);
	tcase_add_test(tests, a_client_at_its_text_limit_can_still_change_its_name);
	tcase_add_test(tests, line_breaks_from_a_client_are_sent_back_as_spaces);
}
