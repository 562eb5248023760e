/* A week in a panel's life, with every kind of sender at once, under the referee's eye. */
#include "tests/unit/week.h"

#include <time.h>

#define HOUR (3600 * SECOND)
#define WEEK (7 * 24 * HOUR)
#define NIGHT_FROM 1
#define NIGHT_TO 7
#define REPEAT (60 * SECOND)
#define ALERTMANAGER_TTL 200

static const char *const severities[] = { "Emergency", "crit", "high", "WARN", "none" };

nanos now_of(const struct week *week)
{
	return world->now + week->offset;
}

static double seconds_of(const struct week *week)
{
	return (double)now_of(week) / (double)SECOND;
}

int roll(struct week *week, int limit)
{
	return random_below(&week->seed, limit);
}

static void look(struct week *week)
{
	const struct display *display = world->hub->displays[0];
	const struct panel_spec *spec = &display->config->spec;

	for (int i = 0; i < spec->columns * spec->rows; i++)
		week->glass[i] =
			(char)(display->picture.tiles[i].code < 127 ? display->picture.tiles[i].code
								    : '#');
	referee_look(week->referee, seconds_of(week),
		     (struct glass){ week->glass, spec->columns,
				     display->picture.backlight && !display->picture.asleep,
				     !spec->family->graphic });
}

/* Every line starts with the name. Odd numbers take more than 15 s to read on any panel. */
static const char *lines_of(char letter, int number, int value, const char *line_break)
{
	static char text[1024];

	snprintf(text, sizeof(text), "%c%d is %d", letter, number, value);
	for (int line = 0; line < (number % 2 ? 64 : 0); line++)
		string_append(text, sizeof(text), "%s%c%d x", line_break, letter, number);
	return text;
}

/* It lays its own screen out, as lcdctl 1.2.0 does. */
static void connect_status_page(struct week *week)
{
	world_send(
		world, STATUS_PEER,
		"hello\nscreen_add s\nscreen_set s -priority background -fallback on -duration 32\n"
		"widget_add s w string\nwidget_set s w 1 1 {S0 top}");
	referee_connect(week->referee, STATUS_PAGE, 0, 1);
}

static void post(const char *query, const char *body)
{
	const char *error = world_post(world, query, body);

	if (*error)
		ck_abort_msg("%s", error);
}

/* Sends the whole group, in which `resolved` is the index of one that is over, or -1. */
static void send_group(struct week *week, int sender, int resolved)
{
	struct alertmanager *alertmanager = &week->alertmanagers[sender];
	char body[4096] = "", list[4000] = "";

	for (int i = 0; i < 3; i++) {
		int number = 2 * sender + i;

		if (alertmanager->is_firing[i])
			referee_fire(week->referee, number, sender, week->severities[number],
				     ALERTMANAGER_TTL);
		else
			referee_resolve(week->referee, number, sender);
		if (alertmanager->is_firing[i] || i == resolved)
			string_append(list, sizeof(list),
				      "%s{\"status\":\"%s\",\"fingerprint\":\"%d\",\"labels\":{"
				      "\"alertname\":\"P%d top\","
				      "\"severity\":\"%s\"},\"annotations\":{\"summary\":\"%s\"}}",
				      *list ? "," : "", i == resolved ? "resolved" : "firing",
				      number, number, severities[week->severities[number]],
				      lines_of(PROBLEM, number, week->values[number], "\\n"));
	}
	string_append(body, sizeof(body),
		      "{\"groupKey\":\"{}:{}\",\"externalURL\":\"http://"
		      "%d\",\"truncatedAlerts\":0,\"alerts\":[%s]}",
		      sender, list);
	post("{\"ttl\":\"" STRING_OF(ALERTMANAGER_TTL) "\"}", body);
	alertmanager->repeats_at =
		*list && !alertmanager->is_silent ? now_of(week) + REPEAT : NEVER;
}

void pass_time(struct week *week, nanos duration)
{
	for (nanos end = world->now + duration; world->now < end;) {
		nanos limit = end;

		for (int i = 0; i < ALERTMANAGERS; i++) {
			if (week->alertmanagers[i].repeats_at <= now_of(week))
				send_group(week, i, -1);
			if (week->alertmanagers[i].repeats_at != NEVER)
				limit = earlier(limit,
						week->alertmanagers[i].repeats_at - week->offset);
		}
		for (int page = REFEREE_OWNED; page <= REFEREE_SAVED; page++) {
			serve_sensor(week, page);
			if (week->sensors[page].reports_at != NEVER)
				limit = earlier(limit,
						week->sensors[page].reports_at - week->offset);
		}
		world_step(world, limit);
		look(week);
	}
}

/* A problem keeps its severity more often than not, so that acknowledgements last a while. */
static void vary_problem(struct week *week, int number)
{
	if (!roll(week, 3))
		week->severities[number] = roll(week, COUNT(severities));
	week->values[number]++;
}

