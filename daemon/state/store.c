#include "state/store.h"

#include "state/ageing.h"
#include "state/file_kind.h"
#include "state/saver.h"
#include "util/clock.h"
#include "util/file.h"
#include "util/log.h"
#include "util/timer.h"

#include <errno.h>
#include <event2/event.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* One of the files. It is not in use if it has no timer. */
struct stored_file {
	struct store *store;
	enum saved_file number;
	const struct file_kind *kind;
	char *path;
	struct event *timer;
	nanos timer_due;     /* or NEVER */
	struct saver *saver; /* started with the first save */
	struct file_changes saved_changes;
	uint64_t saved_digest;
	nanos saved_at;
	struct restoration restoration;
};

struct store {
	struct observer observer;
	struct event_base *base;
	struct hub *hub;
	struct state_timestamp moment;
	struct stored_file files[SAVED_FILE_COUNT];
};

enum occasion { AFTER_A_CHANGE, AFTER_THE_CLOCK_WAS_SET, AT_EXIT };

static const struct state_timestamp *read_moment(struct store *store)
{
	store->moment.uptime = clock_read(CLOCK_BOOTTIME);
	store->moment.calendar = clock_read(CLOCK_REALTIME);
	return &store->moment;
}

/* After a reboot, ages and expiries are worked out from the calendar time in the file. */
static bool needs_new_timestamp(const struct state *state, enum occasion occasion)
{
	if (occasion == AFTER_THE_CLOCK_WAS_SET)
		return state->json.has_ttl || state->has_ages;
	return occasion == AT_EXIT && state->json.has_ttl;
}

/* Writes nothing if the file already holds the same. */
static void save(struct stored_file *file, enum occasion occasion)
{
	struct store *store = file->store;
	struct state *state =
		file->kind->capture(store->hub, read_moment(store), occasion == AT_EXIT);
	uint64_t digest = state_digest(state);

	file->saved_changes = file->kind->count_changes(store->hub);
	if (digest == file->saved_digest && !needs_new_timestamp(state, occasion)) {
		state_free(state);
		return;
	}
	if (!file->saver)
		file->saver = saver_start(store->base, store->hub, file->number, file->path);
	file->saved_digest = digest;
	file->saved_at = clock_now();
	saver_post(file->saver, state);
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
	struct stored_file *file = context;

	file->timer_due = NEVER;
	save(file, AFTER_A_CHANGE);
}

void store_note_clock_set(struct store *store)
{
	for (struct stored_file *file = store->files; file < store->files + SAVED_FILE_COUNT;
	     file++) {
		if (!file->timer)
			continue;
		nanos missed = restoration_correct(&file->restoration, read_moment(store));

		file->kind->age(&file->restoration, store->hub, missed);
		save(file, AFTER_THE_CLOCK_WAS_SET);
	}
}

