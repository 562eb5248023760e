/* A background thread, with a mutex for the data that it shares. */
#ifndef UTIL_WORKER_H
#define UTIL_WORKER_H

#include "util/base.h"

#include <pthread.h>

struct worker {
	pthread_t thread;
	pthread_mutex_t lock;
	int wake_fd;
	bool stopping; /* protected by lock */
};

/*
 * Initialises worker, and calls run(argument) on a new thread that has all signals blocked. The
 * caller owns worker, and must keep it and argument until worker_join() succeeds. name is copied.
 * Aborts if the thread cannot be created.
 */
void worker_start(struct worker *worker, const char *name, void *(*run)(void *), void *argument);

/*
 * Call on the worker's thread, with the lock held. Releases the lock and sleeps until
 * worker_wake(), until the given time, which may be NEVER, or until fd is readable, which may be
 * -1. It can also return early. Returns whether fd is readable.
 */
bool worker_wait(struct worker *worker, nanos until, int fd);

/* Call after changing the shared data. */
void worker_wake(struct worker *worker);

/* Sets stopping and wakes the thread. Call without the lock held. */
void worker_ask_to_stop(struct worker *worker);

/*
 * Waits for the thread to end, until the deadline but for at least 10 ms, and then releases what
 * worker_start() made. Returns false if the thread is still running. It is then detached, and
 * nothing that it uses may ever be freed.
 */
bool worker_join(struct worker *worker, nanos deadline);

#endif
