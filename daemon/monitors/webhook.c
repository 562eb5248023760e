#include "monitors/webhook.h"

#include "monitors/body.h"
#include "monitors/pointers.h"

#include <stdlib.h>

int webhook_apply_alerts(struct request *request, const struct webhook *webhook)
{
	char *body = request_read_text(request, webhook->body, webhook->body_size,
				       webhook->content_type);
	int result = body ? alertmanager_apply(request, webhook, body) : -1;

	if (body != webhook->body)
		free(body);
	return result;
}

int webhook_apply_any(struct request *request, const struct webhook *webhook)
{
	char *body = body_read_text(request, webhook);

	if (!body)
		return -1;
	bool has_alerts =
		!pointers_count_parameters(webhook->query) && alertmanager_recognise(body);
	int result = has_alerts ? alertmanager_apply(request, webhook, body)
				: notification_apply(request, webhook, body);

	if (body != webhook->body)
		free(body);
	return result;
}
