/*
 * Converts what outlasts a restart to and from the state file. That is one JSON object, and
 * records.c has the members of its items. Text and names are strings, or {"hex": "..."} if they are
 * not UTF-8. A `ttl` and an `age` count from the time of the save.
 *
 * - format: the lowest of 3, 4 and 5 that holds the contents.
 * - boot_id, uptime, time: when it was saved.
 * - lights[]: for each display whose light is not `auto`.
 * - history[]: the events, oldest first.
 * - groups[]: problems that were only counted. `sender` and `group` are hashes, `missing` is their
 *   number, and `mild` how many of those are mild.
 * - messages[]: bit N of `cleared_rows` is set if `hide -row N` has blanked the body there.
 * - messages[].parts[]: `row` 0 is the body. `gauge` is none, bar, graph or image, with its data in
 *   `samples`. `bar` is a bar's value, `rows` a graph's height, and `factor` that of its unit's
 *   prefix. An image has `width` and `height`, or in colour the number of its `photo`, from 1.
 * - messages[].incident: only for a problem or a notice. `kind` is script, monitor, notice or
 *   value. claims[] has, for each sender, its `ttl` and hashes of its `sender`, its `group` and, as
 *   `outage`, its `startsAt`.
 * - photos[]: pieces, each with its photo's `width` and `height` and the next `pixels`, as for
 *   photo_add.
 *
 * The older formats are read too:
 *
 * - 4 has no photos.
 * - In 3, no `kind` is value, and a problem has four claims at most.
 * - In 2, a monitor's message has `source`, `severity` and `group` instead of `incident`, and its
 *   part holds the rest. It has no senders, so any may end it, and no ages, so they count from the
 *   save.
 * - 1 also sets a bit of `cleared_rows` for each row that has a part. An id of "alert-" and 16 hex
 *   digits means a monitor's problem, which gets the default ttl if it has none.
 */
#ifndef STATE_FORMAT_H
#define STATE_FORMAT_H

#include "hub/hub.h"
#include "state/deferred_json.h"
#include "state/saved_photos.h"

#include <stdio.h>

#define STATE_FORMAT 5

/*
 * A timestamp, from which the daemon works out how long it was down. It compares uptimes if the
 * boot id is the same, and calendar times otherwise.
 */
struct state_timestamp {
	char boot_id[40];
	nanos uptime, calendar;
};

/* A copy of what goes into a file. It shares only photos, which never change, so another thread may
 * write it. */
struct state {
	int format;
	struct state_timestamp moment;
	nanos now; /* the same moment on the daemon's clock */
	struct deferred_json json;
	bool has_ages;
	struct saved_photos photos;
	uint64_t photos_digest; /* of their messages' versions, as their pixels are too many */
};

/* Returns one with an empty document. Free it with state_free(). */
struct state *state_new(int format, const struct state_timestamp *moment, nanos now);

/* Copies the messages, incidents, lights and history. Call it on the loop's thread. Free the result
 * with state_free(). */
struct state *state_capture(const struct hub *hub, const struct state_timestamp *now);
void state_free(struct state *state); /* accepts NULL */

/* A hash that is equal for two states with the same contents, whenever they were captured. */
uint64_t state_digest(const struct state *state);

/* Writes the state as JSON. The caller checks for write errors with ferror(). */
void state_write(const struct state *state, FILE *out);

/* What state/ageing.h needs to know about the restoring of a file. It starts zeroed. */
struct restoration {
	bool awaits_clock; /* the file is of another boot, and the clock has not been set since */
	nanos at;	   /* on the daemon's clock */
	nanos boot_date;   /* the calendar time less the uptime, at that moment */
	double downtime;   /* in seconds; negative if the clock was behind the file's */
	nanos light_until[MAX_DISPLAYS]; /* as each display's override_until was restored */
};

/* What belonged to a display that has been renamed or removed goes to the first display, last. */
enum restore_pass { PASS_CHECK, PASS_OWN, PASS_ORPHANS };

/*
 * Returns the display that an item is restored to in this pass, or NULL. Notes if it is an orphan.
 */
struct display *restore_target(const struct hub *hub, const char *name, enum restore_pass pass,
			       bool *has_orphans);

/*
 * Restores a state file, which is read from its start two or three times, a message at a time.
 * Returns how many messages and graphs there was no room for, which is usually 0. If anything is
 * wrong with the file, restores nothing, returns -1 and sets failure.
 */
int state_restore(struct hub *hub, FILE *in, const struct state_timestamp *now,
		  struct restoration *restoration, struct failure *failure);

#endif
