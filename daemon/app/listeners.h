/* Opens the sockets that the config names, or takes them from systemd, and serves them. */
#ifndef APP_LISTENERS_H
#define APP_LISTENERS_H

#include "hub/hub.h"

struct listeners;
struct event_base;

/* Borrows both. NULL and problem on failure. */
struct listeners *listeners_open(struct event_base *base, struct hub *hub, struct problem *problem);

/* Logs a warning if an address beyond loopback has no access rule. Accepts NULL. */
void listeners_warn_if_unrestricted(const struct listeners *listeners);

/* Closes every connection. Accepts NULL. */
void listeners_close(struct listeners *listeners);

#endif
