/* Writes the commands that keep a page of values equal to the fields. The daemon lays that out. */
#ifndef CLIENT_SYSINFO_VALUE_SENDER_H
#define CLIENT_SYSINFO_VALUE_SENDER_H

#include "client/sysinfo/fields.h"

/* A text that stays the same is sent again after this, as a report, and to test the connection. */
#define REPORT_PERIOD_MS 20000

/* What the daemon has been sent on one connection. It starts zeroed. */
struct value_sender {
	char page[FIELD_TEXT_SIZE]; /* empty until the first value */
	long long reported_ms;	    /* when all values were last sent */
	struct {
		bool exists;
		size_t width; /* the option, if it follows the text */
		char text[FIELD_TEXT_SIZE];
	} sent[MAX_FIELDS];
};

/*
 * Writes a line for each change. is_sample says that the fields have just been read, so that an
 * unchanged text is a report too. Returns the number of lines.
 */
int value_sender_write(struct value_sender *sender, const struct fields *fields, bool is_sample,
		       long long now_ms, FILE *out);

#endif
