/* Saving the state, and restoring it from every format. */
#include "state/ageing.h"
#include "state/store.h"
#include "tests/unit/unit.h"
#include "util/file.h"

#include <unistd.h>

#define TWO_DISPLAYS "Driver=rear\n[rear]\nController=hd44780\nConnectionType=sim\nListenPort=1"

static const struct state_timestamp saved = { "boot", 100 * SECOND, 5000 * SECOND };

static int restore(const char *state, const struct state_timestamp *now, struct failure *failure)
{
	begin("", "Size=10x4");
	return world_restore(world, state, strlen(state), now, failure);
}

START_TEST(saved_state_keeps_messages_and_their_remaining_ttl)
{
	/*
	 * Both are four seconds after the save. Within one boot, a jump of the wall clock is
	 * ignored. After a reboot, only the wall clock can tell how much time has passed.
	 */
	static const struct state_timestamp restore_times[] = {
		{ "boot", 104 * SECOND, 9000 * SECOND }, { "next", SECOND, 5004 * SECOND }
	};
	struct failure failure;

	begin("", "Size=10x4");
	RUN("show K\xfc"
	    "che text hidden\nhide -row 2\nshow -row 3 -ttl 3 göne\nshow -row 4 -graph 1 -ttl 5 "
	    "x\nshow -row 4 -graph 7 -ttl 5 x");
	char *state = world_state(world, &saved);

	RUN("hide");
	ck_assert_int_eq(restore(state, &restore_times[_i], &failure), 0);
	free(state);
	ASSERT_SHOWS("Küche text|          |          |x       ▂█|");
	world_run(world, 800 * MS);
	ASSERT_SHOWS("Küche text|          |          |          |");
}
END_TEST

/* Closing the store saves only what differs, so there is a file only if the message was saved. */
START_TEST(a_change_after_a_quiet_time_is_saved_at_once)
{
	char folder[] = "/tmp/lcdmux-XXXXXX", path[64];

	ck_assert_ptr_nonnull(mkdtemp(folder));
	snprintf(path, sizeof(path), "%s/state", folder);
	begin_with_loop("", "");
	snprintf(world->config->state_file, sizeof(world->config->state_file), "%s", path);
	struct store *store = store_open(loop->base, world->hub);

	RUN("show Rebooting");
	loop_run(loop, 20 * MS, 2);
	RUN("hide");
	store_close(store, world->now + 60 * SECOND);
	bool was_saved = !unlink(path);

	rmdir(folder);
	ck_assert(was_saved);
}
END_TEST

START_TEST(a_state_file_in_format_1_is_restored)
{
	struct failure failure;
	size_t size;
	char *state = file_read(TESTS_DIR "/fuzz/seeds/state/state-1", 65536, &size);

	ck_assert_int_eq(restore(state, &saved, &failure), 0);
	free(state);
	ASSERT_SHOWS("Küche    !|CPU ███   |          |load    ▁█|");
	ASSERT_CONTAINS(world_send(world, 0, "status"), "\"id\":\"logo\"");
}
END_TEST

START_TEST(a_saved_row_beyond_the_display_is_kept_unseen_and_can_be_hidden)
{
	begin("", "Size=10x4");
	RUN("show -row 4 -priority alert -bar 3 -min 2 -max 4 low\nshow -id other seen");
	char *state = world_state(world, &saved);

	restart("", "Size=4x2");
	char *again = world_state(world, &saved);

	ck_assert_str_eq(again, state);
	ASSERT_SHOWS("seen|    |");
	RUN("hide -row 4");
	ck_assert_ptr_null(strstr(world_send(world, 0, "status"), "low"));
	free(state);
	free(again);
}
END_TEST

#define HEAD "{\"format\":3,\"time\":5000,\"messages\":["
#define MESSAGE(part, rest) \
	"{\"id\":\"a\",\"display\":\"hd44780\",\"cleared_rows\":0,\"parts\":[{\"row\":0,\"text\":" \
	"\"x\",\"gauge\":\"none\",\"samples\":[]," part "}]" rest "}"
#define INCIDENT(claims) \
	",\"incident\":{\"kind\":\"notice\",\"severity\":\"info\",\"claims\":[" claims "]}"

