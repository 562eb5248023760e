#include "scene/incidents/problems.h"

#include "proto/encoding.h"
#include "scene/incidents/alerts.h"

#include <stdio.h>
#include <string.h>

static struct incident *find_problem(const struct incidents *incidents, const char *id)
{
	struct incident *incident = incident_find(incidents, id);

	return incident && incident->facts.kind == INCIDENT_MONITOR ? incident : NULL;
}

static struct claim claim_of(const struct problem_report *report, uint64_t outage)
{
	return (struct claim){ report->sender, report->group, outage, report->expires_at };
}

/*
 * A problem that has no group is counted by its id, so that its repeat and its end find the count.
 */
static uint64_t tally_key(const struct claim *claim, const char *id)
{
	return claim->group ? claim->group : map_hash(id);
}

static bool would_be_an_alert(const struct problem_report *report,
			      const struct reported_problem *problem)
{
	return alert_wants_the_panel(
		&(struct alert){ problem->severity, report->options.priority });
}

/* Those that the sender has left out are taken to be as mild as all that it has sent. */
static bool has_only_mild_problems(const struct problem_report *report)
{
	bool has_any = false;

	for (int i = 0; i < report->count; i++) {
		if (report->problems[i].text && would_be_an_alert(report, &report->problems[i]))
			return false;
		has_any |= report->problems[i].text != NULL;
	}
	return has_any;
}

static void count_one(struct incidents *incidents, const struct claim *claim, const char *id,
		      bool is_alert)
{
	struct tally_facts tally =
		tally_get(&incidents->tallies, claim->sender, tally_key(claim, id));

	tally.count = claim->group ? tally.count + 1 : 1;
	tally.mild = (claim->group ? tally.mild : 0) + !is_alert;
	tally.expires_at = earlier(tally.expires_at, claim->expires_at);
	tally_set(&incidents->tallies, tally);
}

/* Removes the sender's count for this key, and returns it. */
static int take_count(struct incidents *incidents, uint64_t sender, uint64_t key)
{
	int count = tally_get(&incidents->tallies, sender, key).count;

	tally_set(&incidents->tallies, (struct tally_facts){ sender, key });
	tally_set(&incidents->tallies, (struct tally_facts){ SENDER_UNKNOWN, key });
	return count;
}

static void put_text(struct message *message, int row, struct content content, char *text)
{
	content_set_text(&content, text);
	if (content_is_blank(&content))
		content.text = message->screen->id;
	message_keep_only(message, row, row);
	message_put(message, row, &content);
}

static void put_problem(struct incidents *incidents, const struct problem_report *report,
			const struct reported_problem *problem)
{
	struct message *message =
		incidents_obtain_message(incidents, problem->id, INCIDENT_MONITOR);
	struct incident_report reported = { INCIDENT_MONITOR, problem->severity,
					    report->options.priority,
					    claim_of(report, problem->outage) };

	put_text(message, report->row, report->options, problem->text);
	incident_report(incidents, message, &reported)->report = incidents->reports;
}

bool problem_set_text(struct incidents *incidents, const char *id, char *text)
{
	struct incident *incident = find_problem(incidents, id);

	if (incident) {
		put_text(incident->message, 0, content_of_text(""), text);
		incident_update(incident);
	}
	return incident;
}

static void update_known_problems(struct incidents *incidents, const struct problem_report *report)
{
	for (const struct reported_problem *problem = report->problems;
	     problem < report->problems + report->count; problem++) {
		struct incident *incident = incident_find(incidents, problem->id);
		struct claim claim = claim_of(report, problem->outage);

		if (!problem->text && incident && incident->facts.kind != INCIDENT_SCRIPT &&
		    claims_resolve(&incident->facts.claims, &claim))
			incident_end_if_unclaimed(incident);
	}
	for (const struct reported_problem *problem = report->problems;
	     problem < report->problems + report->count; problem++)
		if (problem->text && find_problem(incidents, problem->id))
			put_problem(incidents, report, problem);
}

/*
 * A problem that is missing from a complete report has been silenced or inhibited, and no report of
 * its end will come. Returns how many stay in the group that the report does not name.
 */
static int sweep_group(struct incidents *incidents, const struct problem_report *report)
{
	struct claim claim = claim_of(report, 0);
	int kept = 0;

	for (struct incident *incident = TAILQ_FIRST(&incidents->list), *next; incident;
	     incident = next) {
		next = TAILQ_NEXT(incident, link);
		if (incident->report == incidents->reports ||
		    !claims_have_group(&incident->facts.claims, &claim))
			continue;
		if (report->is_complete) {
			claims_leave_group(&incident->facts.claims, &claim);
			incident_end_if_unclaimed(incident);
		} else {
			kept++;
		}
	}
	return kept;
}