static void on_change(struct observer *observer, struct display *display)
{
	struct store *store = CONTAINER_OF(observer, struct store, observer);

	for (struct stored_file *file = store->files; file < store->files + SAVED_FILE_COUNT;
	     file++) {
		nanos due = file_save_due(file->saved_changes,
					  file->kind->count_changes(store->hub), file->saved_at);

		if (file->timer && due < file->timer_due) {
			file->timer_due = due;
			timer_start(file->timer, due - clock_now());
		}
	}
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

/* Renames the file to PATH.damaged-N. Returns whether a new file may be written at its path. */
static bool rename_damaged_file(const struct stored_file *file, const char *reason)
{
	const struct file_kind *kind = file->kind;
	char new_path[NEW_PATH_SIZE];
	struct failure failure;
	struct stat status;

	find_unused_path(file->path, "damaged", new_path);
	if (!stat(file->path, &status) && S_ISREG(status.st_mode) &&
	    !rename(file->path, new_path)) {
		log_warning("the %s %s is %s; it is kept as %s, and its %s are not shown",
			    kind->title, file->path, reason, new_path, kind->contents);
		return true;
	}
	failure_set(&failure,
		    "the %s %.400s is %.200s, and cannot be set aside; no %s will be saved. "
		    "Point %s= into a folder that the daemon's user can write to",
		    kind->title, file->path, reason, kind->contents, kind->key);
	log_error("%s", failure.text);
	hub_set_save_error(file->store->hub, file->number, failure.text);
	return false;
}

/* The next save replaces the file, and leaves this second name to the old one. */
static void keep_whole_file(const struct stored_file *file, int without_room)
{
	char new_path[NEW_PATH_SIZE];

	find_unused_path(file->path, "kept", new_path);
	int error = link(file->path, new_path) ? errno : 0;

	log_warning("%d of the %s or graphs in %s were not restored, or not in full, as their id "
		    "is in use or a limit is reached. The whole file %s as %s%s%s",
		    without_room, file->kind->contents, file->path,
		    error ? "cannot be kept" : "is kept", new_path, error ? ": " : "",
		    error ? strerror(error) : "");
}

/* Returns as state_restore() does. A missing file is not an error. */
static int read_file(struct stored_file *file, struct failure *failure)
{
	FILE *in = fopen(file->path, "re");

	if (!in)
		return errno == ENOENT ? 0
				       : failure_set(failure, "unreadable (%s)", strerror(errno));
	int result = file->kind->restore(file->store->hub, in, read_moment(file->store),
					 &file->restoration, failure);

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

/* Returns whether the file may be written. */
static bool load(struct stored_file *file)
{
	struct store *store = file->store;
	struct failure failure;
	int without_room = read_file(file, &failure);

	if (without_room < 0 && !rename_damaged_file(file, failure.text))
		return false;
	if (without_room > 0)
		keep_whole_file(file, without_room);
	/* A save that is bound to fail tells the user at the start, before anything is at stake. */
	if (without_room > 0 || !is_folder_writable(file->path)) {
		save(file, AFTER_A_CHANGE);
		return true;
	}
	struct state *loaded = file->kind->capture(store->hub, &store->moment, false);

	file->saved_digest = state_digest(loaded);
	file->saved_changes = file->kind->count_changes(store->hub);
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

/* Returns a string for the caller to free(), or NULL if the file has no path. */
static char *path_for(const struct file_kind *kind, const struct config *config)
{
	const char *given = (const char *)config + kind->path_offset;
	const char *folders = getenv(kind->folder_variable);
	char path[PATH_MAX];

	if (*given || !folders || !*folders)
		return *given ? alloc_string(given) : NULL;
	snprintf(path, sizeof(path), "%.*s/%s", (int)strcspn(folders, ":"), folders,
		 kind->default_name);
	return alloc_string(path);
}

struct store *store_open(struct event_base *base, struct hub *hub)
{
	struct store *store = alloc_zeroed(sizeof(*store));

	*store = (struct store){ .observer.notify = on_change, .base = base, .hub = hub };
	read_boot_id(&store->moment);
	for (enum saved_file number = 0; number < SAVED_FILE_COUNT; number++) {
		struct stored_file *file = &store->files[number];

		*file = (struct stored_file){ store,
					      number,
					      &file_kinds[number],
					      path_for(&file_kinds[number], hub->config),
					      .timer_due = NEVER,
					      .saved_at = LONG_AGO };
		if (file->path && load(file))
			file->timer = must(evtimer_new(base, on_timer, file));
	}
	LIST_INSERT_HEAD(&hub->observers, &store->observer, link);
	return store;
}

void store_close(struct store *store, nanos deadline)
{
	if (!store)
		return;
	for (int i = 0; i < SAVED_FILE_COUNT; i++)
		if (store->files[i].timer)
			save(&store->files[i], AT_EXIT);
	for (struct stored_file *file = store->files; file < store->files + SAVED_FILE_COUNT;
	     file++) {
		if (file->saver)
			saver_finish(file->saver, deadline);
		if (file->timer)
			event_free(file->timer);
		free(file->path);
	}
	LIST_REMOVE(&store->observer, link);
	free(store);
}
