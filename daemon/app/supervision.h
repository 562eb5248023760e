/* Reports readiness and a status line to systemd, and sends its watchdog's keep-alive pings. */
#ifndef APP_SUPERVISION_H
#define APP_SUPERVISION_H

#include "app/devices.h"

struct supervision;

/*
 * Tells systemd that the daemon is ready. Borrows its arguments until the result is passed to
 * supervision_stop(). Returns NULL, which is not an error, if NOTIFY_SOCKET is not set.
 */
struct supervision *supervision_start(struct event_base *base, struct hub *hub,
				      const struct devices *devices);

/* Tells systemd that the daemon is stopping, and frees supervision. Accepts NULL. */
void supervision_stop(struct supervision *supervision);

#endif
