/* A background thread, with a mutex and a condition variable for the data that it shares. */
#ifndef UTIL_WORKER_H
#define UTIL_WORKER_H

#include "util/base.h"

#include <pthread.h>

struct worker {
	pthread_t thread;
	pthread_mutex_t lock;
	pthread_cond_t wake;
	bool stopping; /* protected by lock */
};

/*
 * Initialises worker, and calls run(argument) on a new thread that has all signals blocked. The
 * caller owns worker, and must keep it and argument until worker_join() succeeds. name is copied.
 * Aborts if the thread cannot be created.
 */
void worker_start(struct worker *worker, const char *name, void *(*run)(void *), void *argument);

/*
 * Call on the worker's thread, with the lock held. Releases the lock and sleeps until wake is
 * signalled or until the given time, which may be NEVER. It can also return early.
 */
void worker_wait(struct worker *worker, nanos until);

/* Sets stopping and wakes the thread. Call without the lock held. */
void worker_ask_to_stop(struct worker *worker);

/*
 * Waits for the thread to end, until the deadline but for at least 10 ms, and then destroys lock
 * and wake. Returns false if the thread is still running. It is then detached, and nothing that it
 * uses may ever be freed.
 */
bool worker_join(struct worker *worker, nanos deadline);

#endif
