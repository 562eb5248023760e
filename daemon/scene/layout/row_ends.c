#include "scene/layout/row_ends.h"

void row_ends_extend(struct row_ends *ends, int y, int rows, int last_column)
{
	for (int row = max_int(y, 1); row < y + rows && row <= MAX_ROWS; row++)
		ends->last_column[row] = max_int(ends->last_column[row], last_column);
}

void row_ends_blank(struct row_ends *ends, struct rectangle cells)
{
	for (int row = max_int(cells.y, 1); row < cells.y + cells.height && row <= MAX_ROWS; row++)
		if (ends->last_column[row] <= cells.width)
			ends->last_column[row] = 0;
}
