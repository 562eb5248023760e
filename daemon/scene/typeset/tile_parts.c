#include "scene/typeset/tile_parts.h"

#include "scene/typeset/charts.h"

#define LONGEST_SHORT_TEXT 5.0f /* times its size */
#define MAX_TEXT_LINES 4
#define RAGGED_LINES 1.2f /* wrapped text takes this much more width in all */

/* Of a ring's diameter. */
#define RING_TEXT_WIDTH 0.66f
#define RING_TEXT_SIZE 0.36f

bool tile_is_long(const struct value_tile *tile)
{
	return tile->text_width > LONGEST_SHORT_TEXT;
}

static int width_at(float width, int size)
{
	return (int)(width * (float)size + 0.9f);
}

static int size_for(const struct composer *composer, float width, int room)
{
	return composer_size(composer, width > 0.1f ? (int)((float)room / width) : room);
}

static enum chart chart_of(const struct tile_design *design, const struct value_tile *tile)
{
	if (tile->wanted_chart != CHART_TREND || design->plots_trends)
		return tile->wanted_chart;
	return tile->has_range ? CHART_BAR : CHART_NONE;
}

bool tile_has_plot(const struct tile_design *design, const struct value_tile *tile)
{
	return chart_of(design, tile) >= CHART_TREND;
}

static bool has_ring(const struct tile_design *design, const struct value_tile *tile)
{
	return design->style == TILE_RING && chart_of(design, tile) == CHART_BAR &&
	       !tile_is_long(tile);
}

void tile_design_resize(const struct composer *composer, struct tile_design *design, int size,
			const struct value_tile *tiles, int count)
{
	static const int label_percent[] = {
		[TILE_STACKED] = 42, [TILE_RING] = 46, [TILE_LINE] = 62
	};

	design->size = size;
	design->label_size =
		composer_size(composer, min_int(size * label_percent[design->style] / 100,
						composer->heading_size * 4 / 5 + size / 6));
	design->leading = composer->is_monochrome ? 1 : max_int(3, size / 4);
	design->diameter = (int)((float)size / RING_TEXT_SIZE);
	for (int i = 0; i < count; i++)
		if (has_ring(design, &tiles[i]))
			design->diameter =
				max_int(design->diameter,
					width_at(tiles[i].text_width / RING_TEXT_WIDTH, size));
}

static bool is_in_line(const struct composer *composer, const struct tile_design *design,
		       const struct value_tile *tile, int width)
{
	if (design->style != TILE_LINE || !tile->label_width)
		return false;
	return !tile_is_long(tile) || design->is_cramped ||
	       width_at(tile->label_width + tile->text_width + 1, composer->least_size) <= width;
}

/*
 * Returns what a text leaves for its label. A long one beside it gives way, down to the same size.
 */
static int room_for_label(const struct composer *composer, const struct tile_design *design,
			  const struct value_tile *tile, int width)
{
	if (!is_in_line(composer, design, tile, width))
		return width;
	if (tile_is_long(tile))
		return max_int(design->is_cramped ? width / 3 : 0,
			       (int)((float)width * tile->label_width /
				     (tile->label_width + tile->text_width + 1)));
	return width - width_at(tile->text_width, design->size) - composer->least_size / 2;
}

void tile_design_fit_label(const struct composer *composer, struct tile_design *design,
			   const struct value_tile *tile, int width)
{
	if (tile->label_width)
		design->label_size =
			min_int(design->label_size,
				size_for(composer, tile->label_width,
					 room_for_label(composer, design, tile, width)));
}

/* Capitals and digits, with room for a descender. */
static int text_height(const struct composer *composer, int size, int lines)
{
	int line = composer_line_height(composer, size);

	return composer->is_monochrome ? lines * line : (lines - 1) * line + size;
}

static int count_lines(const struct value_tile *tile, int size)
{
	int width = max_int(1, tile->text_box.width);

	if (width_at(tile->text_width, size) <= width)
		return 1;
	return (width_at(tile->text_width * RAGGED_LINES, size) + width - 1) / width;
}

/* Sets the size of a long text, and returns its lines. */
static int fit_long_text(const struct composer *composer, const struct tile_design *design,
			 struct value_tile *tile)
{
	int most = composer_size(composer, design->size * 3 / 4);
	int size = composer_size(composer, design->size * 3 / 5);

	tile->text_size = min_int(most, size_for(composer, tile->text_width, tile->text_box.width));
	if (!design->wraps_texts || !tile->may_wrap || tile->style == TILE_LINE)
		return 1;
	while (size > composer->least_size && count_lines(tile, size) > MAX_TEXT_LINES)
		size = composer_smaller(composer, size);
	if (size * 4 < tile->text_size * 5 || count_lines(tile, size) > MAX_TEXT_LINES)
		return 1;
	tile->text_size = size;
	return count_lines(tile, size);
}

static int bar_height(const struct composer *composer, int size)
{
	return composer->is_monochrome
		       ? 3
		       : max_int(3, min_int(size / 5, composer->least_size * 2 / 3 + size / 24));
}

