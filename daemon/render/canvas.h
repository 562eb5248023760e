/*
 * Draws dots on a graphic frame. A cell keeps its character, so that reports still give the text.
 * Dots are counted from 0, and those outside the frame or in a cell that was not cleared are
 * ignored.
 */
#ifndef RENDER_CANVAS_H
#define RENDER_CANVAS_H

#include "render/frame.h"

struct rectangle {
	int x, y, width, height;
};

/* Makes these cells blank and ready for drawing. Cells are counted from 1. */
void canvas_clear_cells(struct frame *frame, struct rectangle cells);

void canvas_set(struct frame *frame, int x, int y, bool on);
void canvas_fill(struct frame *frame, struct rectangle area, bool on);

/* Draws the outline of a bar's track, and fills the first `length` dots of it. */
void canvas_track(struct frame *frame, struct rectangle track, int length);

/* Inverts a row of cells, whatever they show. */
void canvas_invert_row(struct frame *frame, int y);

#endif