START_TEST(a_file_may_have_been_through_an_editor)
{
	static const char state[] = "\xef\xbb\xbf{\r\n \"messages\" : [\n" MESSAGE(
		"\"text\":\"]\\\\\\\"}\\\\\"",
		INCIDENT("{}")) " ] , "
				"\"unknown\": {\"a\": [1]}, \"null\": null, \"time\": 5000, "
				"\"format\": 3\n}\n";
	struct failure failure;

	ck_assert_int_eq(restore(state, &saved, &failure), 0);
	ck_assert_str_eq(list_messages("text severity"), "]\\\"}\\ info|");
}
END_TEST

static const char *const damaged[][2] = {
	{ "{\"format\":1,\"mess", "not valid JSON" },
	{ "[]", "not a JSON object" },
	{ "{}", "not a state file" },
	{ "{\"format\":3,\"messages\":[]}", "not a state file" },
	{ "{\"format\":3,\"time\":1,\"messages\":7}", "not a state file" },
	{ "{\"time\":1,\"messages\":[]}", "not a state file" },
	{ HEAD "]} x", "not valid JSON" },
	{ HEAD "}", "not valid JSON" },
	{ "{7:1}", "not valid JSON" },
	{ HEAD "],\"lights\":[{\"display\":\"d\",\"light\":\"dim\"}]}", "light 1" },
	{ HEAD "],\"groups\":[{\"display\":\"d\",\"missing\":1}]}", "group 1" },
	{ HEAD "],\"history\":[null]}", "event 1" },
	{ HEAD MESSAGE("\"text\":{\"hex\":\"4x\"}", "") "]}", "message 1" },
	{ HEAD MESSAGE("\"row\":17", "") "]}", "message 1" },
	{ HEAD MESSAGE("\"size\":5", "") "]}", "message 1" },
	{ HEAD MESSAGE("\"ttl\":-1", "") "]}", "message 1" },
	{ HEAD MESSAGE("\"min\":\"1\"", "") "]}", "message 1" },
	{ HEAD MESSAGE("\"acknowledged\":1", "") "]}", "message 1" },
	{ HEAD MESSAGE("\"samples\":[1e101]", "") "]}", "message 1" },
	{ HEAD MESSAGE("\"gauge\":\"image\",\"text\":\"ff\",\"width\":8,\"height\":2", "") "]}",
	  "message 1" },
	{ HEAD MESSAGE("\"row\":0", INCIDENT("")) "]}", "message 1" },
	{ HEAD MESSAGE("\"row\":0", INCIDENT("{},{},{},{},{},{},{},{},{}")) "]}", "message 1" },
	{ HEAD MESSAGE("\"row\":0", INCIDENT("{\"sender\":1}")) "]}", "message 1" },
	{ "{\"format\":6}", "newer" },
	{ "{\"format\":1,\"time\":1,\"messages\":[{\"id\":\"a\",\"display\":\"\",\"cleared_rows\":"
	  "0,\"parts\":"
	  "[{\"row\":0,\"text\":\"x\",\"gauge\":\"none\",\"samples\":[]}]},7]}",
	  "message 2" },
};

START_TEST(damaged_state_restores_no_message)
{
	struct failure failure;

	ck_assert_int_eq(restore(damaged[_i][0], &saved, &failure), -1);
	ASSERT_CONTAINS(failure.text, damaged[_i][1]);
	ASSERT_CONTAINS(world_send(world, 0, "status"), "\"messages\":[]");
}
END_TEST

/*
 * The file was written by commit 84857cd. test_monitors.py compares it with that daemon's status.
 */
