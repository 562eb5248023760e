/* Opens the sockets that the config names, or takes them from systemd, and serves them. */
#ifndef APP_LISTENERS_H
#define APP_LISTENERS_H

#include "hub/hub.h"

struct listeners;
struct event_base;

/*
 * Borrows base and hub, which must outlive the result. Free the result with listeners_close().
 * Returns NULL and sets failure on failure.
 */
struct listeners *listeners_open(struct event_base *base, struct hub *hub, struct failure *failure);

/*
 * Applies a reloaded config's access rules to the connections that are open, and warns if it has
 * none although the daemon listens on an address other than loopback. Accepts NULL.
 */
void listeners_review_access(struct listeners *listeners, bool token_changed);

/* Closes the connections that have said hello to this scene. Accepts NULL. */
void listeners_close_clients(struct listeners *listeners, const struct scene *scene);

/*
 * Closes every socket and connection, removes the Unix socket's file if the daemon created it, and
 * frees listeners. Accepts NULL.
 */
void listeners_close(struct listeners *listeners);

#endif
