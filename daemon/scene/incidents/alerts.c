#include "scene/incidents/alerts.h"

#include "proto/duration.h"

#include <inttypes.h>
#include <stdio.h>

/* One for each severity, and again for those that are not at alert priority. */
#define MILDNESS_COUNT (2 * SEVERITY_COUNT)

#define FIRST_AGE_SHOWN (60 * SECOND)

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
				  screen_is_alert_message(message->screen);
		counts->acknowledged += message->alert.acknowledged;
		counts->left_out += message->alert.left_out;
	}
}

int alert_mildness(const struct incident *incident)
{
	const struct alert *alert = &incident->message->alert;
	bool is_low = alert_full_priority(alert) < PRIORITY_ALERT || alert->acknowledged;

	return (int)alert->severity + (is_low ? SEVERITY_COUNT : 0);
}

void alerts_choose_shown(struct incidents *incidents)
{
	int to_leave_out[MILDNESS_COUNT] = { 0 }, room = MAX_ALERTS_SHOWN;
	struct incident *incident;

	if (!incidents->has_changed)
		return;
	TAILQ_FOREACH(incident, &incidents->list, link)
		if (incident->facts.kind == INCIDENT_MONITOR)
			to_leave_out[alert_mildness(incident)]++;
	for (int mildness = 0; mildness < MILDNESS_COUNT; mildness++) {
		int shown = min_int(to_leave_out[mildness], room);

		to_leave_out[mildness] -= shown;
		room -= shown;
	}
	TAILQ_FOREACH(incident, &incidents->list, link) {
		if (incident->facts.kind != INCIDENT_MONITOR)
			continue;
		bool left_out = to_leave_out[alert_mildness(incident)]-- > 0;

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

/* Writes the place of an alert among several, such as "1/12". */
static void write_place(const struct incidents *incidents, const struct message *message,
			struct corner_marks *marks)
{
	const struct schedule *schedule = incidents->messages->turns->schedule;
	int64_t total = schedule->counts[PRIORITY_ALERT].messages + incidents->tallies.total;
	const struct incident *incident;
	int place = 0;

	for (const struct screen *screen = message->screen; screen;
	     screen = TAILQ_PREV(screen, screen_list, priority_link))
		place += screen->is_message;
	TAILQ_FOREACH(incident, &incidents->list, link)
		total += incident->message->alert.left_out &&
			 alert_wants_the_panel(&incident->message->alert);
	if (total > 1)
		snprintf(marks->place, sizeof(marks->place), "%d/%" PRId64, place, total);
}

nanos alert_marks(const struct incidents *incidents, const struct message *message,
		  struct corner_marks *marks)
{
	nanos began_at = message->alert.began_at;
	nanos age = context_now(message->screen->context) - began_at;

	*marks = (struct corner_marks){ .is_alert = screen_is_alert_message(message->screen) };
	if (marks->is_alert)
		write_place(incidents, message, marks);
	else if (!message->alert.acknowledged)
		return NEVER;
	if (age < FIRST_AGE_SHOWN)
		return began_at + FIRST_AGE_SHOWN;
	return began_at + duration_format(age / SECOND, marks->age) * SECOND;
}
