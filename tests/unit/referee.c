#include "tests/unit/referee.h"

#include <check.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define GRACE 1.0 /* for the glass to follow an input */
#define MAX_TURN 15.0
#define FALLBACK_AFTER 30.0
#define MENU_TIMEOUT 120.0
#define KEY_LIGHT 30.0
#define FOREVER 1e12
#define WAIT_TIME 4.0
#define OWNER_AWAY 300.0
#define LETTERS "PVNMSC"
#define THINGS 60
#define MILD (REFEREE_WARNING + 1)

/* What the manual says of a value. A grade is 0 if in order, 1 for a warning and 2 if critical. */
struct reading {
	int level, grade;
	int alert_from;	    /* the grade that makes a problem */
	int problem;	    /* a grade */
	int reports_inside; /* since inside_since, it has been back, but not by a twentieth */
	double inside_since, reported_at, spared_until;
	bool is_dead;
};

/* With a margin, in twentieths, the limits are that much lower. */
static int grade_of(int level, int margin)
{
	return (20 * level > (20 - margin) * REFEREE_WARN) +
	       (20 * level > (20 - margin) * REFEREE_CRIT);
}

static void reading_report(struct reading *reading, int level, double now)
{
	if (reading->grade > grade_of(level, 1))
		reading->grade = grade_of(level, 1);
	if (reading->grade <= grade_of(level, 0)) {
		reading->grade = grade_of(level, 0);
		reading->reports_inside = 0;
	} else if (!reading->reports_inside++) {
		reading->inside_since = now;
	}
	reading->level = level;
	reading->reported_at = now;
	reading->spared_until = 0;
}

static void reading_advance(struct reading *reading, double now)
{
	now += 1e-6; /* for rounding */
	reading->is_dead = now >= reading->reported_at + REFEREE_TTL;
	if (reading->reports_inside >= 3 && now >= reading->inside_since + 60) {
		reading->grade = grade_of(reading->level, 0);
		reading->reports_inside = 0;
	}
	if (!reading->is_dead)
		reading->problem = reading->grade >= reading->alert_from ? reading->grade : 0;
	else if (!reading->problem && now >= reading->spared_until)
		reading->problem = 1;
}

static bool reading_is_marked(const struct reading *reading)
{
	return reading->grade || reading->problem;
}

struct thing {
	char name[3];
	bool is_live, is_acknowledged;
	int severity, sheets;
	double claimed_until[REFEREE_SENDERS];
	double new_at;	      /* when it began or got worse */
	double waiting_since; /* for a turn that the rules owe it */
	bool must_come_up;

	/* For a page of values. */
	struct reading reading;
	double reading_changed_at;
	bool has_reading, is_new_page;
};

struct referee {
	int night_from, night_to;
	double now;
	struct thing things[THINGS];
	double input_at; /* of the last input or expiry that changes who may show */
	double text_at;	 /* of the last change to a mild message's text */
	double key_at, message_changed_at, ack_at;
	bool menu_is_open, hold;

	struct thing *shown; /* NULL for the menu and for an empty panel */
	double shown_since, others_wait_since;
	bool first_sheet_was_shown, last_sheet_was_shown, was_dark;
	const char *text;
	int cases[REFEREE_RULES + 1];
};

static void require(struct referee *referee, int rule, bool holds, const char *what)
{
	referee->cases[rule]++;
	if (!holds)
		ck_abort_msg("rule %d at %.3f s: %s. The glass has \"%.90s\"", rule, referee->now,
			     what, referee->text);
}

static struct thing *find(struct referee *referee, int letter, int number)
{
	const char *at = letter ? strchr(LETTERS, letter) : NULL;

	return at && number >= 0 && number < 10 ? &referee->things[(at - LETTERS) * 10 + number]
						: NULL;
}

struct referee *referee_new(int night_from, int night_to)
{
	struct referee *referee = calloc(1, sizeof(*referee));

	ck_assert_ptr_nonnull(referee);
	referee->night_from = night_from;
	referee->night_to = night_to;
	for (int i = 0; i < THINGS; i++)
		referee->things[i] = (struct thing){ { LETTERS[i / 10], (char)('0' + i % 10) },
						     .severity = MILD };
	referee_restart(referee, 0);
	return referee;
}

int referee_cases(const struct referee *referee, int rule)
{
	return referee->cases[rule];
}

static bool is_alert(const struct thing *thing)
{
	return thing && thing->is_live && thing->severity <= REFEREE_WARNING &&
	       !thing->is_acknowledged;
}

