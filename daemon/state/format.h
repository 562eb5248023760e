/* The state file's contents. docs/messages.md describes the format. */
#ifndef STATE_FORMAT_H
#define STATE_FORMAT_H

#include "hub/hub.h"

#define STATE_FORMAT 1

/* What tells how long the daemon was down: uptime within one boot, and the calendar across boots.
 */
struct moment {
	char boot_id[40];
	nanos uptime, calendar;
};

/* A copy of all messages, which another thread may encode. */
struct state;

struct state *state_capture(const struct hub *hub, const struct moment *now);
void state_free(struct state *state); /* accepts NULL */

/* Equal for two states that have the same messages, whenever they were captured. */
uint64_t state_digest(const struct state *state);

/* Whether any message has a time to live, so that the moment of saving matters. */
bool state_has_expiries(const struct state *state);

/* Errors are left in the stream, for ferror(). */
void state_write(const struct state *state, FILE *out);

/* Sets the messages that have time left. If anything is wrong with the file, sets none. */
int state_decode(struct hub *hub, const char *bytes, size_t size, const struct moment *now,
		 struct problem *problem);

#endif
