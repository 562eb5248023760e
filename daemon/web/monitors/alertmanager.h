/* Handles the webhook of Alertmanager and of Grafana, on its own route or on /api/notify. */
#ifndef WEB_MONITORS_ALERTMANAGER_H
#define WEB_MONITORS_ALERTMANAGER_H

#include "web/exchange.h"

bool alertmanager_recognise(const char *body);

/* Applies the webhook and sends the response. Uses body as scratch space. */
void alertmanager_handle(struct exchange *exchange, char *body);

#endif
