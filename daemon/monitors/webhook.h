/* Reads what a monitoring tool has posted, and applies it to a display's incidents. */
#ifndef MONITORS_WEBHOOK_H
#define MONITORS_WEBHOOK_H

#include "commands/request_body.h"

/* Everything is borrowed. */
struct webhook {
	char *body; /* followed by a NUL, and used as scratch space */
	size_t body_size;
	struct json_object *query; /* an object of strings */
	/* Its headers, decoded; NULL where not sent. All but the first are ntfy's. */
	const char *content_type, *title, *message, *priority, *filename;
	const char *peer; /* its address, with or without a port; may be NULL */
	bool is_gotifys;  /* it came to Gotify's route */
};

/*
 * request comes from request_init() with REQUEST_SHOW. Returns 0. On failure, changes nothing,
 * fills in the request's `problem` and `field`, and returns -1.
 */
typedef int webhook_fn(struct request *request, const struct webhook *webhook);

/* Takes the body of Alertmanager and of Grafana. */
webhook_fn webhook_apply_alerts;

/* Takes that too, or a notification from any other tool. */
webhook_fn webhook_apply_any;

/* For the files of this folder. body is the webhook's as text, and is used as scratch space. */
bool alertmanager_recognise(const char *body);
int alertmanager_apply(struct request *request, const struct webhook *webhook, char *body);
int notification_apply(struct request *request, const struct webhook *webhook, char *body);

#endif
