#include "scene/layout/plan.h"

#include "render/large_glyph.h"
#include "scene/layout/stacking.h"

#include <string.h>

#define MAX_GRID_COLUMNS 4
#define MIN_SCALE_FOR_A_LARGE_LABEL 3

struct candidate {
	int columns;
	bool spare_cells_go_left;
	struct value_style style;
	/* The most for a longer text. With 0 it also keeps to one row, if it can be read there. */
	int long_scale;
	int heading_scale;
};

/* The members are in the order of their weight. Less is better in each. */
enum criterion {
	SHEETS,
	CUT_CHARACTERS,
	RAGGED_ROWS, /* those in which a short text breaks the grid */
	LOST_CHARTS,
	SMALL_TEXTS,
	SMALL_LONG_TEXTS,
	SMALL_LABELS,
	SMALL_HEADING,
	NARROW_CHARTS,
	CRITERION_COUNT,
};

struct attempt {
	struct plan *plan;
	struct candidate candidate;
	struct stack stack;
	int score[CRITERION_COUNT];
};

static const struct value_style small_line = { IN_LINE, 1, 1 };

bool plan_has_heading(const struct plan *plan, int sheet)
{
	return plan->heading_length && (!sheet || plan->repeats_heading);
}

static bool is_short(const struct needs *needs)
{
	return needs->roomy_length <= MAX_SHORT_TEXT;
}

static int rows_for_values(const struct attempt *attempt)
{
	return attempt->plan->metrics->rows - attempt->stack.later_heading_rows;
}

static struct suitability try_style(const struct attempt *attempt,
				    const struct placement *placement, struct value_style style,
				    int width)
{
	struct suitability result =
		placement_try(attempt->plan->metrics, &placement->needs, style, width);

	result.holds_text &= result.rows <= rows_for_values(attempt);
	return result;
}

static bool is_whole(struct suitability suitability)
{
	return suitability.holds_text && !suitability.cut;
}

/* Returns the column's cells. A gap of one cell is between columns, or two between large tiles. */
static struct rectangle column_of(const struct attempt *attempt, int column)
{
	const struct candidate *candidate = &attempt->candidate;
	int total = attempt->plan->metrics->columns, count = candidate->columns;
	int gap = candidate->style.scale > 1 && total > MAX_COLUMNS / 2 + 1 ? 2 : 1;
	int width = (total - gap * (count - 1)) / count,
	    spare = total + gap - count * (width + gap);

	if (candidate->spare_cells_go_left)
		return (struct rectangle){ 1 + column * (width + gap) + min_int(column, spare), 0,
					   width + (column < spare) };
	return (struct rectangle){ 1 + column * (width + gap) + max_int(0, column - count + spare),
				   0, width + (column >= count - spare) };
}

/* Chooses the style for a longer text that has a row of the grid to itself. */
static struct value_style style_for_long_text(const struct attempt *attempt,
					      const struct placement *placement)
{
	const struct metrics *metrics = attempt->plan->metrics;
	int long_scale = attempt->candidate.long_scale;

	for (int scale = long_scale; scale > 1; scale--) {
		for (enum arrangement way = CHART_BELOW; way <= STACKED; way++) {
			struct value_style style = { way, scale, 1 };

			if (is_whole(try_style(attempt, placement, style, metrics->columns)))
				return style;
		}
	}
	struct value_style stacked = { STACKED, 1, 1 };
	struct suitability line = try_style(attempt, placement, small_line, metrics->columns);
	struct suitability stack = try_style(attempt, placement, stacked, metrics->columns);

	if (long_scale && placement->needs.label_length && !is_whole(line) &&
	    stack.rows <= rows_for_values(attempt))
		return stacked;
	return !line.holds_text && stack.holds_text ? stacked : small_line;
}

/* Adds the value to the last row of the stack, and to the score. */
static void place(struct attempt *attempt, struct placement *placement, struct value_style style,
		  struct rectangle column)
{
	struct suitability result = try_style(attempt, placement, style, column.width);
	struct stacked_row *row = &attempt->stack.rows[attempt->stack.count - 1];
	bool is_beside_text = style.arrangement <= CHART_UNDER_LABEL;

