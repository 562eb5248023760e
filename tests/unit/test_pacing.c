/* The pacing rules of scene/pacing/pacer.h: when a change may reach the panel. */
#include "scene/pacing/delivery.h"
#include "tests/unit/unit.h"

#define ROWS 4
#define WIDTH 8
#define RESPONSE (150 * MS)

/* The last value that the client sent for one row, and the last that the panel showed. */
struct row {
	int sent, shown;
	nanos unshown_since, changed_at;
};

static int number_in_row(int y)
{
	const char *text = world_rows(world) + (size_t)y * (WIDTH + 1);

	/* Each value is written twice, so a mix of two shows as a mismatch. */
	ck_assert_msg(!strncmp(text, text + WIDTH / 2, WIDTH / 2), "a mix of values: %s", text);
	return (int)(strtol(text, NULL, 10) % 10000);
}

static void check_rows(struct row *rows)
{
	for (int y = 0; y < ROWS; y++) {
		struct row *row = &rows[y];
		int shown = number_in_row(y);

		if (shown != row->shown) {
			ck_assert_int_eq(shown, row->sent);
			ck_assert_int_ge(world->now - row->changed_at, RESPONSE);
			ck_assert_int_ge(world->now - row->unshown_since, BATCH_TIME / 2);
			*row = (struct row){ shown, shown, NEVER, world->now };
		}
		/* A row's delay depends only on its own changes, however busy the others are. */
		if (row->unshown_since != NEVER)
			ck_assert_int_le(world->now, later(row->unshown_since + 2 * BATCH_TIME,
							   row->changed_at + RESPONSE));
	}
}

START_TEST(random_updates_obey_the_pacing_rules)
{
	static const nanos pauses[] = { 0, 100 * MICROSECOND, 3 * MS, 40 * MS, 400 * MS };
	struct row rows[ROWS];
	uint64_t seed = (uint64_t)_i;

	begin_with_screen("", "Size=8x4");
	for (int y = 0; y < ROWS; y++) {
		RUN("widget_add s r%d string", y);
		rows[y] = (struct row){ 0, 0, NEVER, LONG_AGO };
	}
	for (int value = 1; value < 2000; value++) {
		int y = random_below(&seed, 2) ? 0 : random_below(&seed, ROWS);
		nanos limit = world->now + pauses[random_below(&seed, 2 + _i % 4)] *
						   random_below(&seed, 100) / 50;

		/*
		 * Some clients delete and re-add the widget for every value. That must not bypass
		 * the pacing.
		 */
		if (!random_below(&seed, 5))
			RUN("widget_del s r%d\nwidget_add s r%d string", y, y);
		RUN("widget_set s r%d 1 %d %04d%04d", y, y + 1, value, value);
		rows[y].sent = value;
		rows[y].unshown_since = earlier(rows[y].unshown_since, world->now);
		while (world_step(world, limit))
			check_rows(rows);
		check_rows(rows);
	}
	while (world_step(world, world->now + SECOND))
		check_rows(rows);
	for (int y = 0; y < ROWS; y++)
		ck_assert_int_eq(rows[y].shown, rows[y].sent);
}
END_TEST

START_TEST(a_change_to_an_idle_widget_is_shown_after_the_batch_time)
{
	begin_with_screen("", "Size=8x1");
	RUN("widget_add s w string\nwidget_set s w 1 1 new");
	world_run(world, BATCH_TIME - 1);
	ck_assert_str_eq(world_rows(world), "        |");
	world_run(world, 1);
	ck_assert_str_eq(world_rows(world), "new     |");
}
END_TEST

START_TEST(restoring_the_old_value_cancels_the_redraw)
{
	begin_with_screen("", "Size=8x1");
	RUN("widget_add s w scroller\nwidget_set s w 1 1 8 1 m 1 text");
	world_run(world, SECOND);
	RUN("widget_set s w 1 1 8 1 m 1 \"\"");
	world_run(world, MS / 2);
	RUN("widget_set s w 1 1 8 1 m 1 text");
	ck_assert_int_eq(hub_due(world->hub), NEVER);
	RUN("widget_set s w 1 1 8 1 m 1 \"\"\nscreen_set s -name n\nwidget_set s w 1 1 8 1 m 1 "
	    "text");
	world_run(world, 10 * MS);
	ck_assert_str_eq(world_rows(world), "text    |");
	RUN("widget_set s w 1 1 8 1 m 1 next");
	world_run(world, BATCH_TIME);
	ck_assert_str_eq(world_rows(world), "next    |");
}
END_TEST

