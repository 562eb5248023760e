#include "scene/incidents/alerts.h"

/* One for each severity, and again for those that are not at alert priority. */
#define RANK_COUNT (2 * SEVERITY_COUNT)

static struct incident *incident_of(const struct incidents *incidents,
				    const struct message *message)
{
	return incident_find(incidents, message->screen->id);
}

void alerts_count(const struct incidents *incidents, struct alert_counts *counts)
{
	const struct message *message;

	counts->firing += incidents->tallies.total;
	counts->left_out += incidents->tallies.total;
	TAILQ_FOREACH(message, &incidents->messages->list, link) {
		const struct incident *incident = incident_of(incidents, message);
		bool is_problem = incident && incident->facts.kind != INCIDENT_NOTICE;

		counts->firing += is_problem || message->alert.acknowledged ||
				  screen_is_alert(message->screen);
		counts->acknowledged += message->alert.acknowledged;
		counts->left_out += message->alert.left_out;
	}
}

int alerts_rank(const struct incident *incident)
{
	const struct alert *alert = &incident->message->alert;
	bool is_low = alert_full_priority(alert) < PRIORITY_ALERT || alert->acknowledged;

	return (int)alert->severity + (is_low ? SEVERITY_COUNT : 0);
}

static bool may_be_left_out(const struct incident *incident)
{
	return incident->facts.kind == INCIDENT_MONITOR || incident->facts.kind == INCIDENT_VALUE;
}

void alerts_choose_shown(struct incidents *incidents)
{
	int to_leave_out[RANK_COUNT] = { 0 }, room = MAX_ALERTS_SHOWN;
	struct incident *incident;

	if (!incidents->has_changed)
		return;
	TAILQ_FOREACH(incident, &incidents->list, link)
		if (may_be_left_out(incident))
			to_leave_out[alerts_rank(incident)]++;
	for (int rank = 0; rank < RANK_COUNT; rank++) {
		int shown = min_int(to_leave_out[rank], room);

		to_leave_out[rank] -= shown;
		room -= shown;
	}
	TAILQ_FOREACH(incident, &incidents->list, link) {
		if (!may_be_left_out(incident))
			continue;
		bool left_out = to_leave_out[alerts_rank(incident)]-- > 0;

		if (left_out != incident->message->alert.left_out) {
			incident->message->alert.left_out = left_out;
			incident_update(incident);
		}
	}
	incidents->has_changed = false;
}

void alerts_acknowledge(struct incidents *incidents, struct message *message)
{
	struct incident *incident = incident_of(incidents, message);

	if (!alert_wants_the_panel(&message->alert))
		return;
	alert_acknowledge(&message->alert);
	if (incident) {
		incident_record_event(incident, EVENT_ACKNOWLEDGED);
		incident_update(incident);
	} else {
		message_update(message);
	}
	turns_note_ack(incidents->messages->turns, message->screen);
}

struct alert_place alerts_place(const struct incidents *incidents, const struct screen *screen)
{
	const struct schedule *schedule = incidents->messages->turns->schedule;
	struct alert_place place = { 0 };
	const struct incident *incident;

	if (!screen_is_alert(screen))
		return place;
	for (; screen; screen = TAILQ_PREV(screen, screen_list, priority_link))
		place.number += screen_is_alert(screen);
	place.total = schedule->counts[PRIORITY_ALERT].messages + incidents->tallies.total -
		      incidents->tallies.mild_total;
	TAILQ_FOREACH(incident, &incidents->list, link) {
		const struct alert *alert = &incident->message->alert;

		place.total += alert->left_out && alert_wants_the_panel(alert);
	}
	return place;
}
