/* A background thread with the lock and the signal that guard its mailbox. */
#ifndef UTIL_WORKER_H
#define UTIL_WORKER_H

#include "util/base.h"

#include <pthread.h>

struct worker {
	pthread_t thread;
	pthread_mutex_t lock;
	pthread_cond_t wake;
	bool stopping; /* under lock */
};

/* The thread takes no signals. */
void worker_start(struct worker *worker, const char *name, void *(*run)(void *), void *argument);

/* With the lock held: sleeps until woken, or until the given moment, which may be NEVER. */
void worker_wait(struct worker *worker, nanos until);

void worker_ask_to_stop(struct worker *worker);

/* False if the thread outlasts the deadline. What it uses must then never be freed. */
bool worker_join(struct worker *worker, nanos deadline);

#endif
