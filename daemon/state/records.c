#include "state/records.h"

#include "render/large_glyph.h"
#include "scene/backlight.h"
#include "scene/incidents/incident.h"

#include <string.h>

#define REQUIRED true
#define OWNER(kind, member) SAVED_##kind, offsetof(struct saved_owner, member)
#define MESSAGE(kind, member) SAVED_##kind, offsetof(struct message, member)
#define ALERT(kind, member) SAVED_##kind, offsetof(struct alert, member)
#define PART(kind, member) SAVED_##kind, offsetof(struct content, member)
#define INCIDENT(kind, member) SAVED_##kind, offsetof(struct incident_facts, member)
#define CLAIM(kind, member) SAVED_##kind, offsetof(struct claim, member)
#define TALLY(kind, member) SAVED_##kind, offsetof(struct tally_facts, member)
#define LIGHT(kind, member) SAVED_##kind, offsetof(struct backlight, member)
#define EVENT(kind, member) SAVED_##kind, offsetof(struct history_event, member)

const struct saved_member display_record[] = {
	{ "display", OWNER(BYTES, display), REQUIRED },
	{ 0 },
};

const struct saved_member owner_record[] = {
	{ "display", OWNER(BYTES, display), REQUIRED },
	{ "id", OWNER(BYTES, id), REQUIRED },
	{ 0 },
};

const struct saved_member message_record[] = {
	{ "cleared_rows", MESSAGE(INT, cleared_rows), REQUIRED, (2 << MAX_ROWS) - 1 },
	{ "age", MESSAGE(AGE, alert.began_at) },
	{ 0 },
};

const struct saved_member part_record[] = {
	{ "text", PART(BYTES, text), REQUIRED },
	{ "gauge", PART(NAME, gauge), REQUIRED, .names = gauge_names },
	{ "priority", PART(NAME, priority), .names = priority_names },
	{ "ttl", PART(TTL, expires_at) },
	{ "bar", PART(REAL, bar) },
	{ "min", PART(REAL, min) },
	{ "max", PART(REAL, max) },
	{ "factor", PART(REAL, sample_factor) },
	{ "size", PART(INT, size), .max = MAX_TEXT_SCALE },
	{ "rows", PART(INT, height), .max = MAX_ROWS },
	{ "width", PART(INT, image_width), .max = 9999 },
	{ "height", PART(INT, image_height), .max = 9999 },
	{ 0 },
};

const struct saved_member incident_record[] = {
	{ "kind", INCIDENT(NAME, kind), REQUIRED, .names = incident_kind_names },
	{ 0 },
};

const struct saved_member alert_record[] = {
	{ "severity", ALERT(NAME, severity), REQUIRED, .names = severity_names },
	{ "priority", ALERT(NAME, priority), .names = priority_names },
	{ "acknowledged", ALERT(FLAG, acknowledged) },
	{ "age", ALERT(AGE, began_at) },
	{ 0 },
};

const struct saved_member ack_record[] = {
	{ "acknowledged", SAVED_FLAG, 0 },
	{ 0 },
};

const struct saved_member claim_record[] = {
	{ "sender", CLAIM(KEY, sender) },
	{ "group", CLAIM(KEY, group) },
	{ "outage", CLAIM(KEY, outage) },
	{ "ttl", CLAIM(TTL, expires_at) },
	{ 0 },
};

const struct saved_member tally_record[] = {
	{ "sender", TALLY(KEY, sender) },
	{ "group", TALLY(KEY, key) },
	{ "missing", TALLY(INT, count), REQUIRED, MAX_TALLY_COUNT },
	{ "mild", TALLY(INT, mild), .max = MAX_TALLY_COUNT },
	{ "ttl", TALLY(TTL, expires_at), REQUIRED },
	{ 0 },
};

const struct saved_member light_record[] = {
	{ "light", LIGHT(NAME, override), REQUIRED, .names = backlight_words },
	{ "ttl", LIGHT(TTL, override_until) },
	{ 0 },
};

const struct saved_member event_record[] = {
	{ "time", EVENT(DATE, date), REQUIRED },
	{ "display", EVENT(BYTES, display), REQUIRED },
	{ "id", EVENT(BYTES, id), REQUIRED },
	{ "severity", EVENT(NAME, severity), REQUIRED, .names = severity_names },
	{ "text", EVENT(BYTES, text), REQUIRED },
	{ "event", EVENT(NAME, kind), REQUIRED, .names = event_names },
	{ 0 },
};

void record_copy(const struct saved_member *record, void *to, const void *from)
{
	static const size_t sizes[] = {
		[SAVED_INT] = sizeof(int),	[SAVED_FLAG] = sizeof(bool),
		[SAVED_NAME] = sizeof(int),	[SAVED_REAL] = sizeof(double),
		[SAVED_KEY] = sizeof(uint64_t), [SAVED_BYTES] = sizeof(char *),
		[SAVED_TTL] = sizeof(nanos),	[SAVED_AGE] = sizeof(nanos),
		[SAVED_DATE] = sizeof(nanos),
	};

	for (const struct saved_member *member = record; member->name; member++)
		memcpy((char *)to + member->offset, (const char *)from + member->offset,
		       sizes[member->kind]);
}
