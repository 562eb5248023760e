/*
 * Sends a last message to a connection and closes it. Closing a socket with unread input resets the
 * connection, and the peer may then lose the message, so its input is read and discarded first.
 */
#ifndef NET_REFUSALS_H
#define NET_REFUSALS_H

struct event_base;
struct refusals;

/* Borrows base. */
struct refusals *refusals_new(struct event_base *base);

/* Closes the sockets that are still being drained. */
void refusals_free(struct refusals *refusals);

/* Takes over fd, which must be non-blocking. */
void refusals_send(struct refusals *refusals, int fd, const char *message);

#endif
