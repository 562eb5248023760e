/*
 * A glyph is taken as strokes of a round pen, one font dot wide, between the centres of
 * neighbouring dots. Positions are in halves of a panel's dot, so that every centre is a whole
 * number.
 */
#include "render/large_glyph.h"

#include "render/font.h"
#include "render/text.h"

#include <string.h>

/* From a dot: just itself, and to its neighbours on the right, below, and below on either side. */
enum stroke {
	STROKE_DOT,
	STROKE_RIGHT,
	STROKE_DOWN,
	STROKE_DOWN_LEFT,
	STROKE_DOWN_RIGHT,
	STROKE_COUNT
};

/*
 * Each row of dots has the leftmost in its top bit. A stroke's rows start a font dot further left.
 */
struct pen {
	int scale;
	uint32_t strokes[STROKE_COUNT][2 * MAX_TEXT_SCALE];
	uint32_t rows[LARGE_GLYPH_ROWS + MAX_TEXT_SCALE];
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

/* A block element has square dots. */
static void make_strokes(struct pen *pen, bool is_square)
{
	static const int steps[STROKE_COUNT][2] = {
		{ 0, 0 }, { 1, 0 }, { 0, 1 }, { -1, 1 }, { 1, 1 }
	};
	int scale = pen->scale;

	for (int row = 0; row < scale && is_square; row++)
		pen->strokes[STROKE_DOT][row] = ((1U << scale) - 1) << (32 - 2 * scale);
	for (int stroke = 0; stroke < STROKE_COUNT && !is_square; stroke++)
		for (int row = 0; row < 2 * scale; row++)
			for (int column = -scale; column < 2 * scale; column++)
				if (is_reached(2 * column + 1 - scale, 2 * row + 1 - scale,
					       2 * scale * steps[stroke][0],
					       2 * scale * steps[stroke][1], scale))
					pen->strokes[stroke][row] |= 1U << (31 - scale - column);
}

static void draw_stroke(struct pen *pen, int x, int y, enum stroke stroke)
{
	int scale = pen->scale;

	for (int row = 0; row < 2 * scale; row++)
		pen->rows[y * scale + row] |= pen->strokes[stroke][row] >> x * scale << scale;
}

static void join_neighbours(struct pen *pen, dots glyph, int x, int y)
{
	bool below = is_lit(glyph, x, y + 1);

	draw_stroke(pen, x, y, STROKE_DOT);
	if (is_lit(glyph, x + 1, y))
		draw_stroke(pen, x, y, STROKE_RIGHT);
	if (below)
		draw_stroke(pen, x, y, STROKE_DOWN);
	/* A diagonal would only blunt a corner that the straight strokes already turn. */
	for (int side = -1; side <= 1; side += 2)
		if (is_lit(glyph, x + side, y + 1) && below == is_lit(glyph, x + side, y))
			draw_stroke(pen, x, y, side < 0 ? STROKE_DOWN_LEFT : STROKE_DOWN_RIGHT);
}

static void draw_strokes(struct pen *pen, dots glyph, bool is_square)
{
	make_strokes(pen, is_square);
	for (int row = 0; row < CELL_HEIGHT; row++)
		for (int column = 0; column < GLYPH_ADVANCE; column++)
			if (is_lit(glyph, column, row))
				join_neighbours(pen, glyph, column, row);
}

static dots glyph_of(uint32_t code)
{
	return font_draw_nearest(byte_code_as_latin1(code), GLYPH_ADVANCE);
}

void large_glyph_rows(uint32_t code, int scale, uint32_t rows[LARGE_GLYPH_ROWS])
{
	struct pen pen = { scale };
	dots glyph = glyph_of(code);

	if (scale > 1)
		draw_strokes(&pen, glyph, font_is_block_element(code));
	for (int row = 0; scale == 1 && row < CELL_HEIGHT; row++)
		pen.rows[row] = (uint32_t)dots_row(glyph, row) << (32 - GLYPH_ADVANCE);
	memcpy(rows, pen.rows, sizeof(uint32_t[LARGE_GLYPH_ROWS]));
}

void large_glyph_draw(struct frame *frame, int x, int y, uint32_t code, int scale, bool on)
{
	uint32_t rows[LARGE_GLYPH_ROWS];

	large_glyph_rows(code, scale, rows);
	for (int row = 0; row < CELL_HEIGHT * scale; row++)
		canvas_stamp(frame, x, y + row, rows[row], on);
}

int large_glyph_height(uint32_t code, int scale)
{
	return (dots_row(glyph_of(code), CELL_HEIGHT - 1) ? CELL_HEIGHT : CELL_HEIGHT - 1) * scale;
}

int large_glyph_width(uint32_t code, int scale, int top, int end)
{
	dots glyph = glyph_of(code);
	unsigned columns = 0;

	for (int row = max_int(top, 0) / scale; row < CELL_HEIGHT && row * scale < end; row++)
		columns |= dots_row(glyph, row);
	return columns ? (GLYPH_ADVANCE - __builtin_ctz(columns)) * scale : 0;
}
