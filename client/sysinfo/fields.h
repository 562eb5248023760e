/* The fields of a page, and the list of pages. */
#ifndef CLIENT_SYSINFO_FIELDS_H
#define CLIENT_SYSINFO_FIELDS_H

#include "client/sysinfo/field.h"

#include <poll.h>

#define MAX_FIELDS 16 /* on the status page */
#define FDS_PER_FIELD 2
#define SECOND_SAMPLE_MS 250 /* a rate is unknown until then */

struct fields {
	int count;
	struct field *field;
	const char *priority, *duration; /* of their page; borrowed, or NULL */
	const char *name;    /* of a page from the file; borrowed. NULL for the status page */
	struct fields *next; /* borrowed. Only the first can be the status page */
	const char *culprit; /* after an error, points into the word that is wrong */
};

#define FOR_EACH_FIELD(each, pages) \
	for (const struct fields *page_ = (pages); page_; page_ = page_->next) \
		for (struct field * (each) = page_->field; (each) < page_->field + page_->count; \
		     (each)++)

/*
 * Fills in a page that has no fields yet from words such as "cpu", "Media=disk:/srv" and
 * "cpu.warn=90", which it borrows. With no field among them, the status page takes the default
 * fields. Returns false and fills in error if one is wrong. Call fields_clear() in either case.
 */
bool fields_parse(struct fields *fields, char *const *words, int count,
		  const struct machine *machine, char error[FIELD_ERROR_SIZE]);

/* For one page. Also ends the commands that are running. */
void fields_clear(struct fields *fields);

/* The rest are for a page and all that follow it. This reads every field that has no `every`. */
void fields_sample(struct fields *pages, const struct machine *machine);

/* The same for only the fields that can be read at any moment, or whose time has come. */
void fields_update_text(struct fields *pages, const struct machine *machine);

/*
 * Call fields_update_text() when one of these descriptors is ready, at this time, and for SIGCHLD.
 * The first returns how many it has listed, which is at most FDS_PER_FIELD for each field.
 */
nfds_t fields_list_fds(const struct fields *pages, struct pollfd *fds);
long long fields_deadline_ms(const struct fields *pages);

#endif
