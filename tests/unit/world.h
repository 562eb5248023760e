/*
 * The test fixture, called a world: the daemon without its sockets and threads, on a simulated
 * clock that the test advances. Its peers are sessions that take the place of connected clients.
 */
#ifndef TESTS_UNIT_WORLD_H
#define TESTS_UNIT_WORLD_H

#include "commands/session.h"
#include "monitors/webhook.h"
#include "state/format.h"

#define WORLD_PEERS 6

struct peer {
	struct session session;
	char received[131072];
};

struct world {
	struct config *config;
	struct hub *hub;
	nanos now;
	nanos calendar_offset; /* the calendar clock is this far ahead of `now` */
	int wakeups;
	struct peer peers[WORLD_PEERS];
	char text[4 * MAX_CELLS + MAX_ROWS + 1];
};

/*
 * Parses the text of a config file. The caller frees the result with free(). Returns NULL and fills
 * in failure if the config is invalid.
 */
struct config *world_config(const char *text, size_t size, struct failure *failure);

/*
 * server and display are extra config lines for [server] and [hd44780]. By default the server
 * screen is blank, there is no heartbeat, and the size is 20x4. Aborts if the config is invalid.
 * Free the result with world_free(), which also frees its config and hub but does not accept NULL.
 */
struct world *world_new(const char *server, const char *display);
void world_free(struct world *world);

/*
 * Runs the formatted lines as commands from this peer, with no time passing between them. Returns
 * everything that the peer has received since the last call for it. The result is in a static
 * buffer, which the next call overwrites.
 */
const char *world_send(struct world *world, int peer, const char *format, ...) PRINTF_LIKE(3, 4);

/* Ends the peer's session, and starts another. */
void world_reconnect(struct world *world, int peer);

/* Advances the clock by duration, and wakes the hub at exactly the times that it asks for. */
void world_run(struct world *world, nanos duration);

/*
 * Advances the clock to the next time that is due, and wakes the hub once. If nothing is due by
 * limit, advances the clock to limit and returns false.
 */
bool world_step(struct world *world, nanos limit);

/*
 * Returns the first display's rows, each followed by '|'. The text belongs to the world, and the
 * next call overwrites it.
 */
const char *world_rows(struct world *world);

/* Returns the text that the state file would hold at this moment. The caller free()s it. */
char *world_state(const struct world *world, const struct state_timestamp *now);

/* Like state_restore(), for a file with these bytes. */
int world_restore(struct world *world, const char *bytes, size_t size,
		  const struct state_timestamp *now, struct failure *failure);

/* The same two for the values file, with its plots. */
char *world_values(const struct world *world, const struct state_timestamp *now);
int world_restore_values(struct world *world, const char *bytes, size_t size,
			 const struct state_timestamp *now, struct failure *failure);

/*
 * Posts a body to /api/notify. query is a JSON object of strings, or NULL. Returns "" or the error,
 * in a static buffer.
 */
const char *world_post(struct world *world, const char *query, const char *body);

/* The same with the other parts of a webhook, whose body_size and query it sets. */
const char *world_post_webhook(struct world *world, const char *query, struct webhook webhook);

/* Returns a reproducible pseudo-random number from 0 to limit - 1, and updates seed. */
int random_below(uint64_t *seed, int limit);

#endif
