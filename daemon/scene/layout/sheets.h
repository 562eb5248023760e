/* Turns the sheets of a page or a typeset message, by the clock or for a key. */
#ifndef SCENE_LAYOUT_SHEETS_H
#define SCENE_LAYOUT_SHEETS_H

#include "scene/layout/layout.h"

struct sheet_run {
	int count;
	const int *ticks; /* for each sheet, or NULL if all have common_ticks */
	int common_ticks;
	int first;	/* the sheet to start with, */
	nanos began_at; /* whenever this changes */
};

/*
 * Brings layout->sheets up to date, and returns whether another sheet is to show. Lowers *due to
 * when that one ends.
 */
bool sheets_turn(struct layout *layout, const struct sheet_run *run, nanos *due);

#endif
