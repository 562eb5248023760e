/* For LCDd and for older daemons, which have no pages: shows each field as a row of text. */
#ifndef CLIENT_SYSINFO_PLAIN_ROWS_H
#define CLIENT_SYSINFO_PLAIN_ROWS_H

#include "client/sysinfo/fields.h"

#define PLAIN_SCREEN "sysinfo"
#define PLAIN_ROW_SIZE (2 * FIELD_TEXT_SIZE + 4)

/* Set columns and rows, and leave the rest zeroed. */
struct plain_rows {
	int columns, rows;
	long long began_ms; /* set it when the screen comes up, to start with the first rows */
	long long due_ms;   /* when the next rows are due, or LLONG_MAX */
	int sheets;	    /* that the screen's duration was set for */
	bool is_added[MAX_ROWS];
	char sent[MAX_ROWS][PLAIN_ROW_SIZE];
};

/* Writes the commands for what has changed, and returns how many they are. */
int plain_rows_write(struct plain_rows *plain, const struct fields *pages, long long now_ms,
		     FILE *out);

#endif