START_TEST(what_format_2_saved_can_be_repeated_and_ended_by_its_senders)
{
	static const struct state_timestamp now = { "410079d9-956d-4e48-ba42-76d0d455341a",
						    943541 * MS };
	struct failure failure;
	size_t size;
	char *state = file_read(TESTS_DIR "/states/2.json", 65536, &size);

	ck_assert_int_eq(restore(state, &now, &failure), 0);
	free(state);
	restart("", "Size=10x4");
	ck_assert_str_eq(list_messages("severity"),
			 "critical|warning|warning|error|critical|info|critical|-|-|");
	ASSERT_CONTAINS(list_messages("age ttl"), "100.000 4899.328|100.000 -|100.000 6899.339|");
	assert_alert_counts(14, 3, 7);
	POST(NULL, "{\"groupKey\":\"{}:{}\",\"truncatedAlerts\":0,\"externalURL\":\"x\",\"alerts\":"
		   "[{\"status\":\"firing\","
		   "\"fingerprint\":\"00000000000000a1\",\"labels\":{\"severity\":\"warning\"}}]}");
	POST(NULL, "{\"id\":\"ups\",\"status\":\"up\"}");
	ck_assert_str_eq(
		list_history("event id"),
		"ended alert-00000000000000a2|ended alert-00000000000000a3|ended notify-ups|");
	assert_alert_counts(4, 2, 0);
	POST(NULL, "{\"groupKey\":\"{}:{}\",\"truncatedAlerts\":0,\"externalURL\":\"another\","
		   "\"alerts\":[]}");
	assert_alert_counts(4, 2, 0);
}
END_TEST

START_TEST(every_member_comes_back_as_it_was)
{
	begin("", "Size=10x4");
	RUN("show -id a -row 1 -graph 0.1 -min -1e30 -max 123456789012345678 -height 2 -ttl 9 "
	    "K\xfc\nhide -id a -row 4");
	RUN("show -id b -size 2 -severity error -priority alert \"b\"\nack\nshow -id c -image "
	    "9x1:ff80\nlight off -ttl 1m");
	POST(NULL, "{\"groupKey\":\"g\",\"truncatedAlerts\":2,\"alerts\":[{\"status\":\"firing\","
		   "\"startsAt\":\"1\",\"labels\":{}}]}");
	world_run(world, 2 * SECOND);
	char *state = world_state(world, &saved);

	restart("", "Size=10x4");
	char *again = world_state(world, &saved);

	ck_assert_str_eq(again, state);
	ASSERT_CONTAINS(state, "\"ttl\":7.000,\"min\":-1e+30,\"max\":1.2345678901234568e+17,"
			       "\"rows\":2,\"samples\":[0.1]}");
	ASSERT_CONTAINS(state, "{\"kind\":\"script\",\"severity\":\"error\",\"priority\":\"alert\","
			       "\"acknowledged\":true,\"age\":2.000,");
	ASSERT_CONTAINS(state, "\"light\":\"off\",\"ttl\":58.000}");
	ASSERT_CONTAINS(state, "\"outage\":\"");
	ck_assert_str_eq(list_history("event"), "began|acknowledged|began|");
	free(state);
	free(again);
}
END_TEST

START_TEST(what_expires_while_the_daemon_is_stopped_is_in_the_history)
{
	struct failure failure;

	begin("", "");
	POST("{\"ttl\":\"30\"}", "late");
	POST("{\"ttl\":\"20\"}", "early");
	char *state = world_state(world, &saved);

	ck_assert_int_eq(
		restore(state, &(struct state_timestamp){ "boot", 200 * SECOND }, &failure), 0);
	free(state);
	ck_assert_str_eq(list_messages("id"), "");
	ASSERT_CONTAINS(list_history("event text time"),
			"|expired early 921.000|expired late 931.000|");
}
END_TEST

START_TEST(restored_messages_are_not_news)
{
	begin("", "Size=4x1");
	RUN("%s", _i ? "show -id a -priority alert a\nshow -id b -priority alert b\nshow -id c "
		       "-priority alert c"
		     : "show -id a a\nshow -id b b");
	restart("", "Size=4x1");
	world_run(world, SECOND);
	ck_assert_int_eq(*world_rows(world), 'a');
	RUN("hello\nscreen_add s\nscreen_set s -priority background -fallback on");
	world_run(world, 8 * SECOND);
	ck_assert_int_eq(*world_rows(world), _i ? 'c' : ' ');
}
END_TEST

START_TEST(a_displays_own_message_stays_when_another_display_goes)
{
	struct failure failure;

	begin(TWO_DISPLAYS, "");
	RUN("show -display rear back\nshow -display rear -id b moved\nshow front\nlight off "
	    "-display rear");
	char *state = world_state(world, &saved);

	begin(_i ? "" : TWO_DISPLAYS, "");
	ck_assert_int_eq(world_restore(world, state, strlen(state), &saved, &failure), _i);
	ck_assert_str_eq(list_messages("text"), _i ? "front|moved|" : "front|back|moved|");
	free(state);
}
END_TEST

