/*
 * Notices within two minutes that a TCP peer's machine has gone without closing the connection.
 *
 * TCP's keepalive does that only while nothing is unacknowledged; otherwise the kernel retransmits
 * for a quarter of an hour. TCP_USER_TIMEOUT would shorten that, but it also ends the connection of
 * a live peer whose window stays closed, and some LCDproc clients never read. So after a send, a
 * timer looks at the connection's state until the peer has acknowledged everything.
 */
#ifndef NET_LIVENESS_H
#define NET_LIVENESS_H

#include "util/base.h"

struct event_base;
struct liveness;
struct sockaddr;
struct tcp_info;

/*
 * Starts monitoring a connection. When the peer has gone, the socket is shut down, so that its
 * owner's reads and writes fail. Borrows base and fd until liveness_free(), and keeps no pointer to
 * peer. Returns NULL, which is not an error, for a peer on loopback or on a Unix socket, which
 * needs no monitoring.
 */
struct liveness *liveness_new(struct event_base *base, int fd, const struct sockaddr *peer);

/* Does not close the socket. Accepts NULL. */
void liveness_free(struct liveness *liveness);

/* Call after writing to the socket, to start the timer. Accepts NULL. */
void liveness_note_send(struct liveness *liveness);

/* Whether a connection in this state has lost its peer. */
bool liveness_peer_is_gone(const struct tcp_info *info);

#endif
