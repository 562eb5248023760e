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
	const char *priority, *duration; /* of their page; borrowed, or NULL */
};

/*
 * Fills in zeroed fields from words such as "cpu", "Media=disk:/srv" and "cpu.warn=90", which it
 * borrows. With no field among them it takes the default fields. Returns false and fills in error
 * if one is wrong. Call fields_clear() in either case.
 */
bool fields_parse(struct fields *fields, char *const *words, int count,
		  const struct machine *machine, char error[FIELD_ERROR_SIZE]);

/* Also ends the commands that are running. */
void fields_clear(struct fields *fields);

/* Reads every field. */
void fields_sample(struct fields *fields, const struct machine *machine);

/* The same for only the fields that can be read at any moment. */
void fields_update_text(struct fields *fields, const struct machine *machine);

/*
 * Call fields_update_text() when one of these descriptors is ready, at this time, and for SIGCHLD.
 * The first returns how many it has listed.
 */
nfds_t fields_list_fds(const struct fields *fields, struct pollfd fds[MAX_FIELD_FDS]);
long long fields_deadline_ms(const struct fields *fields);

#endif
