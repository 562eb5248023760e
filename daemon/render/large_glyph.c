/*
 * A glyph is taken as strokes of a round pen, one font dot wide, between the centres of
 * neighbouring dots. Positions are in halves of a panel's dot, so that every centre is a whole
 * number.
 */
#include "render/large_glyph.h"

#include "render/font.h"
#include "render/text.h"

struct pen {
	struct frame *frame;
	int left, top, scale;
	bool on;
};

static bool is_lit(dots glyph, int x, int y)
{
	return x >= 0 && x < GLYPH_ADVANCE && y < CELL_HEIGHT &&
	       dots_row(glyph, y) >> (GLYPH_ADVANCE - 1 - x) & 1;
}

/* Whether the pen reaches (x, y) on its way from the origin to (dx, dy). */
static bool is_reached(int x, int y, int dx, int dy, int radius)
{
	int length_squared = dx * dx + dy * dy, along = x * dx + y * dy, across = x * dy - y * dx;

	if (along <= 0)
		return x * x + y * y <= radius * radius;
	if (along >= length_squared)
		return false; /* the dot at that end draws its own cap */
	return across * across <= radius * radius * length_squared;
}

/* Draws from the font's dot (x, y) to its neighbour, or with no step just that dot. */
static void stroke(const struct pen *pen, int x, int y, int step_x, int step_y)
{
	int scale = pen->scale;

	for (int row = 0; row < 2 * scale; row++)
		for (int column = -scale; column < 2 * scale; column++)
			if (is_reached(2 * column + 1 - scale, 2 * row + 1 - scale,
				       2 * scale * step_x, 2 * scale * step_y, scale))
				canvas_set(pen->frame, pen->left + x * scale + column,
					   pen->top + y * scale + row, pen->on);
}

static void join_neighbours(const struct pen *pen, dots glyph, int x, int y)
{
	bool below = is_lit(glyph, x, y + 1);

	stroke(pen, x, y, 0, 0);
	if (is_lit(glyph, x + 1, y))
		stroke(pen, x, y, 1, 0);
	if (below)
		stroke(pen, x, y, 0, 1);
	/* A diagonal would only blunt a corner that the straight strokes already turn. */
	for (int side = -1; side <= 1; side += 2)
		if (is_lit(glyph, x + side, y + 1) && below == is_lit(glyph, x + side, y))
			stroke(pen, x, y, side, 1);
}

void large_glyph_draw(struct frame *frame, int x, int y, uint32_t code, int scale, bool on)
{
	const struct pen pen = { frame, x, y, scale, on };
	dots glyph = font_draw_nearest(byte_code_as_latin1(code), GLYPH_ADVANCE);

	for (int row = 0; row < CELL_HEIGHT; row++) {
		for (int column = 0; column < GLYPH_ADVANCE; column++) {
			if (!is_lit(glyph, column, row))
				continue;
			if (scale == 1 || font_is_block_element(code))
				canvas_fill(frame,
					    (struct rectangle){ x + column * scale, y + row * scale,
								scale, scale },
					    on);
			else
				join_neighbours(&pen, glyph, column, row);
		}
	}
}
