/* The limits on pages and values, each from both sides. The second run of a test owns its pages. */
#include "tests/unit/unit.h"

static void begin_as(bool is_owner)
{
	begin("", "");
	if (is_owner)
		RUN("own_pages pi");
}

START_TEST(there_are_64_pages_of_64_values)
{
	begin_as(_i);
	for (int i = 0; i < 64 * 64; i++)
		RUN("set -page p%d -warn 80 -crit 95 -ttl 1h v%d=1%%", i / 64, i % 64);
	ASSERT_REFUSED("Too many pages (limit 64)", "set -page more a=1");
	ASSERT_REFUSED("Too many values on page p0 (limit 64)", "set -page p0 more=1");
	RUN("set -page p0 v63=2\nunset -page p0 v0\nset -page p0 more=1");
	RUN("unset -page p1\nset -page more a=1");
	/* Owners share one limit, and it is not that of the other pages. */
	ck_assert_str_eq(world_send(world, 1, _i ? "set a=1" : "own_pages nas\nset a=1"),
			 _i ? "success\n" : "success\nsuccess\n");
	if (_i)
		ASSERT_CONTAINS(world_send(world, 2, "own_pages nas\nset a=1"), "Too many pages");
}
END_TEST

START_TEST(names_texts_and_options_have_a_longest)
{
	begin_as(_i);
	RUN("set -page %0128d -ok x%0254d %0128d=x%01022d", 1, 2, 3, 4);
	ck_assert_uint_eq(strlen(list_pages("name")), 128 + 1);
	ck_assert_uint_eq(strlen(list_values("label")), 128 + 1);
	ck_assert_uint_eq(strlen(list_values("text")), 1023 + 1);
	ck_assert_uint_eq(strlen(list_messages("text")), 128 + 2 + 128 + 1 + 200 + 1);
	ASSERT_REFUSED("1 to 128 bytes", "set -page %0129d a=1", 1);
	ASSERT_REFUSED("1 to 128 bytes", "set %0129d=1", 1);
	ASSERT_REFUSED("1 to 128 bytes", "set %04000d=1", 1);
	ASSERT_REFUSED("limit 1023 bytes", "set a=x%01023d", 1);
	ASSERT_REFUSED("at most 255 bytes", "set -ok x%0255d a=1", 1);
	RUN("unset -page %0128d %0128dx", 1, 3);
	ck_assert_uint_eq(strlen(list_values("label")), 128 + 1);
	RUN("unset -page %0128d\nset -names a=%0253d b=a a a a a", 1, 1);
	ck_assert_uint_eq(strlen(list_values("text")), 1023 + 1);
}
END_TEST

/* A value is charged for its label and two copies of its text, less 768 bytes. */
START_TEST(long_texts_are_within_a_budget)
{
	const int charge = 3 + 2 * 1023 - 768, limit = (_i ? 2 : 4) << 20;
	const int rest = limit % charge, label = 4 - rest % 2, text = (rest + 768 - label) / 2;

	begin_as(_i);
	for (int i = 0; i < limit / charge; i++)
		RUN("set -page p%d %03d=x%01022d", i / 64, i % 64, 0);
	ASSERT_REFUSED(_i ? "limit 2 MiB" : "limit 4 MiB", "set %0*d=x%0*d", label + 1, 0, text - 1,
		       0);
	RUN("set %0*d=x%0*d", label, 0, text - 1, 0);
	RUN("set ab=x%0382d\nset -page p0 000=y%01022d", 0, 0);
	ASSERT_REFUSED("Too much in values", "set abc=x%0382d", 0);
	ASSERT_REFUSED("Too much in values", "set -graph 1h ab=1");
	RUN("unset -page p0 000\nset -graph 1h ab=1");
}
END_TEST

START_TEST(the_problems_that_owners_leave_behind_are_bounded)
{
	begin_as(true);
	for (int i = 0; i <= MAX_ALERTS_KEPT; i++)
		RUN("set -page p%d -crit 0 v%d=1", i / 64, i % 64);
	world_reconnect(world, 0);
	ck_assert_int_eq(world->hub->scenes[0]->incidents.counts[INCIDENT_VALUE], MAX_ALERTS_KEPT);
}
END_TEST

void add_value_bound_tests(TCase *tests)
{
	tcase_add_loop_test(tests, there_are_64_pages_of_64_values, 0, 2);
	tcase_add_loop_test(tests, names_texts_and_options_have_a_longest, 0, 2);
	tcase_add_loop_test(tests, long_texts_are_within_a_budget, 0, 2);
	tcase_add_test(tests, the_problems_that_owners_leave_behind_are_bounded);
}
