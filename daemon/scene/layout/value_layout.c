#include "scene/layout/value_layout.h"

#include "scene/layout/value_chart.h"
#include "widgets/dot_widgets.h"
#include "widgets/types.h"

#include <math.h>
#include <string.h>

/* Where the present text and the label go. The text's height is its scale. */
struct fitting {
	struct rectangle text;
	bool is_flush_left;
	int label_room; /* in characters */
	int label_y, label_scale;
	bool has_chart;
};

/*
 * On a graphic display, text that starts at the left leaves its spare dot there. Large text also
 * has one above it. Those are the margins of a mark.
 */
static struct drawable *text_new(const struct metrics *metrics, struct rectangle cells,
				 const uint32_t *codes, int length, bool is_flush_left)
{
	int scale = cells.height, used = metrics_text_cells(metrics, length, scale);
	int x = is_flush_left ? cells.x : cells.x + cells.width - used;
	struct placed_glyph glyphs[MAX_COLUMNS];

	if (used > cells.width)
		return ticker_new(cells, metrics_characters_in_cells(metrics, cells.width, scale),
				  codes, length);
	if (!metrics->graphic || (scale == 1 && !is_flush_left))
		return string_new(x, cells.y, codes, length);
	int advance = scale == 1 ? metrics->cell_width : metrics_advance(metrics, scale);
	int left = is_flush_left ? 1 : used * metrics->cell_width - length * advance + 1;

	for (int i = 0; i < length; i++)
		glyphs[i] = (struct placed_glyph){ codes[i], (int16_t)(left + i * advance),
						   (int16_t)(scale > 1), .scale = (uint8_t)scale };
	return large_text_new(&(struct large_text_shape){ x, cells.y, used * metrics->cell_width,
							  scale, 1, .caption_width = length,
							  .caption_rows = 1 },
			      codes, glyphs, length);
}

struct drawable *line_of_text_new(const struct metrics *metrics, struct rectangle cells,
				  const uint32_t *codes, int length)
{
	return text_new(metrics, cells, codes, length, true);
}

static bool shows_a_sign(const struct value_request *request)
{
	return request->value->grade && !request->metrics->graphic;
}

/* Small text with no label. It starts at the left, unless it is a number before a chart. */
static void fit_bare_text(const struct value_request *request, int length, struct fitting *fitting)
{
	const struct placement *placement = request->placement;
	struct rectangle box = placement->box;
	bool is_before_chart = placement->has_chart && placement->style.arrangement == IN_LINE;
	int edge = placement->text.x + placement->text.width - box.x;

	fitting->is_flush_left = !is_before_chart || length > edge;
	fitting->has_chart &= !is_before_chart || length <= edge;
	fitting->text = (struct rectangle){ box.x, placement->text.y,
					    fitting->is_flush_left ? box.width : edge, 1 };
	if (fitting->is_flush_left && length >= box.width && shows_a_sign(request) &&
	    placement->text.height == 1)
		fitting->text.width--;
}

/*
 * Small text beside its label. One that has outgrown its room takes the blanks to its right, then
 * most of the label, and at last it scrolls. A number takes from its label before its chart.
 */
static void fit_beside_label(const struct value_request *request, int length,
			     struct fitting *fitting)
{
	const struct placement *placement = request->placement;
	struct rectangle box = placement->box;
	int label = placement->needs.label_length, least = min_int(label, MIN_LABEL_CELLS);
	int edge = placement->text.x + placement->text.width - box.x;
	bool is_before_chart = placement->has_chart && placement->style.arrangement == IN_LINE;
	int planned = min_int(label, max_int(placement->label.width, least));
	bool keeps_edge = is_before_chart && !isnan(value_level(request->value)) &&
			  length + 1 + least <= edge;

	if (planned + 1 + length > edge && !keeps_edge) {
		edge = min_int(box.width, planned + 1 + length);
		fitting->has_chart &= !is_before_chart;
	}
	fitting->label_room = min_int(planned, edge - length - 1);
	if (fitting->label_room < 1)
		fitting->label_room = min_int(label, max_int(1, (box.width + 1) / 3));
	fitting->label_scale = 1;
	fitting->text = (struct rectangle){ box.x + fitting->label_room + 1, fitting->label_y,
					    max_int(1, edge - fitting->label_room - 1), 1 };
}

/* A text that has outgrown its room gets smaller type, on the same baseline. */
static struct fitting fit(const struct value_request *request, int length)
{
	const struct metrics *metrics = request->metrics;
	const struct placement *placement = request->placement;
	struct value_style style = placement->style;
	struct fitting fitting = { placement->text,
				   !placement->needs.label_length && !placement->has_chart,
				   metrics_characters_in_cells(metrics, placement->label.width,
							       style.label_scale),
				   placement->label.y,
				   style.label_scale,
				   placement->has_chart };
	bool is_beside_chart = style.arrangement == CHART_UNDER_LABEL && placement->has_chart;
	int scale = style.scale;

