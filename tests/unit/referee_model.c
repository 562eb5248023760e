#include "tests/unit/referee_model.h"

#include <check.h>
#include <stdlib.h>
#include <string.h>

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

struct thing *find(struct referee *referee, int letter, int number)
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

bool is_alert(const struct thing *thing)
{
	return thing && thing->is_live && thing->severity <= REFEREE_WARNING &&
	       !thing->is_acknowledged;
}

bool is_a(const struct thing *thing, enum thing_letter letter)
{
	return thing && thing->is_live && thing->name[0] == (char)letter;
}

bool is_message(const struct thing *thing)
{
	return is_a(thing, PROBLEM) || is_a(thing, VALUE_PROBLEM) || is_a(thing, NOTICE) ||
	       is_a(thing, MESSAGE);
}

bool is_marked(const struct thing *thing)
{
	return thing && thing->has_reading && reading_is_marked(&thing->reading);
}

struct census take_census(struct referee *referee)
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

void let_time_pass(struct referee *referee)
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
