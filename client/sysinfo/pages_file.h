/* Reads the pages file. docs/pages.md describes it. */
#ifndef CLIENT_SYSINFO_PAGES_FILE_H
#define CLIENT_SYSINFO_PAGES_FILE_H

#include "client/sysinfo/fields.h"
#include "client/sysinfo/servers.h"

/* Starts zeroed, but for the libraries. */
struct pages_file {
	struct libraries libraries;
	struct fields *pages; /* owned; the first of those that have fields, or NULL */
	struct servers servers;

	/* What those borrow. */
	struct file_line *lines;
	int line_count;

	int error_line; /* or 0 if the error is with the whole file */
	char error[FIELD_ERROR_SIZE];
};

/* Returns false, with the error filled in, if it is wrong. Call pages_file_clear() either way. */
bool pages_file_parse(struct pages_file *file, const char *bytes, size_t size,
		      const struct machine *machine);

/* The same for the file at path. */
bool pages_file_read(struct pages_file *file, const char *path, const struct machine *machine);

/* Also ends the commands that are running. */
void pages_file_clear(struct pages_file *file);

#endif