START_TEST(a_new_screen_is_never_seen_half_built)
{
	begin("", "Size=8x1");
	RUN("hello\nscreen_add s");
	for (int x = 1; x <= 8; x++) {
		world_run(world, 8 * MS);
		ck_assert_str_eq(world_rows(world), "        |");
		RUN("widget_add s w%d string\nwidget_set s w%d %d 1 x", x, x, x);
	}
	world_run(world, 2 * CLIENT_PAUSE);
	ck_assert_str_eq(world_rows(world), "xxxxxxxx|");
}
END_TEST

START_TEST(a_client_that_never_pauses_still_gets_its_screen)
{
	begin("", "Size=8x1");
	RUN("hello\nscreen_add s\nwidget_add s w string\nwidget_set s w 1 1 up");
	for (int i = 0; i < MAX_BUILD_TIME / MS; i++) {
		RUN("noop");
		world_run(world, MS);
	}
	ck_assert_str_eq(world_rows(world), "up      |");
}
END_TEST

/*
 * Calls action every 5 ms, and returns the shortest time between two changes of the rows. Adds the
 * number of changes to *changes.
 */
static nanos min_gap(void (*action)(int round), int *changes)
{
	nanos min = NEVER, changed_at = LONG_AGO;
	char last[64] = "";

	for (int round = 0; round < 1000; round++) {
		action(round);
		for (nanos end = world->now + 5 * MS; world_step(world, end);) {
			if (!strcmp(last, world_rows(world)))
				continue;
			if (*last) {
				min = earlier(min, world->now - changed_at);
				changed_at = world->now;
			} else {
				min = NEVER;
				changed_at = LONG_AGO;
			}
			snprintf(last, sizeof(last), "%.60s", world_rows(world));
			++*changes;
		}
	}
	return min;
}

static void replace_screen(int round)
{
	if (round % 8 == 0)
		RUN("screen_del s\nscreen_add s\nwidget_add s w string\nwidget_set s w 1 1 %d",
		    round);
}

static void flip_messages(int round)
{
	RUN("show -id m%d -priority alert %d\nhide -id m%d", round % 2, round, 1 - round % 2);
}

static void change_scroller_text(int round)
{
	RUN("%swidget_set s w 1 1 8 1 m 1 abcdefghij%d", round ? "" : "widget_add s w scroller\n",
	    round / 47);
}

START_TEST(switches_and_animations_are_paced_too)
{
	static void (*const actions[])(int round) = { replace_screen, flip_messages,
						      change_scroller_text };
	int changes = 0;

	begin_with_screen("", "Size=8x1");
	ck_assert_int_ge(min_gap(actions[_i], &changes), RESPONSE);
	ck_assert_int_ge(changes, 25);
}
END_TEST

START_TEST(a_switch_that_changed_no_cell_does_not_delay_the_next)
{
	begin("", "Size=4x1");
	RUN("show -id blank -- ");
	world_run(world, 30 * MS);
	RUN("show -priority alert text");
	world_run(world, 30 * MS);
	ck_assert_str_eq(world_rows(world), "text|");
}
END_TEST

START_TEST(nothing_shows_between_a_screen_and_its_replacement)
{
	static const char *const steps[] = { "screen_del s", "screen_add s",
					     "widget_add s w string", "widget_set s w 1 1 new",
					     "" };

	begin_with_screen("", "Size=4x1");
	RUN("widget_add s w string\nwidget_set s w 1 1 old");
	ASSERT_SHOWS("old |");
	for (int i = 0; i < COUNT(steps); i++) {
		RUN("%s", steps[i]);
		for (nanos end = world->now + (*steps[i] ? 5 : 30) * MS; world_step(world, end);)
			ck_assert_str_ne(world_rows(world), "    |");
	}
	ck_assert_str_eq(world_rows(world), "new |");
}
END_TEST

START_TEST(a_late_wakeup_skips_no_position)
{
	begin_with_screen("", "Size=8x1");
	RUN("widget_add s w scroller\nwidget_set s w 1 1 1 1 m 1 abcdefghijklmnopqrstuvwxyz");
	world_run(world, SECOND);
	int before = world_rows(world)[0] - 'a';

	world->now += SECOND;
	world_step(world, world->now);
	ck_assert_int_eq(world_rows(world)[0] - 'a', (before + 1) % 26);
}
END_TEST

START_TEST(response_time_0_turns_pacing_off)
{
	begin_with_screen("", "Size=8x1\nResponseTime=0");
	RUN("widget_add s w string");
	for (int i = 0; i < 5; i++) {
		RUN("widget_set s w 1 1 %d", i);
		world_run(world, BATCH_TIME);
		ck_assert_int_eq(world_rows(world)[0], '0' + i);
	}
}
END_TEST

