/* Keeps systemd told: readiness, a status line, and the watchdog. */
#ifndef APP_SUPERVISION_H
#define APP_SUPERVISION_H

#include "app/devices.h"

struct supervision;

/* Announces that the daemon is ready. Borrows its arguments. */
struct supervision *supervision_start(struct event_base *base, struct hub *hub,
				      const struct devices *devices);
void supervision_stop(struct supervision *supervision); /* accepts NULL */

#endif
