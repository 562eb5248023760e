#include "tests/unit/unit.h"

/* Lines are `before`, a count from 1, `between`, and the count less one. */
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

START_TEST(each_limit_refuses_by_name)
{
	begin_with_screen("", "");
	RUN("%s", limits[_i].setup);
	for (int n = 1; n <= limits[_i].allowed; n++)
		RUN("%s%d%s%d", limits[_i].before, n, limits[_i].between, n - 1);
	HAS(world_say(world, 0, "%s99999%s%d", limits[_i].before, limits[_i].between,
		      limits[_i].allowed),
	    limits[_i].refusal);
	world_run(world, SECOND);
	HAS(world_say(world, 1, "hello\nscreen_add s"), "success");
}
END_TEST

START_TEST(menus_go_16_deep)
{
	begin_with_screen("", "");
	RUN("menu_add_item \"\" m1 menu");
	for (int n = 1; n < MAX_DEPTH; n++)
		RUN("menu_add_item m%d m%d menu", n, n + 1);
	RUN("menu_add_item m16 leaf action");
	HAS(world_say(world, 0, "menu_add_item m16 deeper menu"), "menus deep (limit 16)");
}
END_TEST

START_TEST(text_is_counted_and_given_back)
{
	int count = 0;

	begin_with_screen("", "");
	while (!strstr(world_say(world, 0, "widget_add s w%d string\nwidget_set s w%d 1 1 %08000d",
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

START_TEST(a_users_text_never_starts_a_line)
{
	begin("", "");
	RUN("hello\nscreen_add a\\nkey\\ Enter");
	world_run(world, SECOND);
	ck_assert_str_eq(world_say(world, 0, "x\\ry"),
			 "listen a key Enter\nhuh? Invalid command \"x y\"\n");
}
END_TEST

void add_limit_tests(TCase *tests)
{
	tcase_add_loop_test(tests, each_limit_refuses_by_name, 0, COUNT(limits));
	tcase_add_test(tests, menus_go_16_deep);
	tcase_add_test(tests, text_is_counted_and_given_back);
	tcase_add_test(tests, a_users_text_never_starts_a_line);
}