static bool is_a(const struct thing *thing, enum thing_letter letter)
{
	return thing && thing->is_live && thing->name[0] == (char)letter;
}

static bool is_message(const struct thing *thing)
{
	return is_a(thing, PROBLEM) || is_a(thing, VALUE_PROBLEM) || is_a(thing, NOTICE) ||
	       is_a(thing, MESSAGE);
}

static bool is_marked(const struct thing *thing)
{
	return thing && thing->has_reading && reading_is_marked(&thing->reading);
}

struct census {
	int alerts, messages, status_pages, client_screens, worst;
};

static struct census take_census(struct referee *referee)
{
	struct census census = { .worst = MILD };

	for (struct thing *thing = referee->things; thing < referee->things + THINGS; thing++) {
		if (!thing->is_live)
			continue;
		census.alerts += is_alert(thing);
		census.messages += is_message(thing);
		census.status_pages += is_a(thing, STATUS_PAGE);
		census.client_screens += is_a(thing, CLIENT_SCREEN);
		if (is_alert(thing) && thing->severity < census.worst)
			census.worst = thing->severity;
	}
	return census;
}

static void end_thing(struct referee *referee, struct thing *thing)
{
	thing->is_live = thing->is_acknowledged = thing->must_come_up = false;
	thing->has_reading = thing->is_new_page = false;
	memset(thing->claimed_until, 0, sizeof(thing->claimed_until));
	referee->input_at = referee->now;
}

static bool is_claimed(const struct thing *thing, double now)
{
	for (int sender = 0; sender < REFEREE_SENDERS; sender++)
		if (thing->claimed_until[sender] > now + 0.002)
			return true;
	return false;
}

static void claim(struct referee *referee, struct thing *thing, int sender, int severity,
		  double ttl, bool is_new)
{
	if (is_new || severity != thing->severity)
		referee->input_at = referee->now;
	thing->is_live = true;
	thing->severity = severity;
	thing->claimed_until[sender] = ttl ? referee->now + ttl : FOREVER;
	if (!is_new)
		return;
	thing->is_acknowledged = false;
	thing->new_at = thing->waiting_since = referee->now;
	if (!is_alert(thing)) {
		referee->message_changed_at = referee->now;
		return;
	}
	referee->hold = false;
	thing->must_come_up = !referee->menu_is_open;
}

void referee_fire(struct referee *referee, int number, int sender, int severity, double ttl)
{
	struct thing *thing = find(referee, PROBLEM, number);

	claim(referee, thing, sender, severity, ttl, !thing->is_live || severity < thing->severity);
}

void referee_resolve(struct referee *referee, int number, int sender)
{
	struct thing *thing = find(referee, PROBLEM, number);

	thing->claimed_until[sender] = 0;
	if (thing->is_live && !is_claimed(thing, referee->now))
		end_thing(referee, thing);
}

void referee_notice(struct referee *referee, int number, int severity, double ttl)
{
	claim(referee, find(referee, NOTICE, number), 0, severity, ttl, true);
}

void referee_show(struct referee *referee, int number, double ttl)
{
	struct thing *thing = find(referee, MESSAGE, number);

	claim(referee, thing, 0, MILD, ttl, !thing->is_live);
}

void referee_change_text(struct referee *referee, enum thing_letter letter, int number)
{
	const struct thing *thing = find(referee, letter, number);

	if (thing->is_live && !is_alert(thing) && !thing->is_acknowledged)
		referee->message_changed_at = referee->text_at = referee->now;
}

void referee_connect(struct referee *referee, enum thing_letter letter, int number, int sheets)
{
	struct thing *thing = find(referee, letter, number);

	thing->is_live = true;
	thing->sheets = sheets;
	thing->claimed_until[0] = FOREVER;
	thing->new_at = thing->waiting_since = referee->input_at = referee->now;
	if (letter == STATUS_PAGE && number == REFEREE_SAVED) {
		struct census census = take_census(referee);

		thing->is_new_page =
			!census.alerts && !census.client_screens && !referee->menu_is_open;
	}
}

void referee_remove(struct referee *referee, enum thing_letter letter, int number)
{
	struct thing *thing = find(referee, letter, number);
	struct thing *problem = find(referee, VALUE_PROBLEM, number);

	if (thing->has_reading && problem->is_live && number == REFEREE_OWNED)
		problem->claimed_until[0] = referee->now + OWNER_AWAY;
	else if (thing->has_reading)
		end_thing(referee, problem);
	end_thing(referee, thing);
}