static void alertmanager_fires(struct week *week)
{
	int sender = roll(week, ALERTMANAGERS), index = roll(week, 3), number = 2 * sender + index;

	week->alertmanagers[sender].is_silent = false;
	week->alertmanagers[sender].is_firing[index] = true;
	vary_problem(week, number);
	send_group(week, sender, -1);
	referee_change_text(week->referee, PROBLEM, number);
}

/* It is resolved, or silenced and so left out. */
static void alertmanager_recovers(struct week *week)
{
	int sender = roll(week, ALERTMANAGERS), index = roll(week, 3);

	week->alertmanagers[sender].is_firing[index] = false;
	send_group(week, sender, roll(week, 2) ? index : -1);
}

static void alertmanager_falls_silent(struct week *week)
{
	struct alertmanager *alertmanager = &week->alertmanagers[roll(week, ALERTMANAGERS)];

	alertmanager->is_silent = true;
	alertmanager->repeats_at = NEVER;
}

static void webhook_reports(struct week *week)
{
	static const char *const statuses[] = { "down", "DOWN", "up", "paused" };
	int number = WEBHOOK_PROBLEM + roll(week, 2), status = roll(week, COUNT(statuses));
	char body[1200], id[32];

	snprintf(id, sizeof(id), "notify-%d", number);
	/* Without the problem, an unknown status would be a notice. */
	if (status == 3 && !strstr(world_send(world, 0, "status"), id))
		return;
	vary_problem(week, number);
	snprintf(body, sizeof(body),
		 "{\"id\":%d,\"status\":\"%s\",\"severity\":\"%s\",\"ttl\":\"20m\",\"title\":\"P%d "
		 "top\",\"message\":\"%s\"}",
		 number, statuses[status], status == 3 ? "" : severities[week->severities[number]],
		 number, lines_of(PROBLEM, number, week->values[number], "\\n"));
	post(NULL, body);
	if (status < 2)
		referee_fire(week->referee, number, 0, week->severities[number], 1200);
	else if (status == 2)
		referee_resolve(week->referee, number, 0);
	referee_change_text(week->referee, PROBLEM, number);
}

static void script_reports(struct week *week)
{
	int number = SCRIPT_PROBLEM + roll(week, 2);
	bool is_over = roll(week, 2);

	vary_problem(week, number);
	RUN("show -id p%d -ttl 0.25h -severity %s P%d top" LINE_BREAK "%s", number,
	    is_over ? "ok" : severities[week->severities[number]], number,
	    lines_of(PROBLEM, number, week->values[number], LINE_BREAK));
	if (is_over)
		referee_resolve(week->referee, number, 0);
	else
		referee_fire(week->referee, number, 0, week->severities[number], 900);
	referee_change_text(week->referee, PROBLEM, number);
}

static void show_message(struct week *week, int number, int ttl)
{
	RUN("show -id m%d -ttl %d M%d top" LINE_BREAK "%s", number, ttl, number,
	    lines_of(MESSAGE, number, roll(week, 1000000), ""));
	referee_show(week->referee, number, ttl);
	referee_change_text(week->referee, MESSAGE, number);
}

static void script_shows(struct week *week)
{
	int number = 2 * roll(week, 2);

	show_message(week, number, 30 + roll(week, 600));
}

static void notice_comes(struct week *week)
{
	int number = roll(week, 4), severity = roll(week, 4) ? REFEREE_WARNING + 1 : 2;
	char body[1200];

	snprintf(body, sizeof(body),
		 "{\"id\":\"n%d\",\"priority\":\"%s\",\"ttl\":300,\"title\":\"N%d "
		 "top\",\"message\":\"%s\"}",
		 number, severity == 2 ? "high" : "low", number,
		 lines_of(NOTICE, number, roll(week, 1000000), "\\n"));
	post(NULL, body);
	referee_notice(week->referee, number, severity, 300);
}

static void somebody_acknowledges(struct week *week)
{
	RUN("ack -all");
	referee_ack_all(week->referee);
}

/* Enter is left out while the menu shows, where it would lead away from the page that is known. */
static void stray_key(struct week *week)
{
	static const char *const keys[] = { "Enter", "Enter", "Enter", "Escape",
					    "Right", "Left",  "F1" };
	const char *key = keys[roll(week, COUNT(keys))];

	RUN("press F1"); /* which lights the panel */
	referee_press(week->referee, "F1");
	pass_time(week, 300 * MS);
	if (!strcmp(key, "Enter") && strstr(week->glass, "Options"))
		return;
	RUN("press %s", key);
	referee_press(week->referee, key);
}

static void client_comes_or_goes(struct week *week)
{
	world_reconnect(world, CLIENT_PEER);
	referee_remove(week->referee, CLIENT_SCREEN, 0);
	if (week->has_client || roll(week, 2)) {
		week->has_client = false;
		return;
	}
	week->has_client = true;
	world_send(world, CLIENT_PEER,
		   "hello\nscreen_add s\nscreen_set s -priority foreground\n"
		   "widget_add s w string\nwidget_set s w 1 1 {C0 top}");
	referee_connect(week->referee, CLIENT_SCREEN, 0, 1);
}

