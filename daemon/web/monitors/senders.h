/* Understands the bodies that monitoring tools send to /api/notify. */
#ifndef WEB_MONITORS_SENDERS_H
#define WEB_MONITORS_SENDERS_H

#include "scene/messages/monitor.h"
#include "util/json.h"

/* For an error message. */
#define TEXT_FIELDS "title, subject, message, msg, text, body and content"

enum problem_state { STATE_NOT_GIVEN, STATE_FIRING, STATE_RESOLVED };

struct notification {
	char id[MAX_MESSAGE_ID + 1]; /* for the message; empty if the sender names no problem */
	enum problem_state state;
	enum severity severity;
	char text[MAX_MONITOR_TEXT + 1]; /* empty if the body has none */
};

/* Fills in all of notification from a JSON object. It cannot fail. */
void sender_read(struct json_object *body, struct notification *notification);

#endif
