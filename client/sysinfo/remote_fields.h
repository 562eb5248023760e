/* The fields whose text comes from a server, through lcdmux-fetch. */
#ifndef CLIENT_SYSINFO_REMOTE_FIELDS_H
#define CLIENT_SYSINFO_REMOTE_FIELDS_H

#include "client/sysinfo/servers.h"

/* The job borrows from field and servers. */
struct fetch_job remote_field_job(const struct field *field, const struct servers *servers,
				  const struct machine *machine, int id);

/* Sets the text at once, and logs a failure. */
void remote_field_take(struct field *field, const struct fetch_report *report,
		       const struct machine *machine);

#endif
