#include "state/saved_message.h"

#include "proto/hex.h"
#include "scene/incidents/problems.h"
#include "util/json.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool read_samples(struct json_object *array, struct content *part,
			 double samples[MAX_SAMPLES])
{
	if (!array || json_object_array_length(array) > MAX_SAMPLES)
		return false;
	part->samples = samples;
	part->sample_count = (int)json_object_array_length(array);
	for (int i = 0; i < part->sample_count; i++)
		if (!record_read_number(json_object_array_get_idx(array, (size_t)i),
					-MAX_MESSAGE_SAMPLE, MAX_MESSAGE_SAMPLE, &samples[i]))
			return false;
	return true;
}

static bool read_part(struct saved_message *saved, struct json_object *object,
		      const struct saved_origin *origin)
{
	static const struct saved_member photo_record[] = { { "photo", SAVED_INT, .max = INT_MAX },
							    { 0 } };
	struct message *message = &saved->message;
	int photo = 0;
	struct content part = content_of_text("");
	bool is_acknowledged = false;
	double samples[MAX_SAMPLES], number;
	char text[MAX_LINE + 1];

	if (!record_read(part_record, object, origin->saved_at, &part) ||
	    !record_read(ack_record, object, origin->saved_at, &is_acknowledged) ||
	    !record_read(photo_record, object, origin->saved_at, &photo) ||
	    !record_read_number(json_object_object_get(object, "row"), 0, MAX_ROWS, &number) ||
	    !read_samples(json_member(object, "samples", json_type_array), &part, samples))
		return false;
	int row = (int)number;

	if (photo && (row || part.gauge != GAUGE_IMAGE))
		return false;
	if (!row)
		saved->photo = photo;
	if (part.gauge == GAUGE_IMAGE && !photo &&
	    (row || !part.image_width ||
	     !hex_is_picture(part.text, part.image_width, part.image_height)))
		return false;
	/* Format 1 has text as it was sent, and counts a row that is set as cleared. */
	memcpy(text, part.text, strlen(part.text) + 1);
	content_set_text(&part, text);
	if (origin->format == 1)
		message->cleared_rows &= ~(1 << row);
	/* Before format 3, a bar's value was its one sample. */
	if (part.gauge == GAUGE_BAR && isnan(part.bar))
		part.bar = part.sample_count ? samples[0] : 0;
	if (is_acknowledged && part.priority == PRIORITY_ALERT)
		message->alert.acknowledged_rows |= 1U << row;
	content_free(message->parts[row]);
	message->parts[row] = content_copy(&part);
	return true;
}

static bool read_incident(struct saved_message *saved, struct json_object *object, nanos saved_at)
{
	struct incident_facts *facts = &saved->incident;
	struct json_object *claims = json_member(object, "claims", json_type_array);

	if (!record_read(incident_record, object, saved_at, facts) ||
	    !record_read(alert_record, object, saved_at, &saved->message.alert) || !claims ||
	    json_object_array_length(claims) > MAX_CLAIMS)
		return false;
	facts->claims.count = (int)json_object_array_length(claims);
	for (int i = 0; i < facts->claims.count; i++) {
		struct claim *claim = &facts->claims.item[i];

		*claim = (struct claim){ .expires_at = NEVER, .is_restored = true };
		if (!record_read(claim_record, json_object_array_get_idx(claims, (size_t)i),
				 saved_at, claim))
			return false;
	}
	return facts->claims.count;
}

/* Format 1 has no source, but the id of an alert from Alertmanager gives it away. */
static enum incident_kind old_kind(struct json_object *object, const char *id, int format)
{
	static const char prefix[] = "alert-";
	const size_t fingerprint_length = 16;
	const char *source = json_string(object, "source");

	if (format > 1)
		return name_index(incident_kind_names, source);
	if (strlen(id) == strlen(prefix) + fingerprint_length &&
	    !strncmp(id, prefix, strlen(prefix)) &&
	    strspn(id + strlen(prefix), "0123456789abcdef") == fingerprint_length)
		return INCIDENT_MONITOR;
	return INCIDENT_NONE;
}

/*
 * Before format 3, a monitor's message had one part, which held the priority, the acknowledgement
 * and the expiry. Every problem was given alert priority, and a notice's severity was not kept.
 */
static void migrate_incident(struct saved_message *saved, struct json_object *object,
			     const struct saved_origin *origin)
{
	struct incident_facts *facts = &saved->incident;
	struct alert *alert = &saved->message.alert;
	struct claim claim = { SENDER_UNKNOWN, strtoull(json_string(object, "group"), NULL, 16), 0,
			       origin->now + DEFAULT_PROBLEM_TTL, .is_restored = true };

	for (int row = 0; row <= MAX_ROWS; row++) {
		struct content *part = saved->message.parts[row];

		if (!part)
			continue;
		alert->priority = part->priority;
		alert->acknowledged = alert->acknowledged_rows >> row & 1;
		if (part->expires_at != NEVER)
			claim.expires_at = part->expires_at;
		part->expires_at = NEVER;
	}
	claims_add(&facts->claims, &claim, origin->now);
	alert->severity =
		severity_or(severity_look_up(json_string(object, "severity")), SEVERITY_CRITICAL);
	if (alert->priority == PRIORITY_ALERT)
		alert->priority = MESSAGE_UNSET;
	else if (facts->kind == INCIDENT_NOTICE)
		alert->severity = SEVERITY_INFO;
}

bool saved_message_read(struct saved_message *saved, struct json_object *object,
			const struct saved_origin *origin)
{
	struct json_object *parts = json_member(object, "parts", json_type_array);
	struct json_object *incident = json_object_object_get(object, "incident");

	*saved = (struct saved_message){
		.message.alert = { SEVERITY_NOT_GIVEN, MESSAGE_UNSET,
				   .began_at = origin->saved_at },
		.incident.kind = INCIDENT_NONE,
	};
	if (!parts || !record_read(owner_record, object, origin->saved_at, &saved->owner) ||
	    !record_read(message_record, object, origin->saved_at, &saved->message))
		return false;
	for (size_t i = 0; i < json_object_array_length(parts); i++)
		if (!read_part(saved, json_object_array_get_idx(parts, i), origin))
			return false;
	if (incident)
		return read_incident(saved, incident, origin->saved_at);
	if (origin->format < 3)
		saved->incident.kind = old_kind(object, saved->owner.id, origin->format);
	if (saved->incident.kind != INCIDENT_NONE)
		migrate_incident(saved, object, origin);
	return true;
}

void saved_message_clear(struct saved_message *saved)
{
	for (int row = 0; row <= MAX_ROWS; row++)
		content_free(saved->message.parts[row]);
}
