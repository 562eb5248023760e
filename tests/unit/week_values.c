/* The pages of values in the simulated week, and their senders. */
#include "tests/unit/week.h"

#define VALUE_PERIOD (20 * SECOND)
#define SHEETS 3

static int peer_of(int page)
{
	return page == REFEREE_OWNED ? SYSINFO_PEER : 0;
}

/* Options are needed only the first time. */
static void report_value(struct week *week, int page, const char *options)
{
	struct sensor *sensor = &week->sensors[page];
	const char *reply =
		world_send(world, peer_of(page), "set %s V%d top=%d", options, page, sensor->level);

	if (strstr(reply, "huh?"))
		ck_abort_msg("%s", reply);
	referee_set(week->referee, page, sensor->level);
	sensor->reports_at = now_of(week) + VALUE_PERIOD;
}

/* The texts are too wide for two in a row. A problem starts with the machine, or else the label. */
void add_page(struct week *week, int page)
{
	int rows = world->hub->displays[0]->config->spec.rows;
	char options[128];

	if (page == REFEREE_OWNED)
		world_send(world, SYSINFO_PEER, "own_pages V%d top", page);
	world_send(world, peer_of(page), "set S%d top=unchanged", page);
	for (int row = 2; row < SHEETS * rows; row++)
		world_send(world, peer_of(page), "set S%d %d=unchanged", page, row);
	snprintf(options, sizeof(options),
		 "-caption \"S%d end\" -warn %d -crit %d -ttl %d -alert %s", page, REFEREE_WARN,
		 REFEREE_CRIT, REFEREE_TTL, page == REFEREE_OWNED ? "warn" : "crit");
	week->sensors[page].has_page = true;
	referee_connect(week->referee, STATUS_PAGE, page, SHEETS);
	report_value(week, page, options);
}

void remove_page(struct week *week, int page)
{
	if (!week->sensors[page].has_page)
		return;
	if (page == REFEREE_OWNED)
		world_reconnect(world, SYSINFO_PEER);
	else
		RUN("unset");
	week->sensors[page].has_page = false;
	week->sensors[page].reports_at = NEVER;
	referee_remove(week->referee, STATUS_PAGE, page);
}

/* Within 2 of a limit, a level crosses it to and fro. */
void serve_sensor(struct week *week, int page)
{
	struct sensor *sensor = &week->sensors[page];

	if (sensor->reports_at > now_of(week))
		return;
	if (abs(sensor->level - REFEREE_WARN) <= 2)
		sensor->level = REFEREE_WARN - 2 + roll(week, 5);
	else if (abs(sensor->level - REFEREE_CRIT) <= 2)
		sensor->level = REFEREE_CRIT - 2 + roll(week, 5);
	report_value(week, page, "");
}

void page_comes_or_goes(struct week *week)
{
	int page = REFEREE_OWNED + roll(week, 2);

	if (!week->sensors[page].has_page)
		add_page(week, page);
	else if (roll(week, 2))
		remove_page(week, page);
}

void sysinfo_restarts(struct week *week)
{
	remove_page(week, REFEREE_OWNED);
	pass_time(week, (2 + roll(week, roll(week, 8) ? 10 : 600)) * SECOND);
	add_page(week, REFEREE_OWNED);
}

/* These are on both sides of each limit, and of a twentieth below it. A dead sensor returns. */
void value_moves(struct week *week)
{
	static const int levels[] = { 50, 50, 81, 96, 76, 76, 77, 80, 85, 90, 91, 95 };
	int page = REFEREE_OWNED + roll(week, 2);
	struct sensor *sensor = &week->sensors[page];

	/* It returns with a level that is not within a margin, so that its past does not count. */
	sensor->level = levels[roll(week, sensor->reports_at == NEVER ? 4 : COUNT(levels))];
	if (sensor->has_page)
		report_value(week, page, "");
	else
		add_page(week, page);
}

void sensor_dies(struct week *week)
{
	week->sensors[REFEREE_OWNED + roll(week, 2)].reports_at = NEVER;
}
