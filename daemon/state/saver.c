#include "state/saver.h"

#include "state/file_kind.h"
#include "util/clock.h"
#include "util/log.h"
#include "util/worker.h"

#include <assert.h>
#include <errno.h>
#include <event2/event.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#define RETRY_PERIOD (2 * SECOND)

struct saver {
	struct worker worker;
	struct state *mailbox; /* the next state to write, or NULL; guarded by worker.lock */
	int error;    /* the errno of the last save; written by the thread, under worker.lock */
	int error_fd; /* an eventfd, which the thread raises when `error` changes */
	char *path;

	/* Used only by the event loop. */
	struct event *error_changed;
	struct hub *hub;
	enum saved_file file;
};

/* Closes fd, even on failure. Returns 0 or an errno value. */
static int write_and_close(int fd, const struct state *state)
{
	FILE *out = must(fdopen(fd, "w"));

	errno = 0;
	state_write(state, out);
	int error = 0;

	if (fflush(out) || ferror(out) || fsync(fd))
		error = errno ? errno : EIO;
	if (fclose(out) && !error)
		error = errno;
	return error;
}

/* Leaves the old file in place unless the new one is complete. Returns 0 or an errno value. */
static int replace_file(const char *path, const struct state *state)
{
	char temp_path[PATH_MAX + 8];

	snprintf(temp_path, sizeof(temp_path), "%s.new", path);
	unlink(temp_path);
	int fd = open(temp_path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);

	if (fd < 0)
		return errno;
	int error = write_and_close(fd, state);

	if (!error && rename(temp_path, path))
		error = errno;
	if (error)
		unlink(temp_path);
	return error;
}

static bool save(struct saver *saver, const struct state *state)
{
	const char *contents = file_kinds[saver->file].contents;
	int error = replace_file(saver->path, state);

	if (error && !saver->error)
		log_error("cannot save %s to %s: %s; they stay on show, and saving goes on "
			  "once the daemon's user can write to that folder",
			  contents, saver->path, strerror(error));
	else if (!error && saver->error)
		log_warning("%s are being saved to %s again", contents, saver->path);
	if (error != saver->error) {
		pthread_mutex_lock(&saver->worker.lock);
		saver->error = error;
		pthread_mutex_unlock(&saver->worker.lock);
		eventfd_write(saver->error_fd, 1);
	}
	return !error;
}

static void on_error_changed(evutil_socket_t fd, short what, void *context)
{
	struct saver *saver = context;
	struct failure failure;

	eventfd_read(fd, &(eventfd_t){ 0 });
	pthread_mutex_lock(&saver->worker.lock);
	int error = saver->error;

	pthread_mutex_unlock(&saver->worker.lock);
	failure_set(&failure, "cannot save %.600s: %s", saver->path, strerror(error));
	hub_set_save_error(saver->hub, saver->file, error ? failure.text : NULL);
}

static void *run_thread(void *argument)
{
	struct saver *saver = argument;
	struct state *state = NULL;
	bool stopping = false;

	pthread_mutex_lock(&saver->worker.lock);
	while (!stopping) {
		if (!saver->mailbox && !saver->worker.stopping)
			worker_wait(&saver->worker, state ? clock_now() + RETRY_PERIOD : NEVER, -1);
		if (saver->mailbox) {
			state_free(state);
			state = saver->mailbox;
			saver->mailbox = NULL;
		}
		stopping = saver->worker.stopping;
		pthread_mutex_unlock(&saver->worker.lock);
		if (state && (save(saver, state) || stopping)) {
			state_free(state);
			state = NULL;
		}
		pthread_mutex_lock(&saver->worker.lock);
	}
	pthread_mutex_unlock(&saver->worker.lock);
	return NULL;
}

struct saver *saver_start(struct event_base *base, struct hub *hub, enum saved_file file,
			  const char *path)
{
	struct saver *saver = alloc_zeroed(sizeof(*saver));

	saver->path = alloc_string(path);
	saver->hub = hub;
	saver->file = file;
	saver->error_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (saver->error_fd < 0)
		must(NULL); /* ends the process, as worker_start() would */
	saver->error_changed = must(
		event_new(base, saver->error_fd, EV_READ | EV_PERSIST, on_error_changed, saver));
	event_add(saver->error_changed, NULL);
	worker_start(&saver->worker, "state", run_thread, saver);
	return saver;
}

void saver_post(struct saver *saver, struct state *state)
{
	pthread_mutex_lock(&saver->worker.lock);
	assert(!saver->worker.stopping);
	state_free(saver->mailbox);
	saver->mailbox = state;
	pthread_mutex_unlock(&saver->worker.lock);
	worker_wake(&saver->worker);
}

void saver_finish(struct saver *saver, nanos deadline)
{
	event_free(saver->error_changed);
	worker_ask_to_stop(&saver->worker);
	if (!worker_join(&saver->worker, deadline))
		return;
	close(saver->error_fd);
	free(saver->path);
	free(saver);
}