START_TEST(a_slow_mirror_does_not_delay_the_other_display)
{
	begin_with_screen(
		"Driver=slow\n[slow]\nModule=ASI-E-82AS\nConnectionType=sim\nResponseTime=900",
		"Size=8x1");
	RUN("widget_add s w string\nwidget_set s w 1 1 1");
	ASSERT_SHOWS("1       |");
	RUN("widget_set s w 1 1 2");
	ASSERT_SHOWS("2       |");
	ck_assert_int_eq(world->hub->displays[1]->picture.tiles[0].rom, '1');
	world_run(world, SECOND);
	ck_assert_int_eq(world->hub->displays[1]->picture.tiles[0].rom, '2');
}
END_TEST

START_TEST(costly_drawing_leaves_time_for_clients)
{
	begin_with_screen("", "Size=4x1");
	hub_throttle(world->hub, world->now, 10 * MS);
	RUN("widget_add s w string\nwidget_set s w 1 1 late");
	ck_assert_int_eq(hub_due(world->hub), world->now + 40 * MS);
	ASSERT_SHOWS("late|");
	ck_assert_int_eq(hub_due(world->hub), NEVER);
}
END_TEST

START_TEST(an_idle_scene_causes_no_wakeups)
{
	begin_with_screen("", "");
	RUN("widget_add s w scroller\nwidget_set s w 1 1 20 1 h 1 short\nshow -priority background "
	    "behind");
	world_run(world, SECOND);
	world->wakeups = 0;
	world_run(world, 3600 * SECOND);
	ck_assert_int_eq(world->wakeups, 0);
}
END_TEST

START_TEST(a_widget_over_just_changed_cells_waits_as_a_whole_and_delays_no_other)
{
	begin_with_screen("", "Size=8x1");
	RUN("widget_add s a string\nwidget_add s b string\nwidget_add s c string\nwidget_set s a 1 "
	    "1 aa");
	world_run(world, 50 * MS);
	RUN("widget_set s b 2 1 bbb\nwidget_set s c 8 1 c");
	world_run(world, RESPONSE - 50 * MS);
	ck_assert_str_eq(world_rows(world), "aa     c|");
	world_run(world, BATCH_TIME);
	ck_assert_str_eq(world_rows(world), "abbb   c|");
}
END_TEST

START_TEST(rotation_skips_no_screen_when_pacing_delays_the_switches)
{
	int last = 0, switches = 0;

	begin("", "Size=8x1");
	RUN("hello");
	/* The scroller keeps changing cells, which delays each switch of screens. */
	for (int n = 1; n <= 3; n++)
		RUN("screen_add %d\nscreen_set %d -duration 1\nwidget_add %d n string\nwidget_set "
		    "%d n 1 1 %d\n"
		    "widget_add %d m scroller\nwidget_set %d m 2 1 8 1 m 1 abcdefghijk",
		    n, n, n, n, n, n, n);
	for (nanos end = world->now + 60 * SECOND; world_step(world, end);) {
		int shown = world_rows(world)[0] - '0';

		if (shown < 1 || shown == last)
			continue;
		ck_assert(!last || shown == last % 3 + 1);
		last = shown;
		switches++;
	}
	ck_assert_int_gt(switches, 150);
}
END_TEST

void add_pacing_tests(TCase *tests)
{
	tcase_add_test(tests,
		       a_widget_over_just_changed_cells_waits_as_a_whole_and_delays_no_other);
	tcase_add_test(tests, rotation_skips_no_screen_when_pacing_delays_the_switches);
	tcase_add_loop_test(tests, random_updates_obey_the_pacing_rules, 0, 12);
	tcase_add_test(tests, a_change_to_an_idle_widget_is_shown_after_the_batch_time);
	tcase_add_test(tests, restoring_the_old_value_cancels_the_redraw);
	tcase_add_test(tests, a_new_screen_is_never_seen_half_built);
	tcase_add_test(tests, a_client_that_never_pauses_still_gets_its_screen);
	tcase_add_loop_test(tests, switches_and_animations_are_paced_too, 0, 3);
	tcase_add_test(tests, a_switch_that_changed_no_cell_does_not_delay_the_next);
	tcase_add_test(tests, nothing_shows_between_a_screen_and_its_replacement);
	tcase_add_test(tests, a_late_wakeup_skips_no_position);
	tcase_add_test(tests, response_time_0_turns_pacing_off);
	tcase_add_test(tests, a_slow_mirror_does_not_delay_the_other_display);
	tcase_add_test(tests, costly_drawing_leaves_time_for_clients);
	tcase_add_test(tests, an_idle_scene_causes_no_wakeups);
}
