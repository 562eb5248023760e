/*
 * Replaces a file atomically on a background thread, and retries for as long as writing
 * fails. The hub is told of a failure, and of its end. Call these functions on the event loop's
 * thread.
 */
#ifndef STATE_SAVER_H
#define STATE_SAVER_H

#include "hub/hub.h"

struct event_base;
struct saver;
struct state;

/* Starts the thread. Borrows base and hub, and copies path. Free the result with saver_finish(). */
struct saver *saver_start(struct event_base *base, struct hub *hub, enum saved_file file,
			  const char *path);

/*
 * Queues state to be written, in place of any state that is not written yet. The saver takes
 * ownership and frees it. This does not wait for the disk.
 */
void saver_post(struct saver *saver, struct state *state);

/*
 * Makes a last attempt to write any unsaved state, and frees the saver. If the thread is still
 * running at the deadline, it is detached and the saver is leaked, because the thread uses it.
 */
void saver_finish(struct saver *saver, nanos deadline);

#endif
