#include "scene/layout/placement.h"

#define MIN_CHART_CELLS 4
#define FAIR_CHART_CELLS 6
#define ROOMY_CHART_CELLS 8
#define LONG_LABEL 10 /* one that has to be cut anyway makes room for a bar, down to this */
#define MAX_GUTTER 2  /* more blanks between two columns */
#define MAX_LEAD 8    /* more blanks between a label and its text */

static int text_cells(const struct metrics *metrics, const struct needs *needs, int scale)
{
	return metrics_text_cells(metrics, scale > 1 ? needs->roomy_length : needs->text_length,
				  scale);
}

/* The label, the blank after it, and small text. */
static int line_cells(const struct needs *needs)
{
	return needs->label_length + (needs->label_length > 0) + needs->text_length;
}

static int characters_lost(const struct metrics *metrics, const struct needs *needs,
			   struct value_style style, int cells)
{
	int length = needs->label_length;

	while (length && metrics_text_cells(metrics, length, style.label_scale) > cells)
		length--;
	return needs->label_length - length;
}

static int quarter_of(int width)
{
	return max_int(MIN_CHART_CELLS, width / 4);
}

static int chart_rows(const struct metrics *metrics, const struct needs *needs)
{
	if ((needs->chart == CHART_PLOT && metrics->graphic) ||
	    (needs->chart == CHART_TREND && metrics->rows >= ROWS_OF_A_TALL_DISPLAY))
		return 2;
	return needs->chart != CHART_NONE;
}

struct suitability placement_try(const struct metrics *metrics, const struct needs *needs,
				 struct value_style style, int width)
{
	int text = text_cells(metrics, needs, style.scale), chart = chart_rows(metrics, needs);
	int label_rows = needs->label_length ? style.label_scale : 0;
	int least_label = metrics_text_cells(metrics, min_int(needs->label_length, MIN_LABEL_CELLS),
					     style.label_scale);
	int room = width - text - (needs->label_length > 0); /* for the label */
	struct suitability result = { room >= least_label, .has_chart = chart };

	switch (style.arrangement) {
	case IN_LINE:
		if (needs->chart == CHART_PLOT && room - quarter_of(width) - 1 >= least_label)
			room -= quarter_of(width) + 1;
		else if (chart && needs->label_length > room &&
			 room - MIN_CHART_CELLS - 1 >= LONG_LABEL)
			room -= MIN_CHART_CELLS + 1;
		else
			result.has_chart &= room - needs->label_length - 1 >= MIN_CHART_CELLS;
		result.rows = 1;
		break;
	case CHART_UNDER_LABEL:
		result.holds_text &= !chart || width - text - 1 >= (needs->chart == CHART_PLOT
									    ? width / 2
									    : quarter_of(width));
		result.rows = max_int(style.scale, label_rows + chart);
		break;
	case CHART_BELOW:
		result.rows = style.scale + chart;
		result.seam = style.scale;
		break;
	default:
		room = width;
		result.holds_text = text <= width;
		result.rows = label_rows + style.scale + chart;
		result.seam = label_rows;
		/* An address with no label is split over two rows. */
		if (!label_rows && style.scale == 1 && text > width && text <= 2 * width) {
			result.holds_text = true;
			result.rows++;
		}
		/* On a display that is too low for all three, the label is worth more than the
		 * chart. */
		if (label_rows && !metrics->graphic && result.rows > metrics->rows) {
			result.rows -= chart;
			result.has_chart = false;
		}
	}
	result.cut = characters_lost(metrics, needs, style, room);
	return result;
}

static bool share_a_column(const struct placement *a, const struct placement *b)
{
	return a->box.x == b->box.x && a->box.width == b->box.width &&
	       a->style.arrangement == b->style.arrangement && a->style.scale == b->style.scale;
}

/* Returns the cells from the left of the box to the end of the texts that stand before charts. */
static int edge_before_charts(const struct placement *own, const struct placement *all, int count)
{
	int width = own->box.width, edge = 0, least_chart = MIN_CHART_CELLS;

	for (const struct placement *other = all; other < all + count; other++) {
		if (!other->has_chart || !share_a_column(own, other))
			continue;
		edge = max_int(edge, line_cells(&other->needs));
		if (other->needs.chart == CHART_PLOT && edge + 1 + least_chart > width)
			least_chart = quarter_of(width);
	}
	/* While the charts can spare it, other texts line up too, and a mark gets a blank. */
	for (const struct placement *other = all; edge && other < all + count; other++) {
		int line = line_cells(&other->needs), chart = width - line - 1;

		if (share_a_column(own, other) && other->needs.label_length &&
		    other->needs.text_length <= MAX_SHORT_TEXT && chart >= FAIR_CHART_CELLS)
			edge = max_int(edge, line + (chart > ROOMY_CHART_CELLS));
	}
	return min_int(edge, width - least_chart - 1);
}

