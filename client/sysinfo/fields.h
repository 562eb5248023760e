/* The status page's list of fields. To add a type, give it a row in fields.c and a function. */
#ifndef CLIENT_SYSINFO_FIELDS_H
#define CLIENT_SYSINFO_FIELDS_H

#include "client/sysinfo/field.h"

#include <poll.h>

#define MAX_FIELDS 16
#define MAX_FIELD_FDS (2 * MAX_FIELDS)

struct fields {
	int count;
	struct field *field;
};

/*
 * Fills in zeroed fields from words such as "cpu" and "Media=disk:/srv", which it borrows. With no
 * words it takes the default fields. Returns false and fills in error if one is wrong. Call
 * fields_clear() in either case.
 */
bool fields_parse(struct fields *fields, char *const *words, int count,
		  char error[FIELD_ERROR_SIZE]);

/* Also ends the commands that are running. */
void fields_clear(struct fields *fields);

/* Reads every field, and adds each level to its history. Returns whether the page has changed. */
bool fields_sample(struct fields *fields, const struct machine *machine);

/* The same for only the fields that can be read at any moment. */
bool fields_update_text(struct fields *fields, const struct machine *machine);

/*
 * Call fields_update_text() when one of these descriptors is ready, at this time, and for SIGCHLD.
 * The first returns how many it has listed.
 */
nfds_t fields_list_fds(const struct fields *fields, struct pollfd fds[MAX_FIELD_FDS]);
long long fields_deadline_ms(const struct fields *fields);

#endif