static void script_keeps_showing(struct week *week)
{
	if (roll(week, 4))
		return;
	somebody_acknowledges(week);
	for (int count = roll(week, 60); count; count--) {
		pass_time(week, (1100 + roll(week, 25000)) * MS);
		show_message(week, 0, 60);
	}
}

static void start_daemon(struct week *week, nanos at)
{
	begin("", week->display);
	world->calendar_offset = week->offset = at - world->now;
	hub_note_clock_set(world->hub);
}

static void daemon_restarts(struct week *week)
{
	struct state_timestamp stop = { "boot", now_of(week), now_of(week) }, start = stop;
	char *state = world_state(world, &stop), *values = world_values(world, &stop);
	bool had_sysinfo = week->sensors[REFEREE_OWNED].has_page;
	struct failure failure;

	remove_page(week, REFEREE_OWNED);
	week->has_client = false;
	start.uptime = start.calendar += (1 + roll(week, 60)) * SECOND;
	start_daemon(week, start.uptime);
	ck_assert_int_eq(world_restore(world, state, strlen(state), &start, &failure), 0);
	ck_assert_int_eq(world_restore_values(world, values, strlen(values), &start, &failure), 0);
	free(state);
	free(values);
	referee_restart(week->referee, seconds_of(week));
	look(week);
	connect_status_page(week);
	if (had_sysinfo)
		add_page(week, REFEREE_OWNED);
}

/* Each stands here as often as it is to happen. */
static void (*const happenings[])(struct week *week) = {
	alertmanager_fires,
	alertmanager_fires,
	alertmanager_recovers,
	alertmanager_recovers,
	alertmanager_recovers,
	alertmanager_falls_silent,
	webhook_reports,
	webhook_reports,
	script_reports,
	script_shows,
	script_shows,
	notice_comes,
	somebody_acknowledges,
	somebody_acknowledges,
	stray_key,
	stray_key,
	stray_key,
	client_comes_or_goes,
	page_comes_or_goes,
	sysinfo_restarts,
	value_moves,
	value_moves,
	value_moves,
	sensor_dies,
	script_keeps_showing,
};

/* The senders fall silent, so that all ends by itself. The local status page stays. */
static void calm_down(struct week *week)
{
	for (int i = 0; i < ALERTMANAGERS; i++)
		week->alertmanagers[i] =
			(struct alertmanager){ .is_silent = true, .repeats_at = NEVER };
	if (week->has_client)
		client_comes_or_goes(week);
	pass_time(week, 5 * 60 * SECOND);
	remove_page(week, REFEREE_OWNED);
	remove_page(week, REFEREE_SAVED);
	pass_time(week, 16 * 60 * SECOND);
	if (!strstr(world_send(world, 0, "status"), "\"messages\":[],\"alerts\":{\"firing\":0,"))
		ck_abort_msg("something has not ended by itself");
}

/* WEEK_SEED in the environment chooses another week. */
START_TEST(the_rules_hold_for_a_week)
{
	static const char *const displays[] = { "Size=16x2", "Size=20x4", "Controller=ssd1306" };
	const char *seed = getenv("WEEK_SEED");
	struct week *week = alloc_zeroed(sizeof(*week));

	setenv("TZ", "UTC", 1);
	tzset();
	week->seed = (uint64_t)_i + 3 * (seed ? strtoull(seed, NULL, 10) : 0);
	snprintf(week->display, sizeof(week->display), "%s\nLightOff=0%d:00-0%d:00", displays[_i],
		 NIGHT_FROM, NIGHT_TO);
	week->referee = referee_new(NIGHT_FROM, NIGHT_TO);
	for (int page = REFEREE_OWNED; page <= REFEREE_SAVED; page++)
		week->sensors[page] = (struct sensor){ .level = 50, .reports_at = NEVER };
	start_daemon(week, 0);
	connect_status_page(week);
	for (calm_down(week); now_of(week) < WEEK; calm_down(week)) {
		pass_time(week, HOUR + roll(week, 4 * 3600) * SECOND);
		for (int count = 10 + roll(week, 50); count; count--) {
			(roll(week, 60) ? happenings[roll(week, COUNT(happenings))]
					: daemon_restarts)(week);
			pass_time(week, (1100 + roll(week, roll(week, 6) ? 15000 : 200000)) * MS);
		}
	}
	for (int rule = 1; rule <= REFEREE_RULES; rule++)
		ck_assert_msg(referee_cases(week->referee, rule) > (rule == 8 ? 5 : 100) ||
				      (rule == 6 && _i == 2),
			      "rule %d hardly applied", rule);
	free(week->referee);
	free(week);
}
END_TEST

void add_week_tests(TCase *tests)
{
	tcase_add_loop_test(tests, the_rules_hold_for_a_week, 0, 3);
}
