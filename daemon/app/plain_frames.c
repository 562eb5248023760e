#include "app/plain_frames.h"

#include "config/transport.h"
#include "hub/display_preview.h"
#include "preview/terminal.h"
#include "util/worker.h"

#include <stdlib.h>
#include <unistd.h>

struct plain_frames {
	struct observer observer;
	const struct hub *hub;
	struct worker worker;
	struct preview *mailbox[MAX_DISPLAYS]; /* each display's next frame; guarded by the lock */
};

static bool is_simulated_in_pixels(const struct display *display)
{
	return display->config->transport->simulated && display->config->spec.pixels.width;
}

static void on_change(struct observer *observer, struct display *display)
{
	struct plain_frames *frames = CONTAINER_OF(observer, struct plain_frames, observer);

	if (!display || !is_simulated_in_pixels(display))
		return;
	struct preview *preview = must(malloc(sizeof(*preview)));
	struct preview **place = &frames->mailbox[display->config - frames->hub->config->displays];

	display_preview(display, preview);
	pthread_mutex_lock(&frames->worker.lock);
	free(*place);
	*place = preview;
	pthread_mutex_unlock(&frames->worker.lock);
	worker_wake(&frames->worker);
}

/* Call with the lock held, which this releases while it writes. */
static void print_waiting(struct plain_frames *frames)
{
	for (int i = 0; i < MAX_DISPLAYS; i++) {
		struct preview *preview = frames->mailbox[i];

		if (!preview)
			continue;
		frames->mailbox[i] = NULL;
		pthread_mutex_unlock(&frames->worker.lock);
		flockfile(stdout);
		terminal_draw_plain(stdout, preview);
		fflush(stdout);
		funlockfile(stdout);
		free(preview);
		pthread_mutex_lock(&frames->worker.lock);
	}
}

static void *run_thread(void *argument)
{
	struct plain_frames *frames = argument;

	pthread_mutex_lock(&frames->worker.lock);
	for (bool is_last = false; !is_last;) {
		worker_wait(&frames->worker, NEVER, -1);
		is_last = frames->worker.stopping;
		print_waiting(frames);
	}
	pthread_mutex_unlock(&frames->worker.lock);
	return NULL;
}

struct plain_frames *plain_frames_start(struct hub *hub)
{
	bool is_needed = false;

	for (int i = 0; i < hub->display_count; i++)
		is_needed |= is_simulated_in_pixels(hub->displays[i]);
	if (!is_needed || isatty(STDOUT_FILENO))
		return NULL;
	struct plain_frames *frames = alloc_zeroed(sizeof(*frames));

	frames->observer.notify = on_change;
	frames->hub = hub;
	LIST_INSERT_HEAD(&hub->observers, &frames->observer, link);
	worker_start(&frames->worker, "frames", run_thread, frames);
	return frames;
}

bool plain_frames_finish(struct plain_frames *frames, nanos deadline)
{
	if (!frames)
		return true;
	LIST_REMOVE(&frames->observer, link);
	worker_ask_to_stop(&frames->worker);
	if (!worker_join(&frames->worker, deadline))
		return false;
	free(frames);
	return true;
}
