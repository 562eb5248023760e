/* The JSON of `status` and `snapshot`, each one line of valid UTF-8. */
#ifndef HUB_REPORT_H
#define HUB_REPORT_H

#include "hub/hub.h"

/* To free(). */
char *report_status(const struct hub *hub);

/* Lasts until the next hub_advance(). */
const char *report_snapshot(struct display *display);

/* {"error": ..., "field": ...}, to free(). field may be NULL. */
char *report_error(const char *field, const char *text);

#endif
