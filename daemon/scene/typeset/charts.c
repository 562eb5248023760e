#include "scene/typeset/charts.h"

#include <math.h>
#include <string.h>

/* A plot has its range beside it if it is so many times the least size of type. */
#define MIN_LABELLED_WIDTH 12
#define MIN_LABELLED_HEIGHT 4

#define MIN_GRAPH_SLOTS 15

/* Without shades the track is a line along the middle. */
void chart_add_bar(struct composer *composer, struct rectangle box, struct fill fill,
		   enum tone tone)
{
	uint32_t colour = composer->palette.accent[tone];
	int radius = box.height / 2, ends = composer->is_monochrome ? 1 : box.height;
	int origin = (int)(fill.origin * (box.width - ends) + 0.5);
	int level = (int)(fill.level * (box.width - ends) + 0.5);

	if (composer->is_monochrome)
		composer_add_box(composer,
				 (struct rectangle){ box.x, box.y + radius, box.width, 1 }, 0,
				 colour);
	else
		composer_add_box(composer, box, radius, palette_track(&composer->palette, colour));
	box.x += min_int(origin, level);
	box.width = max_int(origin, level) - min_int(origin, level) + ends;
	if (fill.level != fill.origin)
		composer_add_box(composer, box, radius, colour);
}

void chart_add_ring(struct composer *composer, struct rectangle box, struct fill fill,
		    enum tone tone)
{
	uint32_t colour = composer->palette.accent[tone];
	int origin = (int)(fill.origin * RING_LENGTH), level = (int)(fill.level * RING_LENGTH);
	struct shape ring = { SHAPE_RING, palette_track(&composer->palette, colour), box,
			      .ring = { (int16_t)max_int(3, box.width / 12), 0, RING_LENGTH } };

	composer_add(composer, &ring);
	ring.colour = colour;
	ring.ring.from = (int16_t)min_int(origin, level);
	ring.ring.to = (int16_t)max_int(origin, level);
	if (fill.level != fill.origin)
		composer_add(composer, &ring);
}

/* Takes a column of fixed width off the right of the box, so that nothing moves with the range. */
static void add_labels(struct composer *composer, struct rectangle *box, struct range range)
{
	struct type_style style = { FONT_REGULAR, composer->least_size, composer->palette.faint };
	int width = 3 * style.size;
	struct rectangle line = { box->x + box->width - width, box->y, width, style.size };
	struct plot_shape labels = { 0 };
	struct text text;

	gauge_label_range(&labels, range);
	for (int end = 0; end < 2; end++, line.y += box->height - line.height) {
		struct run run = run_of(&text, end ? labels.bottom_label : labels.top_label);

		if (typeface_width(composer->typeface, style, run) < width)
			composer_add_line(composer, style, run, line, ALIGN_RIGHT);
	}
	box->width -= width;
}

/* Returns the level at a column, between those on either side. */
static double level_at(const struct plot_levels *plot, int x, int width)
{
	double at = width > 1 ? (double)x * (plot->count - 1) / (width - 1) : 0;
	int before = (int)at, after = min_int(before + 1, plot->count - 1);

	if (isnan(plot->levels[before]) || isnan(plot->levels[after]))
		return plot->levels[isnan(plot->levels[after]) ? before : after];
	return plot->levels[before] + (plot->levels[after] - plot->levels[before]) * (at - before);
}

/* The line keeps half its thickness from the top and the bottom. */
static int height_of(double fraction, const struct shape *shape)
{
	double margin = shape->plot.thickness / 2.0;

	return (int)((margin + (1 - fraction) * (shape->box.height - 2 * margin)) *
		     PLOT_STEPS_PER_PIXEL);
}

void chart_add_plot(struct composer *composer, struct rectangle box, const struct plot_levels *plot,
		    enum tone tone)
{
	struct range range = range_for_levels(plot->given, plot->levels, plot->count);
	uint32_t colour = composer->palette.accent[tone];

	if (plot->may_have_labels && box.width >= MIN_LABELLED_WIDTH * composer->least_size &&
	    box.height >= MIN_LABELLED_HEIGHT * composer->least_size)
		add_labels(composer, &box, range);
	if (rectangle_is_empty(box))
		return;
	struct shape shape = { SHAPE_PLOT, colour, box, .data = pixmap_new(box.width, 1, 4) };
	int32_t *heights = (void *)shape.data->bytes;

	shape.plot.thickness = composer->is_monochrome ? 1 : (composer->least_size + 2) / 6;
	shape.plot.origin = height_of(range_origin(range), &shape);
	for (int x = 0; x < box.width; x++) {
		double level = level_at(plot, x, box.width);

		heights[x] =
			isnan(level) ? PLOT_GAP : height_of(range_fraction(range, level), &shape);
	}
	/* A faint ground and an axis show where a plot will be that has only begun. */
	if (!composer->is_monochrome)
		composer_add_box(composer, box, shape.plot.thickness,
				 colour_blend(composer->palette.ground, colour, 18));
	composer_add_box(
		composer,
		(struct rectangle){ box.x, box.y + shape.plot.origin / PLOT_STEPS_PER_PIXEL,
				    box.width, 1 },
		0, composer->is_monochrome ? colour : palette_track(&composer->palette, colour));
	composer_add(composer, &shape);
	pixmap_unref(shape.data);
}

/*
 * A graph fills from the right. It has room for twice its samples at most, so that it can be read.
 */
static void add_graph(struct composer *composer, const struct content *part, struct rectangle box)
{
	int count = clamp_int(box.width / 2, 1, MAX_SAMPLES),
	    known = min_int(count, part->sample_count);
	int slots = MIN_GRAPH_SLOTS;
	double levels[MAX_SAMPLES];

	while (slots < known)
		slots *= 2;
	count = min_int(count, slots);
	for (int i = 0; i < count - known; i++)
		levels[i] = NAN;
	memcpy(levels + count - known, part->samples + part->sample_count - known,
	       (size_t)known * sizeof(*levels));
	chart_add_plot(composer, box,
		       &(struct plot_levels){ levels, count, { part->min, part->max }, true },
		       TONE_NORMAL);
}

void chart_add_gauges(struct composer *composer, const struct content *part, struct rectangle bar,
		      struct rectangle graph)
{
	struct range range;

	content_bar_range(part, &range.min, &range.max);
	if (!isnan(part->bar) && bar.width > bar.height)
		chart_add_bar(composer, bar, (struct fill){ 0, range_fraction(range, part->bar) },
			      TONE_NORMAL);
	if (part->gauge == GAUGE_GRAPH)
		add_graph(composer, part, graph);
	composer_end_figure(composer);
}