/*
 * Old problems must not keep a new outage off the panel, so they give way to an equal too. They do
 * not give way to a storm's equals, which would push out other problems with every repeat.
 */
static bool may_be_dropped(const struct incident *incident, const struct problem_report *report,
			   enum severity severity)
{
	if (incident->facts.kind != INCIDENT_MONITOR)
		return false;
	if (incident->report == incident->incidents->reports || report->count > MAX_ALERTS_SHOWN)
		return incident->message->alert.severity > severity;
	return alerts_rank(incident) >= (int)severity;
}

/* Drops the oldest of the mildest. One in a group goes first, because it will be sent again. */
static bool make_room(struct incidents *incidents, const struct problem_report *report,
		      enum severity severity)
{
	struct incident *incident, *chosen = NULL;
	int best = -1;

	if (incidents->counts[INCIDENT_MONITOR] < MAX_ALERTS_KEPT)
		return true;
	TAILQ_FOREACH(incident, &incidents->list, link) {
		if (!may_be_dropped(incident, report, severity))
			continue;
		int score =
			2 * alerts_rank(incident) + (incident->facts.claims.item[0].group ? 1 : 0);

		if (score > best) {
			chosen = incident;
			best = score;
		}
	}
	if (!chosen)
		return false;
	const struct claims *claims = &chosen->facts.claims;

	count_one(incidents, &claims->item[claims->count - 1], chosen->entry.name,
		  alert_wants_the_panel(&chosen->message->alert));
	incident_end(chosen, EVENT_DROPPED);
	return true;
}

static void record_drop(struct incidents *incidents, const struct reported_problem *problem)
{
	char text[MESSAGE_SUMMARY_SIZE];

	snprintf(text, sizeof(text), "%s", problem->text);
	text[encoding_whole_characters(text, strlen(text))] = '\0';
	history_add(incidents->history,
		    &(struct history_event){ EVENT_DROPPED, problem->severity, incidents->display,
					     problem->id, text,
					     context_now(incidents->messages->context) });
}

/*
 * Adds the worst first, and counts those that there is no room for. `known` of the group's were
 * counted before, and do not go into the history again.
 */
static void add_new_problems(struct incidents *incidents, const struct problem_report *report,
			     int known)
{
	struct claim claim = claim_of(report, 0);
	bool is_full = false;

	for (enum severity severity = 0; severity < SEVERITY_COUNT; severity++) {
		for (const struct reported_problem *problem = report->problems;
		     problem < report->problems + report->count; problem++) {
			if (problem->severity != severity || find_problem(incidents, problem->id))
				continue;
			if (!report->group)
				known = take_count(incidents, report->sender,
						   tally_key(&claim, problem->id));
			if (!problem->text)
				continue;
			is_full = is_full || !make_room(incidents, report, severity);
			if (!is_full) {
				put_problem(incidents, report, problem);
				continue;
			}
			count_one(incidents, &claim, problem->id,
				  would_be_an_alert(report, problem));
			if (known-- <= 0)
				record_drop(incidents, problem);
		}
	}
}

/* What was announced last comes up first, and a report lists the most important first. */
static void announce_in_order(struct incidents *incidents, const struct problem_report *report,
			      uint64_t announced_before)
{
	for (int i = report->count - 1; i >= 0; i--) {
		struct incident *incident = find_problem(incidents, report->problems[i].id);

		if (incident && incident->message->screen->announced > announced_before)
			turns_announce(incidents->messages->turns, incident->message->screen);
	}
}

/* Starts the group's count afresh. Returns how many of the old count were for lack of room. */
static int recount_group(struct incidents *incidents, const struct problem_report *report)
{
	int old = take_count(incidents, report->sender, report->group);
	int unsent = max_int(0, report->truncated - sweep_group(incidents, report));

	tally_set(&incidents->tallies,
		  (struct tally_facts){ report->sender, report->group, unsent, report->expires_at,
					has_only_mild_problems(report) ? unsent : 0 });
	return old - unsent;
}

void problems_apply(struct incidents *incidents, const struct problem_report *given)
{
	uint64_t announced_before = incidents->messages->turns->announcements;
	struct problem_report report = *given;

	if (report.expires_at == NEVER)
		report.expires_at = context_now(incidents->messages->context) + DEFAULT_PROBLEM_TTL;
	incidents->reports++;
	update_known_problems(incidents, &report);
	add_new_problems(incidents, &report, report.group ? recount_group(incidents, &report) : 0);
	announce_in_order(incidents, &report, announced_before);
	alerts_choose_shown(incidents);
}
