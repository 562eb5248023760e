/* The sections of the pages file that describe servers, and the fields that depend on them. */
#ifndef CLIENT_SYSINFO_SERVERS_H
#define CLIENT_SYSINFO_SERVERS_H

#include "client/sysinfo/field.h"

/* Starts zeroed. The texts are borrowed, and NULL if they are not given. */
struct servers {
	const char *text[SOURCE_COUNT][SERVER_TEXT_COUNT];
};

/* The libraries that lcdmux-fetch has. */
struct libraries {
	bool has_curl, has_mosquitto;
};

/* The functions that return false have filled in error, with no secret in it. */

bool servers_find_section(const char *name, enum source *source, char error[FIELD_ERROR_SIZE]);

/* Takes a line of that section, which it changes and borrows. */
bool servers_take_line(struct servers *servers, enum source source, char *line,
		       char error[FIELD_ERROR_SIZE]);

/* Whether the field's argument is right, and all is there that it needs to be read. */
bool servers_check_field(const struct servers *servers, struct libraries libraries,
			 const struct field *field, char error[FIELD_ERROR_SIZE]);

#endif