/* The same for texts with nothing after them. They stay nearer to their labels than to others. */
static int edge_without_charts(const struct metrics *metrics, const struct placement *own,
			       const struct placement *all, int count)
{
	int width = own->box.width, longest = 0;
	bool has_neighbour = own->box.x + width <= metrics->columns;

	for (const struct placement *other = all; other < all + count; other++)
		if (other->needs.label_length && share_a_column(own, other))
			longest = max_int(longest, line_cells(&other->needs));
	int edge = has_neighbour ? max_int(longest, width - MAX_GUTTER) : width;

	if (!has_neighbour && 2 * width > metrics->columns && width <= MAX_COLUMNS / 2 + 1)
		return width;
	return min_int(width, min_int(edge, longest + MAX_LEAD));
}

static void divide_line(const struct metrics *metrics, struct placement *own,
			const struct placement *all, int count)
{
	struct rectangle box = own->box;
	int edge = edge_before_charts(own, all, count);

	if (!own->has_chart && line_cells(&own->needs) > edge)
		edge = own->needs.label_length ? edge_without_charts(metrics, own, all, count)
					       : min_int(own->needs.text_length, box.width);
	int text = min_int(own->needs.text_length, edge);

	own->label = (struct rectangle){ box.x, box.y, max_int(0, edge - text - 1), 1 };
	own->text = (struct rectangle){ box.x + edge - text, box.y, text, 1 };
	own->chart =
		(struct rectangle){ box.x + edge + 1, box.y, box.width - edge - 1, box.height };
}

/* Large texts in one column get one width, so that the charts beside them match. */
static int widest_text(const struct metrics *metrics, const struct placement *own,
		       const struct placement *all, int count)
{
	int cells = text_cells(metrics, &own->needs, own->style.scale);

	for (const struct placement *other = all; own->has_chart && other < all + count; other++) {
		int wider = text_cells(metrics, &other->needs, other->style.scale);
		int label = metrics_text_cells(metrics, own->needs.label_length,
					       own->style.label_scale);

		if (other->has_chart && share_a_column(own, other) &&
		    own->box.width - wider > max_int(label, MIN_CHART_CELLS))
			cells = max_int(cells, wider);
	}
	return cells;
}

/* Narrows the box of a lone value to what it holds. */
static struct rectangle centre(const struct metrics *metrics, const struct placement *own, int text)
{
	struct rectangle box = own->box;
	int label = metrics_text_cells(metrics, own->needs.label_length, own->style.label_scale);
	int margin = max_int(0, box.width - max_int(label, text)) / 2;

	return (struct rectangle){ box.x + margin, box.y, box.width - 2 * margin, box.height };
}

static void divide_tile(const struct metrics *metrics, struct placement *own,
			const struct placement *all, int count)
{
	struct rectangle box = own->box;
	int scale = own->style.scale, label_scale = own->style.label_scale;
	int label_rows = own->needs.label_length ? label_scale : 0;
	int text = min_int(widest_text(metrics, own, all, count), box.width), chart_y;

	own->label =
		(struct rectangle){ box.x, box.y, max_int(0, box.width - text - 1), label_scale };
	own->text = (struct rectangle){ box.x + box.width - text, box.y, text, scale };
	own->chart = box;
	if (own->style.arrangement == STACKED) {
		if (count == 1 && !own->has_chart && metrics->graphic)
			box = centre(metrics, own, text);
		own->label.x = box.x;
		own->label.width = box.width;
		own->text = (struct rectangle){ box.x, box.y + label_rows, box.width, scale };
		if (!label_rows && own->needs.text_length > box.width)
			own->text.height = 2;
		chart_y = own->text.y + own->text.height;
	} else if (own->style.arrangement == CHART_UNDER_LABEL && own->has_chart) {
		own->chart.width = own->label.width;
		chart_y = box.y + label_rows;
	} else {
		own->label.y += scale - label_scale;
		chart_y = box.y + scale;
	}
	own->chart.y = chart_y;
	own->chart.height = box.y + box.height - chart_y;
}

/* Returns the cells that the longest line of a column leaves free. A chart takes them all. */
static int spare_cells(const struct placement *own, const struct placement *all, int count)
{
	int spare = own->style.arrangement == IN_LINE ? own->box.width : 0;

	for (const struct placement *other = all; other < all + count; other++)
		if (share_a_column(own, other))
			spare = min_int(
				spare,
				other->has_chart ? 0 : own->box.width - line_cells(&other->needs));
	return spare;
}

/* After one blank, a label would be nearer to its neighbour's text than to its own. */
static void widen_gutters(struct placement *all, int count)
{
	bool moves[MAX_VALUES] = { false };

	for (int i = 1; i < count; i++)
		moves[i] = all[i].box.y == all[i - 1].box.y && !all[i - 1].has_chart &&
			   spare_cells(&all[i], all, count) > 0 &&
			   spare_cells(&all[i - 1], all, count) <= moves[i - 1];
	for (int i = 1; i < count; i++) {
		all[i].box.x += moves[i];
		all[i].box.width -= moves[i];
	}
}

void placements_divide(const struct metrics *metrics, struct placement *placements, int count)
{
	widen_gutters(placements, count);
	for (struct placement *own = placements; own < placements + count; own++) {
		if (own->style.arrangement == IN_LINE)
			divide_line(metrics, own, placements, count);
		else
			divide_tile(metrics, own, placements, count);
	}
}
