#include "state/store.h"

#include "state/ageing.h"
#include "state/saver.h"
#include "util/clock.h"
#include "util/file.h"
#include "util/log.h"
#include "util/timer.h"

#include <assert.h>
#include <errno.h>
#include <event2/event.h>
#include <libgen.h>
#include <limits.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define SAVE_PERIOD (500 * MILLISECOND) /* the shortest time between two saves of changes */

struct store {
	struct observer observer;
	struct event_base *base;
	struct hub *hub;
	struct event *timer;
	struct saver *saver; /* started with the first save */
	uint64_t saved_changes, saved_digest;
	nanos saved_at;
	struct state_timestamp moment;
	struct restoration restoration;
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
 * Saves the messages unless the file already holds the same ones. It also saves unchanged ones if
 * needs_timestamp, which may be NULL, says so: after a reboot, their ages and expiries are worked
 * out from the calendar time in the file.
 */
static void save(struct store *store, bool (*needs_timestamp)(const struct state *state))
{
	struct state *state = state_capture(store->hub, read_moment(store));
	uint64_t digest = state_digest(state);

	store->saved_changes = count_changes(store->hub);
	if (digest == store->saved_digest && !(needs_timestamp && needs_timestamp(state))) {
		state_free(state);
		return;
	}
	if (!store->saver)
		store->saver = saver_start(store->base, store->hub, SAVED_MESSAGES, store->path);
	store->saved_digest = digest;
	store->saved_at = clock_now();
	saver_post(store->saver, state);
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
	save(context, NULL);
}

static bool depends_on_the_date(const struct state *state)
{
	return state_has_expiries(state) || state_has_ages(state);
}

void store_note_clock_set(struct store *store)
{
	if (!store)
		return;
	nanos missed = restoration_correct(&store->restoration, read_moment(store));

	restoration_age(&store->restoration, store->hub, missed);
	save(store, depends_on_the_date);
}

static void on_change(struct observer *observer, struct display *display)
{
	struct store *store = (struct store *)observer;

	if (store->saved_changes != count_changes(store->hub) && !timer_is_running(store->timer))
		timer_start(store->timer, store->saved_at + SAVE_PERIOD - clock_now());
}

#define NEW_PATH_SIZE (PATH_MAX + 32)

/* Finds a name of the form PATH.ENDING-N that no file has. */
static void find_unused_path(const char *path, const char *ending, char new_path[NEW_PATH_SIZE])
{
	int number = 0;

	do
		snprintf(new_path, NEW_PATH_SIZE, "%s.%s-%d", path, ending, ++number);
	while (!access(new_path, F_OK));
}

/* Renames the file to PATH.damaged-N. Returns whether a new file may be written at path. */
static bool rename_damaged_file(struct store *store, const char *reason)
{
	const char *path = store->path;
	char new_path[NEW_PATH_SIZE];
	struct problem problem;
	struct stat file;

	find_unused_path(path, "damaged", new_path);
	errno = EISDIR;
	if (!stat(path, &file) && S_ISREG(file.st_mode) && !rename(path, new_path)) {
		log_warning(
			"the state file %s is %s; it is kept as %s, and its messages are not shown",
			path, reason, new_path);
		return true;
	}
	problem_set(&problem,
		    "the state file %.400s is %.200s, and cannot be set aside; no messages will be "
		    "saved. "
		    "Point StateFile= into a folder that the daemon's user can write to",
		    path, reason);
	log_error("%s", problem.text);
	hub_set_save_error(store->hub, SAVED_MESSAGES, problem.text);
	return false;
}

/* The next save replaces the file, and leaves this second name to the old one. */
static void keep_whole_file(const char *path, int without_room)
{
	char new_path[NEW_PATH_SIZE];

	find_unused_path(path, "kept", new_path);
	int error = link(path, new_path) ? errno : 0;

	log_warning(
		"%d of the messages or graphs in %s were not restored, or not in full, as their id "
		"is in use or a limit is reached. The whole file %s as %s%s%s",
		without_room, path, error ? "cannot be kept" : "is kept", new_path,
		error ? ": " : "", error ? strerror(error) : "");
}

/* Returns as state_restore() does. A missing file is not an error. */
static int read_file(struct store *store, struct problem *problem)
{
	FILE *in = fopen(store->path, "re");

	if (!in)
		return errno == ENOENT ? 0
				       : problem_set(problem, "unreadable (%s)", strerror(errno));
	int result =
		state_restore(store->hub, in, read_moment(store), &store->restoration, problem);

	fclose(in);
	return result;
}

static bool is_folder_writable(const char *path)
{
	char *copy = alloc_string(path);
	bool is_writable = !access(dirname(copy), W_OK | X_OK);

	free(copy);
	return is_writable;
}

/* Returns whether the store may write to its path. */
static bool load(struct store *store)
{
	struct problem problem;
	int without_room = read_file(store, &problem);

	if (without_room < 0 && !rename_damaged_file(store, problem.text))
		return false;
	if (without_room > 0)
		keep_whole_file(store->path, without_room);
	/* A save that is bound to fail tells the user at the start, before a message is at stake.
	 */
	if (without_room > 0 || !is_folder_writable(store->path)) {
		save(store, NULL);
		return true;
	}
	struct state *loaded = state_capture(store->hub, &store->moment);

	store->saved_digest = state_digest(loaded);
	store->saved_changes = count_changes(store->hub);
	state_free(loaded);
	return true;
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

	store->base = base;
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
	store->timer = must(evtimer_new(base, on_timer, store));
	store->observer.notify = on_change;
	LIST_INSERT_HEAD(&hub->observers, &store->observer, link);
	return store;
}

void store_close(struct store *store, nanos deadline)
{
	if (!store)
		return;
	save(store, state_has_expiries);
	if (store->saver)
		saver_finish(store->saver, deadline);
	LIST_REMOVE(&store->observer, link);
	event_free(store->timer);
	free(store);
}