/* Restores `count` messages, each with this part and these other members. */
static int restore_many(int count, const char *part, const char *rest)
{
	struct failure failure;
	char *state;
	size_t size;
	FILE *out = open_memstream(&state, &size);

	fputs(HEAD, out);
	for (int n = 0; n < count; n++)
		fprintf(out, "%s" MESSAGE("%s", ",\"id\":\"m%d\"%s"), n ? "," : "", part, n, rest);
	fputs("]}", out);
	fclose(out);
	int result = restore(state, &saved, &failure);

	free(state);
	return result;
}

START_TEST(the_limits_of_show_apply_to_the_file)
{
	ck_assert_int_eq(restore_many(MAX_MESSAGES + 3, "\"row\":0", ""), 3);
	ck_assert_int_eq(restore_many(MAX_NOTICES + 2, "\"row\":0", INCIDENT("{}")), 2);
	ck_assert_int_eq(restore_many(1, "\"row\":0", ",\"id\":\"a b\""), 1);
	ck_assert_int_eq(restore_many(1, "\"row\":0", ",\"id\":\"\"" INCIDENT("{}")), 1);
	ck_assert_int_eq(restore_many(1, "\"row\":0", ",\"parts\":[]"), 0);
	ck_assert_str_eq(list_messages("id"), "");
}
END_TEST

START_TEST(graphs_give_up_old_values_and_text_comes_back_whole)
{
	static char part[10000];
	int text_size = _i ? 8000 : 6000;

	*part = '\0';
	string_append(part, sizeof(part),
		      "\"row\":16,\"gauge\":\"graph\",\"text\":\"%0*d\",\"samples\":[0", text_size,
		      0);
	for (int n = 1; n < MAX_SAMPLES; n++)
		string_append(part, sizeof(part), ",%d", n);
	string_append(part, sizeof(part), "]");
	int shortened = restore_many(MAX_MESSAGES, part, "");
	const struct content *last =
		message_find(&world->hub->scenes[0]->messages, "m255")->parts[16];

	ck_assert_int_eq(shortened, _i ? MAX_MESSAGES - 72 : 0);
	ck_assert_int_le(world->hub->budgets.messages.used, 2 * MIB + MAX_SAMPLES * sizeof(double));
	ck_assert_int_eq(strlen(last->text), text_size);
	ck_assert_int_eq(last->sample_count, _i ? MAX_COLUMNS : MAX_SAMPLES);
	ck_assert_double_eq(last->samples[last->sample_count - 1], MAX_SAMPLES - 1);
}
END_TEST

#define HOUR (3600 * SECOND)

/* Starts a new world from the old one's state, while the calendar clock shows this date. */
static struct restoration boot(const char *boot_id, nanos date)
{
	struct state_timestamp now = { "", saved.uptime, date };
	char *state = world_state(world, &saved);
	FILE *in = fmemopen(state, strlen(state), "r");
	struct restoration restoration;

	snprintf(now.boot_id, sizeof(now.boot_id), "%s", boot_id);
	begin("", "Backlight=yes");
	world->calendar_offset = date - world->now;
	ck_assert_int_eq(state_restore(world->hub, in, &now, &restoration, &(struct failure){ 0 }),
			 0);
	fclose(in);
	free(state);
	world_run(world, 2 * SECOND);
	return restoration;
}

/* Sets the clock as if it had shown this date at the start, two seconds ago. */
static void set_clock(struct restoration *restoration, nanos date)
{
	struct state_timestamp now = { "", saved.uptime + 2 * SECOND, date + 2 * SECOND };

	world->calendar_offset = now.calendar - world->now;
	hub_note_clock_set(world->hub);
	restoration_age(restoration, world->hub, restoration_correct(restoration, &now));
}

/* Each row has the boot, the hours since the save by the clock at the start, and the result. */
static const struct {
	const char *boot_id;
	int hours;
	const char *messages;
} boots[] = {
	{ "next", 0, "long 10802.000 25198.000|" },
	{ "next", -1, "long 10802.000 25198.000|" },
	{ "next", 2, "long 10802.000 25198.000|" },
	{ "next", 5, "long 10802.000 25198.000|" },
	{ "boot", 0, "short 2.000 3598.000|long 2.000 35998.000|" },
};

