/*
 * Sends a last message to a connection and closes it. Closing a socket with unread input resets the
 * connection, and the peer may then lose the message, so its input is read and discarded first.
 */
#ifndef NET_REFUSALS_H
#define NET_REFUSALS_H

struct event_base;
struct refusals;

/* Borrows base. Free the result with refusals_free(). */
struct refusals *refusals_new(struct event_base *base);

/* Closes the sockets that are still being drained. */
void refusals_free(struct refusals *refusals);

/*
 * Sends message without waiting, and keeps no pointer to it. Takes ownership of fd, which must be
 * non-blocking, and closes it when the peer closes or after two seconds at most.
 */
void refusals_send(struct refusals *refusals, int fd, const char *message);

#endif
