#include "util/worker.h"

#include "util/clock.h"

#include <signal.h>

void worker_start(struct worker *worker, const char *name, void *(*run)(void *), void *argument)
{
	pthread_condattr_t attributes;
	sigset_t all_signals, saved_mask;

	pthread_mutex_init(&worker->lock, NULL);
	pthread_condattr_init(&attributes);
	pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
	pthread_cond_init(&worker->wake, &attributes);
	pthread_condattr_destroy(&attributes);

	sigfillset(&all_signals);
	pthread_sigmask(SIG_SETMASK, &all_signals, &saved_mask);
	if (pthread_create(&worker->thread, NULL, run, argument))
		must(NULL); /* ends the process, as a failed allocation does */
	pthread_sigmask(SIG_SETMASK, &saved_mask, NULL);
	pthread_setname_np(worker->thread, name);
}

void worker_wait(struct worker *worker, nanos until)
{
	if (until == NEVER) {
		pthread_cond_wait(&worker->wake, &worker->lock);
	} else {
		struct timespec moment = clock_timespec(until);

		pthread_cond_timedwait(&worker->wake, &worker->lock, &moment);
	}
}

void worker_ask_to_stop(struct worker *worker)
{
	pthread_mutex_lock(&worker->lock);
	worker->stopping = true;
	pthread_cond_signal(&worker->wake);
	pthread_mutex_unlock(&worker->lock);
}

bool worker_join(struct worker *worker, nanos deadline)
{
	nanos timeout = later(deadline - clock_now(), 10 * MILLISECOND);
	struct timespec moment = clock_timespec(clock_read(CLOCK_REALTIME) + timeout);

	if (pthread_timedjoin_np(worker->thread, NULL, &moment)) {
		pthread_detach(worker->thread);
		return false;
	}
	pthread_cond_destroy(&worker->wake);
	pthread_mutex_destroy(&worker->lock);
	return true;
}
