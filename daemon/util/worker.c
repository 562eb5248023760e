#include "util/worker.h"

#include "util/clock.h"

#include <poll.h>
#include <signal.h>
#include <sys/eventfd.h>
#include <unistd.h>

void worker_start(struct worker *worker, const char *name, void *(*run)(void *), void *argument)
{
	sigset_t all_signals, saved_mask;

	pthread_mutex_init(&worker->lock, NULL);
	worker->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	sigfillset(&all_signals);
	pthread_sigmask(SIG_SETMASK, &all_signals, &saved_mask);
	if (worker->wake_fd < 0 || pthread_create(&worker->thread, NULL, run, argument))
		must(NULL); /* ends the process, as a failed allocation does */
	pthread_sigmask(SIG_SETMASK, &saved_mask, NULL);
	pthread_setname_np(worker->thread, name);
}

bool worker_wait(struct worker *worker, nanos until, int fd)
{
	struct pollfd ready[] = { { worker->wake_fd, POLLIN }, { fd, POLLIN } };
	struct timespec timeout = clock_timespec(later(0, until - clock_now()));

	pthread_mutex_unlock(&worker->lock);
	ppoll(ready, COUNT(ready), until == NEVER ? NULL : &timeout, NULL);
	if (ready[0].revents)
		eventfd_read(worker->wake_fd, &(eventfd_t){ 0 });
	pthread_mutex_lock(&worker->lock);
	return ready[1].revents;
}

void worker_wake(struct worker *worker)
{
	eventfd_write(worker->wake_fd, 1);
}

void worker_ask_to_stop(struct worker *worker)
{
	pthread_mutex_lock(&worker->lock);
	worker->stopping = true;
	pthread_mutex_unlock(&worker->lock);
	worker_wake(worker);
}

bool worker_join(struct worker *worker, nanos deadline)
{
	nanos timeout = later(deadline - clock_now(), 10 * MILLISECOND);
	struct timespec moment = clock_timespec(clock_read(CLOCK_REALTIME) + timeout);

	if (pthread_timedjoin_np(worker->thread, NULL, &moment)) {
		pthread_detach(worker->thread);
		return false;
	}
	close(worker->wake_fd);
	pthread_mutex_destroy(&worker->lock);
	return true;
}