	placement->box = column;
	placement->style = style;
	placement->has_chart = result.has_chart;
	row->seam = !row->count || row->seam == result.seam ? result.seam : 0;
	row->least_space |=
		style.scale > 2 && attempt->plan->metrics->rows >= ROWS_OF_A_TALL_DISPLAY;
	row->count++;
	row->height = max_int(row->height, result.rows);
	if (result.has_chart)
		row->chart = max_int(row->chart, placement->needs.chart);
	row->may_thicken |= result.has_chart && !is_beside_text && style.scale > 1;
	attempt->score[CUT_CHARACTERS] += result.cut;
	attempt->score[RAGGED_ROWS] += attempt->candidate.columns > 1 &&
				       is_short(&placement->needs) &&
				       column.width == attempt->plan->metrics->columns;
	attempt->score[is_short(&placement->needs) ? SMALL_TEXTS : SMALL_LONG_TEXTS] -= style.scale;
	attempt->score[SMALL_LABELS] -= placement->needs.label_length ? style.label_scale : 0;
	if (result.has_chart && attempt->plan->metrics->graphic)
		attempt->score[NARROW_CHARTS] -= column.width / (is_beside_text ? 2 : 1);
}

static bool fits_column(const struct attempt *attempt, int index, int column)
{
	if (index == attempt->plan->count || column == attempt->candidate.columns)
		return false;
	const struct placement *placement = &attempt->plan->placements[index];
	struct suitability result = try_style(attempt, placement, attempt->candidate.style,
					      column_of(attempt, column).width);
	bool is_split = placement->needs.text_length > column_of(attempt, column).width;

	return is_whole(result) && !is_split &&
	       (result.has_chart || placement->needs.chart != CHART_PLOT);
}

/* Returns false if a short text cannot have the candidate's style even in a whole row. */
static bool place_alone(struct attempt *attempt, int index)
{
	struct placement *placement = &attempt->plan->placements[index];
	struct rectangle row = { 1, 0, attempt->plan->metrics->columns };
	struct value_style style = attempt->candidate.style;
	struct suitability in_row = try_style(attempt, placement, style, row.width);

	if (fits_column(attempt, index, 0) && is_short(&placement->needs))
		place(attempt, placement, style, column_of(attempt, 0));
	else if (is_short(&placement->needs) && in_row.holds_text)
		place(attempt, placement, style, row);
	else if (!is_short(&placement->needs) || style.arrangement == IN_LINE)
		place(attempt, placement, style_for_long_text(attempt, placement), row);
	else
		return false;
	return true;
}

/* Fills the rows of the grid, in the order of the values. Returns false if that cannot be done. */
static bool fill_rows(struct attempt *attempt)
{
	struct plan *plan = attempt->plan;

	for (int first = 0, count; first < plan->count; first += count) {
		attempt->stack.rows[attempt->stack.count++] = (struct stacked_row){ first };
		for (count = 0; fits_column(attempt, first + count, count);)
			count++;
		for (int i = 0; count > 1 && i < count; i++)
			place(attempt, &plan->placements[first + i], attempt->candidate.style,
			      column_of(attempt, i));
		if (count <= 1 && !place_alone(attempt, first))
			return false;
		count = max_int(count, 1);
	}
	return true;
}

static bool is_in_a_column(const struct plan *plan, const struct placement *placement)
{
	return placement->box.width < plan->metrics->columns;
}

/*
 * In the columns of a grid either all bars show or none, so that neighbours match. Returns how many
 * values are left without their chart.
 */
static int drop_odd_bars(struct plan *plan)
{
	struct placement *end = plan->placements + plan->count;
	bool is_any_lost = false;
	int lost = 0;

	for (const struct placement *each = plan->placements; each < end; each++)
		is_any_lost |= is_in_a_column(plan, each) && each->needs.chart && !each->has_chart;
	for (struct placement *each = plan->placements; each < end; each++) {
		if (is_any_lost && is_in_a_column(plan, each) && each->needs.chart != CHART_PLOT)
			each->has_chart = false;
		lost += each->needs.chart && !each->has_chart;
	}
	return lost;
}

/*
 * A ragged grid is hard to read, so it has to halve the sheets, or make one of a low display. On a
 * tall display the same goes for a grid with no room for most charts, which leaves rows empty.
 */
static int weigh_sheets(const struct attempt *attempt, int sheets)
{
	bool is_tall = attempt->plan->metrics->rows >= ROWS_OF_A_TALL_DISPLAY;
	bool lacks_charts = is_tall && 2 * attempt->score[LOST_CHARTS] > attempt->plan->count;

	if (sheets == INT32_MAX || !(attempt->score[RAGGED_ROWS] || lacks_charts))
		return sheets;
	return 2 * sheets - !is_tall;
}