START_TEST(what_was_restored_ages_when_the_clock_is_first_set)
{
	begin("", "");
	RUN("show -id short -severity critical -ttl 1h x\nshow -id long -severity error -ttl 10h "
	    "x");
	nanos date = saved.calendar + boots[_i].hours * HOUR;
	struct restoration restoration = boot(boots[_i].boot_id, date);

	set_clock(&restoration, date + 500 * MS);
	set_clock(&restoration, saved.calendar + 3 * HOUR);
	ck_assert_str_eq(list_messages("id age ttl"), boots[_i].messages);
	if (!strstr(boots[_i].messages, "short"))
		ASSERT_CONTAINS(list_history("event time"), "|expired 8600");
	set_clock(&restoration, saved.calendar + 100 * HOUR);
	ck_assert_str_eq(list_messages("id age ttl"), boots[_i].messages);
}
END_TEST

START_TEST(only_what_no_sender_has_renewed_expires_when_the_clock_is_set)
{
	static const char truncated[] = "{\"groupKey\":\"g\",\"truncatedAlerts\":5,\"alerts\":[]}";
	static const char renewed[] = "{\"id\":\"renewed\",\"status\":\"down\"}";

	begin("", "Controller=t6963\nSize=240x128");
	RUN("show -row 1 -ttl 1h old\nshow -row 2 -ttl 1h again\nshow -row 3 lasts\nlight -ttl 1h "
	    "off\nshow -row 16 -ttl 1h last");
	POST(NULL, "{\"id\":\"old\",\"status\":\"down\"}");
	POST(NULL, "a notice");
	POST(NULL, renewed);
	POST(NULL, truncated);
	struct restoration restoration = boot("next", saved.calendar);

	RUN("show -row 2 -ttl 1h again\nshow -id new -ttl 1h new");
	POST(NULL, renewed);
	if (_i) {
		POST(NULL, truncated);
		RUN("light -ttl 1h off");
	}
	set_clock(&restoration, saved.calendar + 72 * HOUR);
	ck_assert_str_eq(list_messages("text age"),
			 "again\nlasts 259202.000|renewed 259202.000|new 0.000|");
	world_run(world, SECOND);
	assert_alert_counts(_i ? 6 : 1, 0, _i ? 5 : 0);
	ASSERT_CONTAINS(world_send(world, 0, "status"),
			_i ? "\"light\":\"off\"" : "\"light\":\"auto\"");
}
END_TEST

void add_state_tests(TCase *tests)
{
	tcase_add_loop_test(tests, what_was_restored_ages_when_the_clock_is_first_set, 0,
			    COUNT(boots));
	tcase_add_loop_test(tests, only_what_no_sender_has_renewed_expires_when_the_clock_is_set, 0,
			    2);
	tcase_add_loop_test(tests, saved_state_keeps_messages_and_their_remaining_ttl, 0, 2);
	tcase_add_test(tests, a_change_after_a_quiet_time_is_saved_at_once);
	tcase_add_test(tests, a_state_file_in_format_1_is_restored);
	tcase_add_loop_test(tests, damaged_state_restores_no_message, 0, COUNT(damaged));
	tcase_add_test(tests, a_saved_row_beyond_the_display_is_kept_unseen_and_can_be_hidden);
	tcase_add_test(tests, a_file_may_have_been_through_an_editor);
	tcase_add_test(tests, what_format_2_saved_can_be_repeated_and_ended_by_its_senders);
	tcase_add_test(tests, every_member_comes_back_as_it_was);
	tcase_add_test(tests, what_expires_while_the_daemon_is_stopped_is_in_the_history);
	tcase_add_loop_test(tests, restored_messages_are_not_news, 0, 2);
	tcase_add_loop_test(tests, a_displays_own_message_stays_when_another_display_goes, 0, 2);
	tcase_add_test(tests, the_limits_of_show_apply_to_the_file);
	tcase_add_loop_test(tests, graphs_give_up_old_values_and_text_comes_back_whole, 0, 2);
}
