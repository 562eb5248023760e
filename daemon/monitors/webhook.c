#include "monitors/webhook.h"

#include <stdlib.h>

static int apply(struct request *request, const struct webhook *webhook, bool takes_any)
{
	char *body = request_read_text(request, webhook->body, webhook->body_size,
				       webhook->content_type);
	int result = -1;

	if (body && (!takes_any || alertmanager_recognise(body)))
		result = alertmanager_apply(request, webhook, body);
	else if (body)
		result = notification_apply(request, webhook, body);
	if (body != webhook->body)
		free(body);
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
