#include "type/builtin_face.h"

#include "render/large_glyph.h"

#define SAMPLES 4 /* across and down each pixel */

/* With shades, a capital is as high as another font's. Small ones stay sharp, dot for pixel. */
int builtin_advance(int size, bool is_monochrome)
{
	int advance = size * 5 / 8;

	if (is_monochrome)
		return GLYPH_ADVANCE * max_int(1, size / CELL_HEIGHT);
	return advance < GLYPH_ADVANCE * 3 / 2 ? GLYPH_ADVANCE : advance;
}

/* Resamples the glyph as large_glyph.c draws it, at the same scale if that is a whole number. */
struct glyph_image builtin_render(const struct glyph_choice *request)
{
	int width = builtin_advance(request->size, request->is_monochrome);
	int ascent = ((CELL_HEIGHT - 1) * width + GLYPH_ADVANCE - 1) / GLYPH_ADVANCE;
	int height = ascent + (width + GLYPH_ADVANCE - 1) / GLYPH_ADVANCE;
	int scale = width % GLYPH_ADVANCE ? MAX_TEXT_SCALE
					  : min_int(width / GLYPH_ADVANCE, MAX_TEXT_SCALE);
	int steps = 2 * SAMPLES * width, dots_across = GLYPH_ADVANCE * scale;
	int above = ascent * 2 * SAMPLES * dots_across - (CELL_HEIGHT - 1) * scale * steps;
	struct pixmap *mask = pixmap_new(width, height, 1);
	uint32_t rows[LARGE_GLYPH_ROWS];

	large_glyph_rows(request->index, scale, rows);
	for (int y = 0; y < height * SAMPLES; y++) {
		int down = (2 * y + 1) * dots_across - above;

		for (int x = 0;
		     down >= 0 && down / steps < CELL_HEIGHT * scale && x < width * SAMPLES; x++)
			mask->bytes[y / SAMPLES * width + x / SAMPLES] +=
				rows[down / steps] << (2 * x + 1) * dots_across / steps >> 31;
	}
	for (int i = 0; i < width * height; i++)
		mask->bytes[i] = (uint8_t)(mask->bytes[i] * 255 / (SAMPLES * SAMPLES));
	return (struct glyph_image){ mask, 0, ascent, width };
}
