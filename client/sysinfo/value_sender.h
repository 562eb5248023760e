/* Writes the commands that keep pages of values equal to the fields. The daemon lays them out. */
#ifndef CLIENT_SYSINFO_VALUE_SENDER_H
#define CLIENT_SYSINFO_VALUE_SENDER_H

#include "client/sysinfo/fields.h"

/* A text that stays the same is sent again after this, as a report, and to test the connection. */
#define REPORT_PERIOD_MS 20000

/* Starts zeroed. What has been sent on one connection, besides each field's `sent`. */
struct value_sender {
	bool has_begun;
	char status_page[FIELD_TEXT_SIZE]; /* its name; empty until its first value */
	long long reported_ms;		   /* when all values were last sent */
};

/*
 * Writes a line for each change. is_sample says that the fields have just been read, so that an
 * unchanged text is a report too. Returns the number of lines.
 */
int value_sender_write(struct value_sender *sender, struct fields *pages, bool is_sample,
		       long long now_ms, FILE *out);

#endif
