/* The daemon without its sockets and threads, on a clock that the test moves. */
#ifndef TESTS_UNIT_WORLD_H
#define TESTS_UNIT_WORLD_H

#include "commands/session.h"
#include "state/format.h"

#define WORLD_PEERS 6

struct peer {
	struct session session;
	char received[65536];
};

struct world {
	struct config *config;
	struct hub *hub;
	nanos now;
	int wakeups;
	struct peer peers[WORLD_PEERS];
	char text[4 * MAX_CELLS + MAX_ROWS + 1];
};

/* NULL and problem if the text is no valid config. */
struct config *world_config(const char *text, size_t size, struct problem *problem);

/* Both take config lines. By default the server screen is blank, there is no heartbeat, and the
 * size is 20x4. */
struct world *world_new(const char *server, const char *display);
void world_free(struct world *world);

/* Sends lines as one burst. Returns all that this peer has heard since it was last asked. */
const char *world_send(struct world *world, int peer, const char *format, ...) PRINTF_LIKE(3, 4);

/* Ends the peer's session, and starts another. */
void world_reconnect(struct world *world, int peer);

/* Lets time pass, waking exactly when the scenes ask. */
void world_run(struct world *world, nanos duration);

/* Wakes once. False if nothing is due by the limit, which the clock then stands at. */
bool world_step(struct world *world, nanos limit);

/* The first display's rows, each ending in a bar. */
const char *world_rows(struct world *world);

/* What the state file would hold at this moment, to free(). */
char *world_state(const struct world *world, const struct moment *now);

/* Reproducible numbers from 0 to limit - 1. */
int random_below(uint64_t *seed, int limit);

#endif