/* Brings the page's reading, and its problem, up to date. `old` is what it was at the last look. */
static void follow_reading(struct referee *referee, struct thing *page, struct reading old)
{
	struct reading *reading = &page->reading;
	struct thing *problem = find(referee, VALUE_PROBLEM, page->name[1] - '0');

	reading_advance(reading, referee->now);
	int severity = reading->problem == 2 ? 1 : REFEREE_WARNING;

	if (reading->level != old.level || reading->is_dead != old.is_dead)
		page->reading_changed_at = referee->now;
	if (reading->grade != old.grade || reading->problem != old.problem)
		referee->input_at = referee->now;
	if (reading->problem)
		claim(referee, problem, 0, severity, 0,
		      !problem->is_live || severity < problem->severity);
	else if (problem->is_live)
		end_thing(referee, problem);
}

void referee_set(struct referee *referee, int number, int level)
{
	struct thing *page = find(referee, STATUS_PAGE, number);
	const struct thing *problem = find(referee, VALUE_PROBLEM, number);

	/* A sysinfo that returns finds its value as bad as its problem is. */
	if (!page->has_reading)
		page->reading = (struct reading){
			.grade = problem->is_live ? 1 + (problem->severity < REFEREE_WARNING) : 0,
			.alert_from = number == REFEREE_OWNED ? 1 : 2
		};
	struct reading old = page->reading;

	page->has_reading = true;
	reading_report(&page->reading, level, referee->now);
	follow_reading(referee, page, old);
}

static void acknowledge(struct referee *referee, struct thing *thing)
{
	thing->is_acknowledged = true;
	thing->must_come_up = false;
	referee->message_changed_at = -FOREVER;
	referee->ack_at = referee->input_at = referee->now;
}

void referee_ack_all(struct referee *referee)
{
	for (struct thing *thing = referee->things; thing < referee->things + THINGS; thing++)
		if (is_alert(thing))
			acknowledge(referee, thing);
}

void referee_press(struct referee *referee, const char *key)
{
	referee->key_at = referee->input_at = referee->now;
	if (!strcmp(key, "Escape"))
		referee->menu_is_open = !referee->menu_is_open;
	else if (!strcmp(key, "Enter") && is_alert(referee->shown))
		acknowledge(referee, referee->shown);
	else if (!strcmp(key, "Enter"))
		referee->hold = !referee->hold;
}

void referee_restart(struct referee *referee, double now)
{
	referee->now = referee->input_at = now;
	referee->key_at = referee->message_changed_at = referee->ack_at = -FOREVER;
	referee->menu_is_open = referee->hold = false;
	referee->shown = NULL;
	for (struct thing *thing = referee->things; thing < referee->things + THINGS; thing++) {
		if (thing->is_live && !is_message(thing) &&
		    thing != find(referee, STATUS_PAGE, REFEREE_SAVED))
			end_thing(referee, thing);
		if (thing->is_live && thing == find(referee, VALUE_PROBLEM, REFEREE_OWNED))
			thing->claimed_until[0] = now + OWNER_AWAY;
		thing->reading.reports_inside = 0;
		thing->reading.spared_until = now + REFEREE_TTL;
		thing->must_come_up = thing->is_new_page = false;
		thing->waiting_since = now;
	}
}

static void let_time_pass(struct referee *referee)
{
	for (struct thing *thing = referee->things; thing < referee->things + THINGS; thing++) {
		if (thing->is_live && !is_claimed(thing, referee->now))
			end_thing(referee, thing);
		if (thing->has_reading)
			follow_reading(referee, thing, thing->reading);
	}
	if (referee->menu_is_open && referee->now >= referee->key_at + MENU_TIMEOUT - 0.002) {
		referee->menu_is_open = false;
		referee->input_at = referee->key_at + MENU_TIMEOUT;
	}
}

static bool is_settled(const struct referee *referee)
{
	return referee->now >= referee->input_at + GRACE &&
	       referee->now >= referee->text_at + GRACE;
}

/* With NULL, whether all fallback screens may. */
static bool fallback_may_show(const struct referee *referee, const struct thing *page,
			      struct census census)
{
	return !census.alerts && !census.client_screens && !referee->menu_is_open &&
	       (!census.messages || is_marked(page) ||
		referee->now >= referee->message_changed_at + FALLBACK_AFTER - 0.002);
}

