/*
 * Draws dots on a graphic frame. A cell keeps its character, so that reports still give the text.
 * Dots are counted from 0, and those outside the frame or in a cell that was not cleared are
 * ignored.
 */
#ifndef RENDER_CANVAS_H
#define RENDER_CANVAS_H

#include "render/frame.h"
#include "util/rectangle.h"

/* Makes these cells blank and ready for drawing. Cells are counted from 1. */
void canvas_clear_cells(struct frame *frame, struct rectangle cells);

/*
 * Sets the dots of one row for which pattern has a bit, its top bit at x. x and y are not negative.
 */
void canvas_stamp(struct frame *frame, int x, int y, uint32_t pattern, bool on);

void canvas_fill(struct frame *frame, struct rectangle area, bool on);

#endif
