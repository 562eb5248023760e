/* The members that the state file and the values file both start with. */
#ifndef STATE_HEADER_H
#define STATE_HEADER_H

#include "state/format.h"

struct json_object;

/* What a file says about when it was saved. */
struct file_header {
	const struct state_timestamp *now;
	int newest_format;
	int format; /* or 0 */
	bool is_same_boot;
	double uptime, date; /* or NAN */
};

/* Borrows now. */
struct file_header header_start(const struct state_timestamp *now, int newest_format);

/* Takes any member of the file's object. Returns -1 and sets failure if the format is too new. */
int header_read(struct file_header *header, const char *name, struct json_object *value,
		struct failure *failure);

/* Whether it has had a format and a timestamp. */
bool header_is_whole(const struct file_header *header);

/* For a header that is whole, and a file that is restored at this time on the daemon's clock. */
struct restoration header_restoration(const struct file_header *header, nanos at);

/* Returns when the file was saved, on that clock. */
nanos restoration_saved_at(const struct restoration *restoration);

#endif
