#include "state/store.h"

#include "state/format.h"
#include "state/saver.h"
#include "util/clock.h"
#include "util/clock_watch.h"
#include "util/file.h"
#include "util/log.h"
#include "util/timer.h"

#include <assert.h>
#include <errno.h>
#include <event2/event.h>
#include <limits.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define SAVE_PERIOD (500 * MILLISECOND) /* the shortest time between two saves of changes */
#define MAX_FILE_SIZE ((size_t)512 * 1024 * 1024)

struct store {
	struct observer observer;
	struct hub *hub;
	struct event *timer;
	struct saver *saver; /* started with the first save */
	struct clock_watch *clock_watch;
	uint64_t saved_changes, saved_digest;
	nanos saved_at;
	struct state_timestamp moment;
	char path[PATH_MAX];
};

static_assert(offsetof(struct store, observer) == 0, "on_change() casts the observer");

static uint64_t count_changes(const struct hub *hub)
{
	uint64_t changes = 0;

	for (int i = 0; i < hub->scene_count; i++)
		changes += hub->scenes[i]->context.lasting_changes;
	return changes;
}

static const struct state_timestamp *read_moment(struct store *store)
{
	store->moment.uptime = clock_read(CLOCK_BOOTTIME);
	store->moment.calendar = clock_read(CLOCK_REALTIME);
	return &store->moment;
}

/*
 * Saves the messages unless the file already holds the same ones. With refresh_timestamp, it also
 * saves unchanged messages if any of them can expire, because after a reboot their age is worked
 * out from the calendar time in the file.
 */
static void save(struct store *store, bool refresh_timestamp)
{
	struct state *state = state_capture(store->hub, read_moment(store));
	uint64_t digest = state_digest(state);

	store->saved_changes = count_changes(store->hub);
	if (digest == store->saved_digest && !(refresh_timestamp && state_has_expiries(state))) {
		state_free(state);
		return;
	}
	if (!store->saver)
		store->saver = saver_start(store->path);
	store->saved_digest = digest;
	store->saved_at = clock_now();
	saver_post(store->saver, state);
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
	save(context, false);
}

static void on_clock_set(void *context)
{
	save(context, true);
}

static void on_change(struct observer *observer, struct display *display)
{
	struct store *store = (struct store *)observer;

	if (store->saved_changes != count_changes(store->hub) && !timer_is_running(store->timer))
		timer_start(store->timer, store->saved_at + SAVE_PERIOD - clock_now());
}

/* Renames the file to PATH.damaged-N. Returns whether a new file may be written at path. */
static bool rename_damaged_file(const char *path, const char *reason)
{
	char new_path[PATH_MAX + 32];
	struct stat file;
	int number = 0;

	do
		snprintf(new_path, sizeof(new_path), "%s.damaged-%d", path, ++number);
	while (!access(new_path, F_OK));
	errno = EISDIR;
	if (!stat(path, &file) && S_ISREG(file.st_mode) && !rename(path, new_path)) {
		log_warning(
			"the state file %s is %s; it is kept as %s, and its messages are not shown",
			path, reason, new_path);
		return true;
	}
	log_error("the state file %s is %s, and cannot be set aside; no messages will be saved. "
		  "Point "
		  "StateFile= into a folder that the daemon's user can write to",
		  path, reason);
	return false;
}

/* Returns whether the store may write to its path. A missing file is not an error. */
static bool load(struct store *store)
{
	struct problem problem;
	size_t size;
	char *bytes = file_read(store->path, MAX_FILE_SIZE, &size);
	bool loaded = !bytes && errno == ENOENT;

	if (bytes)
		loaded = !state_decode(store->hub, bytes, size, read_moment(store), &problem);
	else
		problem_set(&problem, "unreadable (%s)", strerror(errno));
	free(bytes);
	return loaded || rename_damaged_file(store->path, problem.text);
}

static void read_boot_id(struct state_timestamp *moment)
{
	size_t size;
	char *id = file_read("/proc/sys/kernel/random/boot_id", 64, &size);

	if (id)
		snprintf(moment->boot_id, sizeof(moment->boot_id), "%.*s", (int)strcspn(id, "\n"),
			 id);
	free(id);
}

struct store *store_open(struct event_base *base, struct hub *hub)
{
	const char *folders = getenv("RUNTIME_DIRECTORY");
	struct store *store = alloc_zeroed(sizeof(*store));

	store->hub = hub;
	store->saved_at = LONG_AGO;
	if (hub->config->state_file[0])
		snprintf(store->path, sizeof(store->path), "%s", hub->config->state_file);
	else if (folders && *folders)
		snprintf(store->path, sizeof(store->path), "%.*s/messages.json",
			 (int)strcspn(folders, ":"), folders);
	read_boot_id(&store->moment);
	if (!store->path[0] || !load(store)) {
		free(store);
		return NULL;
	}
	struct state *loaded = state_capture(hub, &store->moment);

	store->saved_digest = state_digest(loaded);
	state_free(loaded);
	store->saved_changes = count_changes(hub);
	store->clock_watch = clock_watch_new(base, on_clock_set, store);
	store->timer = must(evtimer_new(base, on_timer, store));
	store->observer.notify = on_change;
	LIST_INSERT_HEAD(&hub->observers, &store->observer, link);
	return store;
}

void store_close(struct store *store, nanos deadline)
{
	if (!store)
		return;
	clock_watch_free(store->clock_watch);
	save(store, true);
	if (store->saver)
		saver_finish(store->saver, deadline);
	LIST_REMOVE(&store->observer, link);
	event_free(store->timer);
	free(store);
}
