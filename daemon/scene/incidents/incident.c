#include "scene/incidents/incident.h"

#include "util/log.h"

#include <stdlib.h>
#include <string.h>

const char *const incident_kind_names[] = { "script", "monitor", "notice", "value", NULL };

static nanos now_of(const struct incidents *incidents)
{
	return context_now(incidents->messages->context);
}

void incidents_init(struct incidents *incidents, const char *display, struct messages *messages,
		    struct history *history)
{
	*incidents = (struct incidents){ display, messages, history, .next_expiry = NEVER };
	TAILQ_INIT(&incidents->list);
	tallies_init(&incidents->tallies, messages->context);
}

struct incident *incident_find(const struct incidents *incidents, const char *id)
{
	return MAP_GET(&incidents->by_id, id, struct incident);
}

static struct incident *incident_new(struct incidents *incidents, struct message *message,
				     const struct incident_facts *facts)
{
	struct incident *incident = alloc_zeroed(sizeof(*incident));

	*incident =
		(struct incident){ .incidents = incidents, .message = message, .facts = *facts };
	map_add(&incidents->by_id, &incident->entry, message->screen->id);
	TAILQ_INSERT_TAIL(&incidents->list, incident, link);
	incidents->counts[facts->kind]++;
	return incident;
}

static void incident_free(struct incident *incident)
{
	struct incidents *incidents = incident->incidents;

	incidents->counts[incident->facts.kind]--;
	incidents->has_changed = true;
	map_remove(&incidents->by_id, &incident->entry);
	TAILQ_REMOVE(&incidents->list, incident, link);
	free(incident);
}

void incidents_forget(struct incidents *incidents)
{
	for (struct incident *incident = TAILQ_FIRST(&incidents->list), *next; incident;
	     incident = next) {
		next = TAILQ_NEXT(incident, link);
		incident_free(incident);
	}
	tallies_clear(&incidents->tallies);
}

void incident_record_event(const struct incident *incident, enum event_kind kind)
{
	const struct incidents *incidents = incident->incidents;
	char text[MESSAGE_SUMMARY_SIZE];
	struct history_event event = { kind,
				       incident->message->alert.severity,
				       incidents->display,
				       incident->entry.name,
				       text,
				       now_of(incidents) };

	message_summarise(incident->message, text);
	if (kind == EVENT_EXPIRED)
		event.at = earlier(event.at, claims_expire_at(&incident->facts.claims));
	history_add(incidents->history, &event);
	if (incident->facts.kind == INCIDENT_NOTICE || kind == EVENT_ACKNOWLEDGED)
		return;
	for (char *line_feed = text; (line_feed = strchr(line_feed, '\n'));)
		*line_feed = ' ';
	/* It is a warning so that the default ReportLevel has it. */
	log_peer(TOPIC_PROBLEM, REPORT_WARNING, "[%s] problem %s %s, %s: %.200s", event.display,
		 event.id, event_names[kind], severity_names[event.severity], text);
}

struct message *incidents_obtain_message(struct incidents *incidents, const char *id,
					 enum incident_kind kind)
{
	struct incident *old = incident_find(incidents, id);
	bool is_from_script = kind == INCIDENT_NONE || kind == INCIDENT_SCRIPT;

	if (old && old->facts.kind != kind)
		incident_end(old, EVENT_ENDED);
	return message_obtain(incidents->messages, id, is_from_script);
}

void incident_update(struct incident *incident)
{
	struct incidents *incidents = incident->incidents;

	message_update(incident->message);
	incidents->next_expiry =
		earlier(incidents->next_expiry, claims_expire_at(&incident->facts.claims));
	incidents->has_changed = true;
}

/* A notice is an event, so another text or one after an acknowledgement is the next event. */
static bool begins_again(const struct incident *incident)
{
	return incident->facts.kind == INCIDENT_NOTICE &&
	       (incident->message->alert.acknowledged || incident->message->has_changed);
}

struct incident *incident_report(struct incidents *incidents, struct message *message,
				 const struct incident_report *reported)
{
	struct incident *incident = incident_find(incidents, message->screen->id);
	bool begins = !incident || begins_again(incident);

	if (!incident)
		incident = incident_new(incidents, message,
					&(struct incident_facts){ reported->kind });
	struct alert *alert = &message->alert;
	enum priority old_priority = alert_full_priority(alert);
	bool is_worse = reported->severity < alert->severity;

	alert->severity = reported->severity;
	alert->priority = reported->priority;
	claims_add(&incident->facts.claims, &reported->claim, now_of(incidents));
	if (begins) {
		alert->began_at = now_of(incidents);
		incident_record_event(incident, EVENT_BEGAN);
	}
	/* Rule 6: an ack lasts until the problem ends or gets worse. */
	if (begins || is_worse)
		alert->acknowledged = false;
	if (begins || is_worse ||
	    (!alert->acknowledged && alert_full_priority(alert) > old_priority))
		turns_announce(incidents->messages->turns, message->screen);
	incident_update(incident);
	return incident;
}

void incident_restore(struct incidents *incidents, struct message *message,
		      const struct incident_facts *facts)
{
	incident_update(incident_new(incidents, message, facts));
}

void incident_end(struct incident *incident, enum event_kind event)
{
	struct message *message = incident->message;

	incident_record_event(incident, event);
	incident_free(incident);
	message_remove(message);
}

/* Rule 7 of docs/turns.md: a sender ends only what it reported. */
void incident_end_if_unclaimed(struct incident *incident)
{
	if (claims_expire_at(&incident->facts.claims) <= now_of(incident->incidents))
		incident_end(incident, EVENT_ENDED);
	else
		incident_update(incident);
}

void incidents_note_removal(struct incidents *incidents, const struct message *message,
			    bool has_expired)
{
	struct incident *incident = incident_find(incidents, message->screen->id);

	if (!incident)
		return;
	incident_record_event(incident, has_expired ? EVENT_EXPIRED : EVENT_ENDED);
	incident_free(incident);
}

nanos incidents_expire(struct incidents *incidents)
{
	nanos now = now_of(incidents);

	if (now >= incidents->next_expiry) {
		incidents->next_expiry = NEVER;
		for (struct incident *incident = TAILQ_FIRST(&incidents->list), *next; incident;
		     incident = next) {
			nanos expires_at = claims_expire_at(&incident->facts.claims);

			next = TAILQ_NEXT(incident, link);
			if (expires_at <= now)
				incident_end(incident, EVENT_EXPIRED);
			else
				incidents->next_expiry =
					earlier(incidents->next_expiry, expires_at);
		}
	}
	return earlier(incidents->next_expiry, tallies_expire(&incidents->tallies));
}
