/* Understands the bodies that monitoring tools send to /api/notify. */
#ifndef MONITORS_SENDERS_H
#define MONITORS_SENDERS_H

#include "monitors/monitor_text.h"
#include "scene/messages/severity.h"

/* For an error message. */
#define TEXT_FIELDS "title, subject, message, msg, text, body, content, blocks and embeds"

struct notification {
	char id[MAX_MESSAGE_ID + 1]; /* for the message; empty if the sender names no problem */
	struct meaning status;
	struct monitor_text text; /* empty if the body has none */
};

/*
 * Fills in all of notification, and cannot fail. A field in query, which is an object of strings,
 * takes the place of the body's. Its `sender` keeps the ids of one sender apart from another's.
 */
void sender_read(struct json_object *query, struct json_object *body,
		 struct notification *notification);

/* Whether an object has a title or a text under one of the common names. */
bool sender_has_text(struct json_object *fields);

#endif
