/* How the two files that the daemon keeps differ: the state file, and the values file. */
#ifndef STATE_FILE_KIND_H
#define STATE_FILE_KIND_H

#include "state/format.h"

struct file_changes {
	uint64_t urgent; /* these are saved within a second */
	uint64_t minor;	 /* these wait for MINOR_SAVE_PERIOD, or for the exit */
};

#define URGENT_SAVE_PERIOD (500 * MILLISECOND)
#define MINOR_SAVE_PERIOD (SECOND * 15 * 60)

struct file_kind {
	const char *title, *contents; /* for the log, as in "state file" and "messages" */
	const char *key;	      /* in the config, whose text is at path_offset */
	size_t path_offset;
	const char *folder_variable, *default_name;

	struct file_changes (*count_changes)(const struct hub *hub);
	struct state *(*capture)(const struct hub *hub, const struct state_timestamp *now,
				 bool is_at_exit);
	int (*restore)(struct hub *hub, FILE *in, const struct state_timestamp *now,
		       struct restoration *restoration, struct failure *failure);
	void (*age)(const struct restoration *restoration, struct hub *hub, nanos time);
};

/* In the order in which they are restored. */
extern const struct file_kind file_kinds[SAVED_FILE_COUNT];

/* Returns when the changes since a save at saved_at have to be saved, or NEVER if there are none.
 */
nanos file_save_due(struct file_changes saved, struct file_changes now, nanos saved_at);

#endif
