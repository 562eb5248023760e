#include "monitors/webhook.h"

#include <stdlib.h>

static int apply(struct request *request, const struct webhook *webhook, bool takes_any)
{
	/* Fresh memory for a copy is a fifth of what a long body costs. */
	bool needs_copy =
		!webhook->own_body ||
		!request_is_plain_text(webhook->body, webhook->body_size, webhook->content_type);
	char *copy = needs_copy ? request_read_text(request, webhook->body, webhook->body_size,
						    webhook->content_type)
				: NULL;
	char *body = needs_copy ? copy : webhook->own_body;
	int result = -1;

	if (body && (!takes_any || alertmanager_recognise(body)))
		result = alertmanager_apply(request, webhook, body);
	else if (body)
		result = notification_apply(request, webhook, body);
	free(copy);
	return result;
}

int webhook_apply_alerts(struct request *request, const struct webhook *webhook)
{
	return apply(request, webhook, false);
}

int webhook_apply_any(struct request *request, const struct webhook *webhook)
{
	return apply(request, webhook, true);
}
