#include "state/saver.h"

#include "state/format.h"
#include "util/clock.h"
#include "util/log.h"
#include "util/worker.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define RETRY_PERIOD (2 * SECOND)

struct saver {
	struct worker worker;
	struct state *mailbox; /* the next state to write, or NULL; guarded by worker.lock */
	bool failing;	       /* the last save failed; used only by the thread */
	char *path;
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
	int error = replace_file(saver->path, state);

	if (error && !saver->failing)
		log_error("cannot save messages to %s: %s; they stay on show, and saving goes on "
			  "once the daemon's user can write to that folder",
			  saver->path, strerror(error));
	else if (!error && saver->failing)
		log_warning("messages are being saved to %s again", saver->path);
	saver->failing = error;
	return !error;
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

struct saver *saver_start(const char *path)
{
	struct saver *saver = alloc_zeroed(sizeof(*saver));

	saver->path = alloc_string(path);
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
	worker_ask_to_stop(&saver->worker);
	if (!worker_join(&saver->worker, deadline))
		return;
	free(saver->path);
	free(saver);
}
