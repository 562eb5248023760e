/* A connection on which the daemon reports keys. It is made again whenever it is lost. */
#ifndef CLIENT_KEY_LINK_H
#define CLIENT_KEY_LINK_H

#include "client/link.h"

#include <poll.h>

/* The caller sets the first two members and link.fd = -1, and ends with link_close(). */
struct key_link {
	const struct invocation *invocation;
	const char *request; /* the command that asks for the keys */

	struct link link;
	bool has_worked, has_reported_loss;
	long long retry_at_ms;
};

/*
 * Connects, if that is due. Returns why it could not, but DONE for any failure once it has worked.
 * Only the first failure to reach the daemon is printed, until it is back.
 */
enum outcome key_link_connect(struct key_link *keys);

/*
 * Waits for the daemon, for the time to connect again, or for ready[1] onwards. It fills in
 * ready[0] itself. Take all events before calling it again.
 */
void key_link_wait(struct key_link *keys, struct pollfd *ready, int count);

/*
 * Returns the rest of the next line that starts with prefix, or NULL. Prints any refusal that it
 * passes over. The result is valid until the next key_link_wait().
 */
const char *key_link_next_event(struct key_link *keys, const char *prefix);

#endif