/* Whether the rules owe the thing a turn. */
static bool is_owed_a_turn(const struct referee *referee, const struct thing *thing,
			   struct census census)
{
	if (referee->hold || referee->menu_is_open)
		return false;
	if (census.alerts)
		return is_alert(thing);
	return is_a(thing, STATUS_PAGE) ? fallback_may_show(referee, thing, census)
					: thing->is_live && !census.client_screens;
}

static void check_new_alerts(struct referee *referee)
{
	const struct thing *shown = referee->shown;

	for (struct thing *thing = referee->things; thing < referee->things + THINGS; thing++) {
		if (!thing->must_come_up)
			continue;
		/* Of alerts that are new at one moment, only one can show. */
		if (referee->menu_is_open || !is_alert(thing) ||
		    (is_alert(shown) &&
		     (shown->severity < thing->severity ||
		      (shown->severity == thing->severity && shown->new_at >= thing->new_at))))
			thing->must_come_up = false;
		require(referee, 1, !thing->must_come_up || referee->now <= thing->new_at + GRACE,
			"a new alert has not come up");
	}
}

static void check_new_page(struct referee *referee, struct census census)
{
	struct thing *page = find(referee, STATUS_PAGE, REFEREE_SAVED);
	double age = referee->now - page->new_at;

	if (age > page->sheets * WAIT_TIME + GRACE)
		page->is_new_page = false;
	if (page->is_new_page && referee->input_at == page->new_at && !census.alerts &&
	    age > GRACE && age < page->sheets * WAIT_TIME)
		require(referee, 8, referee->shown == page, "a new page does not have its turn");
}

static void check_switch(struct referee *referee, const struct thing *next, struct census census)
{
	const struct thing *last = referee->shown;

	/* A page's mark may have come or gone since its turn began. */
	bool is_unsure = next && next->has_reading && referee->now < referee->input_at + GRACE;

	if (last && is_marked(next) && !is_unsure)
		require(referee, 9, strstr(referee->text, " end"),
			"a turn does not start at the mark");
	else if (last && next && !is_unsure)
		require(referee, 5, !strncmp(referee->text + 2, " top", 4),
			"a turn starts on a later sheet");
	if (is_a(last, STATUS_PAGE) && last->sheets > 1 &&
	    referee->shown_since > referee->input_at &&
	    (is_marked(last) || referee->shown_since > referee->text_at))
		require(referee, is_marked(last) ? 9 : 5,
			referee->first_sheet_was_shown && referee->last_sheet_was_shown,
			"a page's turn ends early");
	if (!is_settled(referee))
		return;
	if (is_alert(last) && last->severity > census.worst)
		require(referee, 2, next && next->severity == census.worst,
			"the worst has missed its turn");
}

static void check_value(struct referee *referee, struct glass glass, const struct thing *page)
{
	const char *label = strstr(glass.text, " end");
	char row[64], text[16] = "?";

	if (glass.has_marks)
		require(referee, 9, (label && is_marked(page)) == !!strchr(glass.text, '!'),
			"a value's mark is wrong");
	if (!label || referee->now < page->reading_changed_at + GRACE)
		return;
	snprintf(row, sizeof(row), "%.*s",
		 glass.columns - (int)(label - glass.text) % glass.columns, label);
	if (!page->reading.is_dead)
		snprintf(text, sizeof(text), "%d", page->reading.level);
	require(referee, 10, strstr(row, text), "a value's text is not current");
}

/* What may be on the glass, once it has had the time to follow the inputs. */
static void check_shown(struct referee *referee, struct glass glass, struct census census)
{
	const struct thing *shown = referee->shown;

	require(referee, 1, referee->menu_is_open == !!strstr(glass.text, "Options"),
		"the menu is wrongly open or shut");
	if (referee->menu_is_open)
		return;
	require(referee, 7, shown ? shown->is_live : !census.messages,
		"what has ended shows, or the reverse");
	if (census.alerts)
		require(referee, shown && shown->is_acknowledged ? 6 : 7, is_alert(shown),
			"an alert is not on the panel");
	else if (census.client_screens)
		require(referee, 3, is_a(shown, CLIENT_SCREEN), "something mild covers a client");
	if (shown && shown->has_reading)
		check_value(referee, glass, shown);
	else if (glass.has_marks && shown)
		require(referee,
			is_a(shown, VALUE_PROBLEM) ? 10
			: shown->is_acknowledged   ? 6
						   : 3,
			is_alert(shown) == !!strchr(glass.text, '!'), "the mark is wrong");
	if (is_a(shown, STATUS_PAGE) && !shown->is_new_page)
		require(referee, 4, fallback_may_show(referee, shown, census),
			"the status page is back too soon");
	if (referee->ack_at == referee->input_at && referee->now < referee->ack_at + 3 * GRACE &&
	    referee->text_at < referee->ack_at && census.status_pages &&
	    fallback_may_show(referee, NULL, census))
		require(referee, 4, is_a(shown, STATUS_PAGE),
			"the status page is not next after an ack");
}

