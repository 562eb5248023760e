/*
 * Lists the members of each struct that are saved. Writing the state file, reading it and noticing
 * a change all go by these tables, so saving one more member takes one row.
 */
#ifndef STATE_RECORDS_H
#define STATE_RECORDS_H

#include "util/base.h"

struct json_object;

enum saved_kind {
	SAVED_INT,   /* an int from 0 to max; 0 is left out */
	SAVED_FLAG,  /* a bool; false is left out */
	SAVED_NAME,  /* an int or an enum, as one of `names`; -1 is left out */
	SAVED_REAL,  /* a double; NAN is left out */
	SAVED_KEY,   /* a uint64_t, as hex digits; 0 is left out */
	SAVED_BYTES, /* a const char *, as a string, or as {"hex": "..."} unless it is UTF-8; NULL
			is left out */
	SAVED_TTL,   /* a nanos, as the seconds until then; NEVER is left out */
	SAVED_AGE,   /* a nanos, as the seconds since then */
	SAVED_DATE,  /* a nanos on the calendar clock, as seconds */
};

/* A table ends with a row that has no name. */
struct saved_member {
	const char *name;
	enum saved_kind kind;
	size_t offset;
	bool is_required; /* it is never left out */
	int max;
	const char *const *names;
};

/* The display and the message that an object in the file belongs to. */
struct saved_owner {
	const char *display, *id;
};

extern const struct saved_member display_record[];  /* struct saved_owner, without its id */
extern const struct saved_member owner_record[];    /* struct saved_owner */
extern const struct saved_member message_record[];  /* struct message */
extern const struct saved_member part_record[];	    /* struct content */
extern const struct saved_member incident_record[]; /* struct incident_facts */
extern const struct saved_member alert_record[];    /* struct alert, of an incident */
extern const struct saved_member ack_record[];	    /* a bool, in a plain message's parts */
extern const struct saved_member claim_record[];    /* struct claim */
extern const struct saved_member tally_record[];    /* struct tally_facts */
extern const struct saved_member light_record[];    /* struct backlight */
extern const struct saved_member event_record[];    /* struct history_event */

/*
 * Reads the members of a JSON object into a struct, and leaves alone those that it lacks. saved_at
 * is when the file was saved, on the daemon's clock. The struct borrows strings from object.
 * Returns false if a member is invalid, or is required and missing.
 */
bool record_read(const struct saved_member *record, struct json_object *object, nanos saved_at,
		 void *out);

/* Copies the members from one struct to another. */
void record_copy(const struct saved_member *record, void *to, const void *from);

/* Returns false unless the JSON value is a number from min to max. Accepts NULL. */
bool record_read_number(struct json_object *number, double min, double max, double *out);

#endif
