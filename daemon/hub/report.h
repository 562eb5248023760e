/* Builds the JSON for `status`, `snapshot` and errors. Each result is one line of valid UTF-8. */
#ifndef HUB_REPORT_H
#define HUB_REPORT_H

#include "hub/hub.h"

/* Lists the displays, clients, screens and messages. Free the result with free(). */
char *report_status(const struct hub *hub);
char *report_history(const struct hub *hub);

/*
 * Describes what the display shows. The display owns the result, which is valid until the next
 * hub_advance().
 */
const char *report_snapshot(struct display *display);

/* Returns {"time": SECONDS}, with the calendar's time. Free the result with free(). */
char *report_time(const struct hub *hub);

/* Returns {"error": text, "field": field}. field may be NULL. Free the result with free(). */
char *report_refusal(const char *field, const char *text);

#endif
