/*
 * Aligns the tab-separated entries of several lines in columns that are as narrow as they can be.
 */
#ifndef RENDER_TAB_STOPS_H
#define RENDER_TAB_STOPS_H

#include "render/text.h"

/* Each column takes at least a cell, so a later one would start beyond the widest display. */
#define MAX_TAB_STOPS MAX_COLUMNS

/* Set mode and max_width, and leave the rest zeroed. */
struct tab_stops {
	enum text_mode mode;
	int max_width;		   /* an entry that is wider does not widen its column */
	int widths[MAX_TAB_STOPS]; /* of the longest entry in each column that a tab ends */
};

/* Widens the columns to hold the entries of one line, of size bytes. */
void tab_stops_measure(struct tab_stops *stops, const char *line, size_t size);

/* The same for each line of a string. */
void tab_stops_measure_lines(struct tab_stops *stops, const char *text);

/* Like text_decode(), but each entry starts one cell after the end of the column before it. */
void tab_stops_decode(const struct tab_stops *stops, struct text *text, const char *line,
		      size_t size);

#endif