static bool make_attempt(struct attempt *attempt, struct plan *plan, struct candidate candidate)
{
	int heading_rows = plan->heading_length ? candidate.heading_scale : 0;

	attempt->plan = plan;
	attempt->candidate = candidate;
	memset(attempt->score, 0, sizeof(attempt->score));
	stack_init(&attempt->stack, plan->metrics, heading_rows,
		   plan->repeats_heading ? heading_rows : 0);
	if (!fill_rows(attempt))
		return false;
	attempt->score[LOST_CHARTS] = drop_odd_bars(plan);
	attempt->score[SHEETS] = weigh_sheets(attempt, stack_count_sheets(&attempt->stack));
	attempt->score[SMALL_HEADING] = -heading_rows;
	return true;
}

static bool is_better(const int *score, const int *other)
{
	for (int i = 0; i < CRITERION_COUNT; i++)
		if (score[i] != other[i])
			return score[i] < other[i];
	return false;
}

struct plan_search {
	struct plan *plan;
	struct candidate best;
	int best_score[CRITERION_COUNT];
};

static int max_heading_scale(const struct plan *plan)
{
	const struct metrics *metrics = plan->metrics;
	bool has_room = metrics->rows >= ROWS_OF_A_TALL_DISPLAY || metrics->gap_row == 2;

	return metrics->graphic && plan->heading_length && has_room &&
			       metrics_text_cells(metrics, plan->heading_length, 2) <=
				       metrics->columns
		       ? 2
		       : 1;
}

/* Tries the style in every grid. */
static void try_grids(struct plan_search *search, struct value_style style, int long_scale)
{
	struct plan *plan = search->plan;
	struct attempt attempt;

	for (int heading = max_heading_scale(plan); heading; heading--) {
		for (int grid = 1; grid < 2 * min_int(MAX_GRID_COLUMNS, plan->count); grid++) {
			struct candidate candidate = { grid / 2 + 1, grid % 2, style, long_scale,
						       heading };

			if (make_attempt(&attempt, plan, candidate) &&
			    is_better(attempt.score, search->best_score)) {
				search->best = candidate;
				memcpy(search->best_score, attempt.score, sizeof(attempt.score));
			}
		}
	}
}

/* A plot that was asked for gets the rows that larger type would take. */
static int max_scale(const struct plan *plan)
{
	for (int i = 0; i < plan->count; i++)
		if (plan->placements[i].needs.chart == CHART_PLOT)
			return clamp_int(plan->metrics->rows / 4, 1, MAX_TEXT_SCALE - 1);
	return MAX_TEXT_SCALE;
}

static void try_graphic_styles(struct plan_search *search)
{
	for (int scale = 1; scale <= max_scale(search->plan); scale++) {
		int max_label_scale = scale >= MIN_SCALE_FOR_A_LARGE_LABEL ? 2 : 1;

		for (enum arrangement way = scale > 1; way < ARRANGEMENT_COUNT; way++)
			for (int label = 1; label <= max_label_scale; label++)
				for (int long_scale = 0;
				     long_scale <= scale && (scale > 1 || way != CHART_UNDER_LABEL);
				     long_scale++)
					try_grids(search, (struct value_style){ way, scale, label },
						  long_scale);
	}
}

void plan_make(struct plan *plan)
{
	struct plan_search search = { plan, .best_score = { INT32_MAX } };
	struct attempt attempt;

	if (plan->metrics->graphic) {
		try_graphic_styles(&search);
	} else {
		try_grids(&search, small_line, 0);
		try_grids(&search, (struct value_style){ CHART_BELOW, 1, 1 }, 0);
	}
	make_attempt(&attempt, plan, search.best);
	plan->heading_scale = search.best.heading_scale;
	plan->sheets = stack_arrange(&attempt.stack);
	for (int i = 0; i < attempt.stack.count; i++) {
		const struct stacked_row *row = &attempt.stack.rows[i];

		for (int j = row->first; j < row->first + row->count; j++) {
			plan->placements[j].sheet = row->sheet;
			plan->placements[j].box.y = row->y;
			plan->placements[j].box.height = row->height;
		}
	}
	for (int first = 0, end = 0; first < plan->count; first = end) {
		while (end < plan->count &&
		       plan->placements[end].sheet == plan->placements[first].sheet)
			end++;
		placements_divide(plan->metrics, plan->placements + first, end - first);
	}
}
