/* Records how far each row of a display is used, as a layout places one thing over another. */
#ifndef SCENE_LAYOUT_ROW_ENDS_H
#define SCENE_LAYOUT_ROW_ENDS_H

#include "render/canvas.h"

/* It starts zeroed. Rows and columns count cells from 1, and rows beyond MAX_ROWS are ignored. */
struct row_ends {
	int last_column[MAX_ROWS + 1]; /* that is not blank, or 0 */
};

/* Notes that something reaches a column in each of so many rows, from row y down. */
void row_ends_extend(struct row_ends *ends, int y, int rows, int last_column);

/* Notes that these cells have been blanked. They start in the first column. */
void row_ends_blank(struct row_ends *ends, struct rectangle cells);

#endif
