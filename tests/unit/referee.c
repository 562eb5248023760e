#include "tests/unit/referee_model.h"

#include <check.h>
#include <stdio.h>
#include <string.h>

static void require(struct referee *referee, int rule, bool holds, const char *what)
{
	referee->cases[rule]++;
	if (!holds)
		ck_abort_msg("rule %d at %.3f s: %s. The glass has \"%.90s\"", rule, referee->now,
			     what, referee->text);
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
	if (last && is_a(last, STATUS_PAGE) && last->sheets > 1 &&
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
	if (shown && is_a(shown, STATUS_PAGE) && !shown->is_new_page)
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
