/* The light command, and the hours in which the light is off. */
#include "tests/unit/unit.h"

#define HOUR (3600 * SECOND)

static bool is_lit(void)
{
	world_run(world, 300 * MS);
	return world->hub->displays[0]->picture.backlight;
}

static void set_clock(int month, int day, int hour, int minute)
{
	struct tm utc = { .tm_year = 126,
			  .tm_mon = month - 1,
			  .tm_mday = day,
			  .tm_hour = hour,
			  .tm_min = minute };

	world->calendar_offset = timegm(&utc) * SECOND - world->now;
	hub_note_clock_set(world->hub);
}

START_TEST(off_overrides_clients_but_not_an_alert_or_a_key)
{
	begin_with_screen("", "");
	RUN("light OFF\nbacklight on\nscreen_set s -priority alert");
	ck_assert(!is_lit());
	RUN("show -priority alert fire");
	ck_assert(is_lit());
	RUN("ack");
	ck_assert(!is_lit());
	RUN("press F1");
	world_run(world, 29 * SECOND);
	ck_assert(is_lit());
	world_run(world, SECOND);
	ck_assert(!is_lit());
}
END_TEST

START_TEST(on_a_framebuffer_off_covers_the_alerts_that_are_there_already)
{
	begin("", _i ? "Controller=framebuffer" : "Controller=ssd1306");
	RUN("show -id a -severity warning one\nlight off");
	ck_assert_int_eq(is_lit(), !_i);
	RUN("show -id a -severity warning again");
	ck_assert_int_eq(is_lit(), !_i);
	RUN("show -id a -severity critical worse");
	ck_assert(is_lit());
	RUN("light off\nshow -id b -severity warning new");
	ck_assert(is_lit());
	RUN("hide -id b");
	ck_assert_int_eq(is_lit(), !_i);
	restart("", _i ? "Controller=framebuffer" : "Controller=ssd1306");
	ck_assert(is_lit());
}
END_TEST

START_TEST(on_overrides_the_timeout_until_its_ttl_ends_even_over_a_restart)
{
	begin("", "");
	RUN("light --ttl 9 on");
	restart("", "BacklightTimeout=1");
	world_run(world, 8 * SECOND);
	ck_assert(is_lit());
	world_run(world, SECOND);
	ck_assert(!is_lit());
	ASSERT_CONTAINS(world_send(world, 0, "status"), "\"light\":\"auto\"");
}
END_TEST

START_TEST(a_mirror_follows_unless_a_display_is_named)
{
	begin("Driver=curses", "");
	RUN("light off\nlight auto -display hd44780");
	ck_assert(is_lit() && !world->hub->displays[1]->picture.backlight);
}
END_TEST

/* In Central Europe, where 2026's summer time runs from 29 March to 25 October, at 01:00 UTC. */
static const struct {
	const char *hours;
	int month, day; /* on which to start, at noon UTC */
	int changes[4]; /* in minutes from then: off, on, off, on */
} nights[] = {
	{ "LightOff=22:00-07:00", 1, 10, { 540, 1080, 1980, 2520 } },
	{ "LightOff=22-7", 3, 28, { 540, 1020, 1920, 2460 } },
	{ "LightOff=22:00-07:00", 10, 24, { 480, 1080, 1980, 2520 } },
	{ "LightOff=02:30-24:00", 3, 28, { 0, 660, 780, 2040 } }, /* there is no 02:30 that night */
	{ "LightOff=01:00-02:30", 10, 24, { 660, 750, 780, 810 } }, /* and here there are two */
};

START_TEST(the_hours_follow_midnight_and_summer_time_without_polling)
{
	setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", 1);
	begin("", nights[_i].hours);
	set_clock(nights[_i].month, nights[_i].day, 12, 0);
	nanos start = world->now;

	world->wakeups = 0;
	for (int i = 0; i < 4; i++) {
		nanos change_at = start + 60 * SECOND * nights[_i].changes[i];

		if (change_at > start) {
			world_run(world, change_at - SECOND - world->now);
			ck_assert_int_eq(is_lit(), i % 2 == 0);
			world_run(world, SECOND);
		}
		ck_assert_int_eq(is_lit(), i % 2 == 1);
	}
	ck_assert_int_le(world->wakeups, 8);
}
END_TEST

START_TEST(the_hours_follow_a_clock_that_is_set)
{
	setenv("TZ", "UTC0", 1);
	begin("", "LightOff=22:00-07:00");
	ck_assert(!is_lit()); /* just after midnight in 1970 */
	set_clock(6, 1, 21, 0);
	ck_assert(is_lit());
	world_run(world, HOUR);
	ck_assert(!is_lit());
	RUN("light on");
	ck_assert(is_lit());
}
END_TEST

START_TEST(bad_hours_are_refused)
{
	static const char *const bad[] = { "22:00",    "7-7",	    "25-7",   "22:60-7",
					   "10pm-7am", "2200-0700", "22:0-7", "22-7-9" };
	struct daily_hours hours;

	for (int i = 0; i < COUNT(bad); i++)
		ck_assert_msg(!daily_hours_parse(bad[i], &hours), "%s", bad[i]);
}
END_TEST

void add_light_tests(TCase *tests)
{
	tcase_add_test(tests, off_overrides_clients_but_not_an_alert_or_a_key);
	tcase_add_loop_test(tests, on_a_framebuffer_off_covers_the_alerts_that_are_there_already, 0,
			    2);
	tcase_add_test(tests, on_overrides_the_timeout_until_its_ttl_ends_even_over_a_restart);
	tcase_add_test(tests, a_mirror_follows_unless_a_display_is_named);
	tcase_add_loop_test(tests, the_hours_follow_midnight_and_summer_time_without_polling, 0,
			    COUNT(nights));
	tcase_add_test(tests, the_hours_follow_a_clock_that_is_set);
	tcase_add_test(tests, bad_hours_are_refused);
}
