/* One message of a state file, of any format, read and checked. */
#ifndef STATE_SAVED_MESSAGE_H
#define STATE_SAVED_MESSAGE_H

#include "scene/incidents/incident.h"
#include "state/records.h"

struct saved_message {
	struct saved_owner owner;
	/* Has the members of message_record, the alert and the parts, which saved_message_clear()
	 * frees. */
	struct message message;
	struct incident_facts incident; /* its kind is INCIDENT_NONE for a plain message */
	int photo; /* the number of its body's photo, or 0. The body itself has none yet */
};

/* When a file was written, and by what. */
struct saved_origin {
	int format;
	nanos saved_at, now; /* on the daemon's clock */
};

/*
 * Returns false if the object is not a valid message. The result borrows its owner's strings from
 * object. Call saved_message_clear() whatever the result.
 */
bool saved_message_read(struct saved_message *saved, struct json_object *object,
			const struct saved_origin *origin);

void saved_message_clear(struct saved_message *saved);

#endif
