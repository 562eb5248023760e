/* Words one of Alertmanager's or Grafana's alerts, so that its first page says what and where. */
#ifndef MONITORS_ALERT_TEXT_H
#define MONITORS_ALERT_TEXT_H

#include "util/json.h"

/* annotations may be NULL. Free the result with free(). */
char *alert_text(const struct json_object *labels, const struct json_object *annotations);

#endif