/*
 * Everything that is owed a turn gets one, and an alert or a notice does not keep the others
 * waiting.
 */
static void check_waiting(struct referee *referee, struct census census)
{
	const struct thing *shown = referee->shown;
	double longest_round = 2 * (2 * MAX_TURN) * (census.messages + census.status_pages);
	bool others_wait = false;

	for (struct thing *thing = referee->things; thing < referee->things + THINGS; thing++) {
		if (!thing->is_live)
			continue;
		bool is_disturbed = is_marked(thing) ? referee->now < referee->input_at + GRACE
						     : !is_settled(referee);

		if (thing == shown || !is_owed_a_turn(referee, thing, census) || is_disturbed) {
			thing->waiting_since = referee->now;
			continue;
		}
		others_wait = true;
		if (is_a(thing, STATUS_PAGE) && !is_marked(thing) &&
		    thing->waiting_since < referee->message_changed_at + FALLBACK_AFTER)
			thing->waiting_since = referee->message_changed_at + FALLBACK_AFTER;
		require(referee,
			is_alert(thing)	   ? 2
			: is_marked(thing) ? 9
					   : 4,
			referee->now < thing->waiting_since + longest_round,
			"something never has its turn");
	}
	if (!others_wait)
		referee->others_wait_since = FOREVER;
	else if (referee->others_wait_since == FOREVER)
		referee->others_wait_since = referee->now;
	double since = referee->shown_since > referee->others_wait_since
			       ? referee->shown_since
			       : referee->others_wait_since;

	if (others_wait && is_message(shown) && !is_a(shown, MESSAGE))
		require(referee, 2,
			referee->now <= since + MAX_TURN ||
				referee->now <= shown->new_at + 2 * GRACE + 0.1,
			"a turn is too long");
}

static void check_light(struct referee *referee, struct glass glass, struct census census)
{
	long second = (long)referee->now % 86400;
	double after_key = referee->now - referee->key_at;
	long from = referee->night_from * 3600L, to = referee->night_to * 3600L;

	if (second > from && second < to - 1 && is_settled(referee) &&
	    (after_key < KEY_LIGHT - GRACE || after_key > KEY_LIGHT + GRACE))
		require(referee, 3, glass.is_lit == (census.alerts || after_key < KEY_LIGHT),
			"the light is wrong at night");
}

void referee_look(struct referee *referee, double now, struct glass glass)
{
	bool is_dark = !glass.is_lit && !glass.has_marks;

	referee->now = now;
	referee->text = glass.text;
	let_time_pass(referee);
	struct census census = take_census(referee);
	struct thing *shown = find(referee, glass.text[0], glass.text[1] - '0');

	/* The daemon's own words, "? (no report)", may run on to a sheet without a name. */
	if (!shown && strstr(glass.text, "report)"))
		shown = referee->shown;
	if (!is_dark && !referee->was_dark)
		check_waiting(referee, census);
	if (shown != referee->shown) {
		if (!is_dark && !referee->was_dark)
			check_switch(referee, shown, census);
		referee->shown = shown;
		referee->shown_since = referee->was_dark ? -FOREVER : now;
		referee->first_sheet_was_shown = referee->last_sheet_was_shown = false;
	}
	if (is_dark || referee->was_dark) {
		referee->others_wait_since = FOREVER;
		for (struct thing *thing = referee->things; thing < referee->things + THINGS;
		     thing++)
			thing->waiting_since = now;
	}
	referee->was_dark = is_dark;
	referee->first_sheet_was_shown |= !!strstr(glass.text, " top");
	referee->last_sheet_was_shown |= !!strstr(glass.text, " end");
	check_new_alerts(referee);
	check_light(referee, glass, census);
	if (!is_dark)
		check_new_page(referee, census);
	if (is_settled(referee) && !is_dark)
		check_shown(referee, glass, census);
}
