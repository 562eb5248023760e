#include "scene/pages/value_problem.h"

#include "proto/encoding.h"
#include "scene/pages/page.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define ID_SIZE sizeof("value-0123456789abcdef")
#define TEXT_SIZE 640
#define MAX_SHOWN_BYTES 200

static struct incidents *incidents_of(const struct value *value)
{
	return value->page->owner->pages->setup.incidents;
}

static void write_id(const struct value *value, char id[ID_SIZE])
{
	const struct page_owner *owner = value->page->owner;
	const char *names[] = { owner->machine ? owner->machine : "", value->page->screen->id,
				value->label };
	uint64_t hash = HASH_START;

	for (int i = 0; i < COUNT(names); i++)
		hash = hash_bytes(hash, names[i], strlen(names[i]) + 1);
	snprintf(id, ID_SIZE, "value-%016" PRIx64, hash + (uint64_t)owner->instance);
}

static struct incident *find_incident(const struct value *value, char id[ID_SIZE])
{
	write_id(value, id);
	struct incident *incident = incident_find(incidents_of(value), id);

	return incident && incident->facts.kind == INCIDENT_VALUE ? incident : NULL;
}

void value_problem_await(struct incident *incident)
{
	nanos now = context_now(incident->message->screen->context);

	incident->facts.claims =
		(struct claims){ 1,
				 { { SENDER_VALUE, .expires_at = now + ABANDONED_PROBLEM_TTL } } };
	incident_update(incident);
}

void value_problem_adopt(struct value *value)
{
	const struct incident *incident = NULL;

	if (incidents_of(value)->counts[INCIDENT_VALUE])
		incident = find_incident(value, (char[ID_SIZE]){ 0 });
	if (!incident)
		return;
	value->has_incident = true;
	/* The values file knows better whether a limit is the cause, or a missing report. */
	if (value->problem == incident->message->alert.severity)
		return;
	value->problem = incident->message->alert.severity;
	value->mark = mark_at(max_int(value->mark.held, value_grade_of(value->problem)), true);
}

/* The first line says where, as in "nas: Disk", and the second what. */
static void write_text(const struct value *value, char text[TEXT_SIZE])
{
	const struct page *page = value->page;
	const char *machine = page->owner->machine, *heading = page_heading(page);
	char buffer[QUANTITY_TEXT_SIZE];
	nanos changes_at = NEVER;
	const char *shown = value_shown(value, page->screen->context->time, buffer, &changes_at);
	size_t size = strlen(shown);

	*text = '\0';
	if (*heading || machine)
		string_append(text, TEXT_SIZE, "%s: ", *heading ? heading : machine);
	if (size > MAX_SHOWN_BYTES)
		size = encoding_whole_characters(shown, MAX_SHOWN_BYTES);
	string_append(text, TEXT_SIZE, "%s\n%.*s", value->label, (int)size, shown);
	if (value->is_overdue)
		string_append(text, TEXT_SIZE, " (overdue)");
}

static void report(struct value *value)
{
	struct incidents *incidents = incidents_of(value);
	char id[ID_SIZE], text[TEXT_SIZE];
	const struct incident *old = find_incident(value, id);
	struct message *message = incidents_obtain_message(incidents, id, INCIDENT_VALUE);

	write_text(value, text);
	struct content content = content_of_text(text);

	message_put(message, 0, &content);
	if (old && message->alert.severity == value->problem &&
	    claims_expire_at(&old->facts.claims) == NEVER)
		message_refresh(message);
	else
		incident_report(incidents, message,
				&(struct incident_report){ INCIDENT_VALUE,
							   value->problem,
							   MESSAGE_UNSET,
							   { SENDER_VALUE, .expires_at = NEVER } });
	value->has_incident = true;
}

void value_problem_update(struct value *value)
{
	if (value->problem == SEVERITY_NOT_GIVEN) {
		value_problem_end(value);
		return;
	}
	report(value);
	/* An age in the problem's text has to keep up with the time. */
	value_shown(value, value->page->screen->context->time, (char[QUANTITY_TEXT_SIZE]){ 0 },
		    &value->due);
}

static struct incident *let_go(struct value *value)
{
	bool had_incident = value->has_incident;

	value->has_incident = false;
	return had_incident ? find_incident(value, (char[ID_SIZE]){ 0 }) : NULL;
}

void value_problem_end(struct value *value)
{
	struct incident *incident = let_go(value);

	if (incident)
		incident_end(incident, EVENT_ENDED);
}

/* Senders that come and go under ever new names must not fill the memory with what they leave. */
void value_problem_abandon(struct value *value)
{
	struct incident *incident = let_go(value);

	if (incident && incidents_of(value)->counts[INCIDENT_VALUE] > MAX_ALERTS_KEPT)
		incident_end(incident, EVENT_DROPPED);
	else if (incident)
		value_problem_await(incident);
}