	if (style.arrangement != STACKED && !is_beside_chart) {
		int label = min_int(placement->needs.label_length, fitting.label_room);
		int used = label ? metrics_text_cells(metrics, label, style.label_scale) + 1 : 0;

		fitting.text.x = placement->box.x + used;
		fitting.text.width = placement->box.width - used;
	}
	while (scale > 1 && metrics_text_cells(metrics, length, scale) > fitting.text.width)
		scale--;
	fitting.text.y += style.scale - scale;
	fitting.text.height = scale;
	if (scale > 1 || (style.scale > 1 && length <= fitting.text.width))
		return fitting;
	if (!placement->needs.label_length && !is_beside_chart)
		fit_bare_text(request, length, &fitting);
	else if (style.arrangement != STACKED && placement->needs.label_length)
		fit_beside_label(request, length, &fitting);
	return fitting;
}

/* Returns the characters for the first of two rows: up to the last separator that lets both fit. */
static int first_line_length(const struct text *text, int width)
{
	for (int length = width; length && text->length - length <= width; length--)
		if (text->codes[length - 1] < 0x80 && strchr(".: ", (int)text->codes[length - 1]))
			return length;
	return width;
}

static bool is_split(const struct placement *placement, int length)
{
	return placement->style.scale == 1 && placement->text.height == 2 &&
	       length > placement->text.width;
}

/* The sign goes into the blank before the text, or after it if there is no label. */
static struct rectangle cell_for_sign(const struct value_request *request,
				      const struct fitting *fitting, int length)
{
	const struct placement *placement = request->placement;
	struct rectangle text = fitting->text, box = placement->box;
	int right = box.x + box.width - 1;
	int cells = metrics_text_cells(request->metrics, length, text.height);

	if (!placement->needs.label_length)
		return (struct rectangle){
			min_int(right, text.x + (fitting->is_flush_left ? cells + 1 : text.width)),
			text.y + is_split(placement, length), 1, 1
		};
	if (placement->style.arrangement == STACKED)
		return (struct rectangle){ right, fitting->label_y, 1, 1 };
	/* It keeps a blank from the text if it can, and stays put while the text is in its room. */
	int x = text.x + text.width - max_int(cells, placement->text.width) - 1;

	return (struct rectangle){ max_int(x, text.x - 1), text.y, 1, 1 };
}

/* With the blank that parts it from the text. A bar in negative would read as its opposite. */
static struct rectangle cells_of_chart(const struct placement *placement)
{
	struct rectangle cells = placement->chart;

	cells.x -= placement->style.arrangement == IN_LINE;
	cells.width += placement->style.arrangement <= CHART_UNDER_LABEL;
	return cells;
}

static struct drawable *mark_new(const struct value_request *request, const struct fitting *fitting,
				 int length)
{
	if (!request->value->grade)
		return NULL;
	if (!shows_a_sign(request))
		return inversion_new(request->placement->box,
				     fitting->has_chart ? cells_of_chart(request->placement)
							: (struct rectangle){ 0 },
				     request->placement->box.y != request->metrics->gap_row + 1);
	struct rectangle cell = cell_for_sign(request, fitting, length);

	return string_new(cell.x, cell.y, U"!", 1);
}

static nanos decode_shown(const struct value_request *request, struct text *text)
{
	char buffer[QUANTITY_TEXT_SIZE];
	nanos due = NEVER;
	const char *shown = value_shown(request->value, request->time, buffer, &due);

	text_decode(text, shown, strlen(shown), request->metrics->text_mode);
	return due;
}

int value_ticks_to_read(const struct value_request *request)
{
	struct text text;

	decode_shown(request, &text);
	struct fitting fitting = fit(request, text.length);

	if (is_split(request->placement, text.length))
		text.length -= first_line_length(&text, fitting.text.width);
	return fitting.text.height > 1 ? 0 : ticker_ticks(fitting.text.width, text.length);
}

nanos value_lay_out(const struct value_request *request, struct drawable *parts[PART_COUNT])
{
	const struct metrics *metrics = request->metrics;
	const struct placement *placement = request->placement;
	struct label label;
	struct text text;
	nanos due = decode_shown(request, &text);
	struct fitting fitting = fit(request, text.length);
	struct rectangle below = { fitting.text.x, fitting.text.y + 1, fitting.text.width, 1 };
	int length = is_split(placement, text.length) ? first_line_length(&text, below.width)
						      : text.length;

	label_shorten(request->labels, request->count, request->index, fitting.label_room, &label);
	parts[PART_LABEL] =
		line_of_text_new(metrics,
				 (struct rectangle){ placement->label.x, fitting.label_y,
						     placement->box.width, fitting.label_scale },
				 label.codes, label.length);
	parts[PART_TEXT] =
		text_new(metrics, fitting.text, text.codes, length, fitting.is_flush_left);
	parts[PART_SECOND_LINE] = length < text.length
					  ? line_of_text_new(metrics, below, text.codes + length,
							     text.length - length)
					  : NULL;
	parts[PART_CHART] = fitting.has_chart
				    ? value_chart_new(metrics, request->value, placement->chart,
						      time_now(request->time), &due)
				    : NULL;
	parts[PART_MARK] = mark_new(request, &fitting, text.length);
	return due;
}
