/* Replaces the state file atomically, on a thread of its own, and keeps trying while the disk
 * refuses. */
#ifndef STATE_SAVER_H
#define STATE_SAVER_H

#include "util/base.h"

struct saver;
struct state;

struct saver *saver_start(const char *path);

/* Takes over state, which replaces any that is not written yet. */
void saver_post(struct saver *saver, struct state *state);

/* Writes what is left, giving up at the deadline, and frees the saver. */
void saver_finish(struct saver *saver, nanos deadline);

#endif