static int space_above_chart(const struct composer *composer, int size)
{
	return composer->is_monochrome ? 1 : max_int(1, size / 10);
}

static int space_below_label(const struct composer *composer, const struct tile_design *design)
{
	return composer->is_monochrome || design->style == TILE_RING ? 0 : design->label_size / 7;
}

static void raise_to(int *height, int least)
{
	*height = max_int(*height, least);
}

static void measure_chart(const struct composer *composer, const struct tile_design *design,
			  const struct value_tile *tile, struct tile_heights *heights)
{
	int space = space_above_chart(composer, design->size);

	if (has_ring(design, tile)) {
		heights->has_ring = true;
		raise_to(&heights->text, design->diameter * RING_HEIGHT_PERCENT / 100);
	} else if (tile->chart == CHART_BAR) {
		raise_to(&heights->chart, space + bar_height(composer, design->size));
	} else if (tile->chart) {
		heights->has_plot = true;
		raise_to(&heights->chart,
			 space + design->size * (tile->chart == CHART_PLOT ? 10 : 7) / 10);
	}
}

bool tile_measure(const struct composer *composer, const struct tile_design *design,
		  struct value_tile *tile, int width, struct tile_heights *heights)
{
	bool in_line = is_in_line(composer, design, tile, width);
	int label = width_at(tile->label_width, design->label_size), lines = 1;

	tile->style = in_line ? TILE_LINE : has_ring(design, tile) ? TILE_RING : TILE_STACKED;
	tile->chart = chart_of(design, tile);
	tile->label_size = design->label_size;
	tile->text_size = design->size;
	tile->label_box.width = room_for_label(composer, design, tile, width);
	tile->text_box.width = width;
	if (in_line)
		tile->text_box.width -=
			min_int(label, tile->label_box.width) + composer->least_size / 2;
	if (tile_is_long(tile))
		lines = fit_long_text(composer, design, tile);
	tile->text_box.height = text_height(composer, tile->text_size, lines);
	raise_to(in_line ? &heights->line : &heights->text, tile->text_box.height);
	if (tile->label_width && !in_line)
		raise_to(&heights->label, composer_line_height(composer, tile->label_size) +
						  space_below_label(composer, design));
	measure_chart(composer, design, tile, heights);
	if (tile->style == TILE_RING)
		return design->diameter <= width;
	/* A label is cut for the sake of the smallest type only. */
	if (in_line && label > tile->label_box.width + 1 && design->size > composer->least_size)
		return false;
	return tile_is_long(tile) || width_at(tile->text_width, design->size) <= width ||
	       design->size == composer->least_size;
}

bool tile_scrolls(const struct composer *composer, const struct value_tile *tile)
{
	return tile->text_box.height == text_height(composer, tile->text_size, 1) &&
	       count_lines(tile, tile->text_size) > 1;
}

int tile_height(const struct tile_design *design, const struct tile_heights *heights)
{
	return max_int(heights->line, heights->label + heights->text) + heights->chart;
}

/* The text is in the middle of the ring, or where that would be, and the label in its opening. */
static void divide_among_rings(const struct tile_design *design, const struct tile_heights *heights,
			       struct rectangle box, struct value_tile *tile)
{
	int diameter = design->diameter;

	tile->label_box.y = box.y + heights->text;
	tile->text_box.y = box.y + max_int(0, diameter - tile->text_box.height) / 2;
	if (tile->style != TILE_RING)
		return;
	tile->chart_box =
		(struct rectangle){ box.x + (box.width - diameter) / 2, box.y, diameter, diameter };
	tile->text_box.width = width_at(RING_TEXT_WIDTH * 1.08f, diameter);
	tile->text_box.x += (box.width - tile->text_box.width) / 2;
}

void tile_divide(const struct composer *composer, const struct tile_design *design,
		 const struct tile_heights *heights, struct rectangle box, struct value_tile *tile)
{
	int space = space_above_chart(composer, design->size);

	box.height = tile_height(design, heights);
	int above_chart = box.height - heights->chart;

	tile->box = box;
	tile->is_centred = design->is_centred && design->style != TILE_LINE;
	tile->label_box =
		(struct rectangle){ box.x, box.y, tile->label_box.width,
				    heights->label - space_below_label(composer, design) };
	tile->text_box.x = box.x + box.width - tile->text_box.width;
	tile->text_box.y = box.y + heights->label;
	tile->chart_box =
		(struct rectangle){ box.x, box.y + above_chart + space, box.width,
				    tile->chart == CHART_BAR ? bar_height(composer, design->size)
							     : heights->chart - space };
	if (tile->style == TILE_LINE) {
		tile->text_box.y = box.y + above_chart - tile->text_box.height;
		tile->label_box.height = tile->text_box.height;
		tile->label_box.y = tile->text_box.y;
		tile->label_box.y += composer_baseline(tile->text_box, tile->text_size) -
				     composer_baseline(tile->label_box, tile->label_size);
	} else if (heights->has_ring) {
		divide_among_rings(design, heights, box, tile);
	}
}
