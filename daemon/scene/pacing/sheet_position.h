/* Which sheet of the current screen one display has, for the keys that turn them. */
#ifndef SCENE_PACING_SHEET_POSITION_H
#define SCENE_PACING_SHEET_POSITION_H

#include <stdbool.h>

/*
 * Whoever turns the sheets keeps `current` up to date: a layout, or the pacer for a widget
 * with sheets. A key sets `current` and `is_asked_for`. That sheet then shows for its full time,
 * and the flag is cleared.
 */
struct sheet_position {
	int current; /* from 0 */
	int count;   /* if a layout turns them; otherwise 0 */
	bool is_asked_for;
};

#endif
