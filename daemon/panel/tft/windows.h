/*
 * Covers changed pixels with rectangles, for a controller that is written a window at a time. Two
 * windows are joined if sending the unchanged pixels between them costs less than a window does.
 */
#ifndef PANEL_TFT_WINDOWS_H
#define PANEL_TFT_WINDOWS_H

#include "panel/pixels/shadow.h"

#define MAX_WINDOWS 64

/*
 * In pixels. A window is only 11 bytes of commands, but up to 12 system calls, since the D/C line
 * changes between each command and its arguments.
 */
#define WINDOW_COST 96

/* A zeroed one is empty. The windows may overlap. */
struct windows {
	struct rectangle list[MAX_WINDOWS];
	int count;
};

void windows_add(struct windows *windows, struct rectangle area);

/* A strip_fn, whose context is a struct windows. */
void windows_add_strip(void *context, const struct strip *strip);

/* Takes up to this many rows off the top of the first window, and returns them. */
struct rectangle windows_take_rows(struct windows *windows, int rows);

#endif
