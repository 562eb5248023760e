/* Decides where each field goes: on which page, and in which cells. */
#ifndef CLIENT_SYSINFO_LAYOUT_H
#define CLIENT_SYSINFO_LAYOUT_H

#include "client/sysinfo/label.h"

#define LARGE_ADVANCE 12 /* the dots for a character of double size */

struct panel_size {
	int columns, rows, cell_width;
	bool has_gauges; /* the daemon has the bar and plot widgets */
	bool graphic;
	int gap_row; /* two-colour glass has a gap below this row; otherwise 0 */
};

struct place {
	const struct field *field;
	int page;		 /* from 0 */
	int x, y, width, height; /* in cells, counted from 1 */
	bool large;		 /* its value is of double size, under its label if it has one */
};

struct layout {
	const struct fields *fields;
	int count, pages;
	struct place place[MAX_FIELDS];
};

/* The layout borrows the fields. It has at least one page, which may be empty. */
void layout_arrange(struct layout *layout, const struct fields *fields,
		    const struct panel_size *panel);

/* The cells that so many characters of double size take. */
int large_cells(const struct panel_size *panel, int characters);

/* The cells for a measured field's label and value on one row, whatever the value. */
int reading_cells(const struct field *field);

#endif
