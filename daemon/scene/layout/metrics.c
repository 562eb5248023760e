#include "scene/layout/metrics.h"

#include "render/large_glyph.h"

int metrics_advance(const struct metrics *metrics, int scale)
{
	return GLYPH_ADVANCE * scale;
}

int metrics_text_width(const struct metrics *metrics, int length, int scale)
{
	return length * metrics_advance(metrics, scale) - scale;
}

int metrics_line_height(const struct metrics *metrics, int scale)
{
	return CELL_HEIGHT * scale;
}

int metrics_characters_in(const struct metrics *metrics, int width, int scale)
{
	return max_int(1, (width + scale) / metrics_advance(metrics, scale));
}

int metrics_text_cells(const struct metrics *metrics, int length, int scale)
{
	if (scale == 1)
		return length;
	return (length * metrics_advance(metrics, scale) + metrics->cell_width - 1) /
	       metrics->cell_width;
}

int metrics_characters_in_cells(const struct metrics *metrics, int cells, int scale)
{
	return scale == 1 ? cells : cells * metrics->cell_width / metrics_advance(metrics, scale);
}
