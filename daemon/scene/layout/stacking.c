#include "scene/layout/stacking.h"

#define MAX_TREND_GROWTH 3
#define MAX_BAR_GROWTH 2
#define MAX_SPACE 2

/* The rows of one sheet. */
struct sheet {
	const struct stack *stack;
	struct stacked_row *rows;
	int count;
	int top; /* the first row of cells below the heading */
};

void stack_init(struct stack *stack, const struct metrics *metrics, int first_heading_rows,
		int later_heading_rows)
{
	stack->metrics = metrics;
	stack->first_heading_rows = first_heading_rows;
	stack->later_heading_rows = later_heading_rows;
	stack->count = 0;
}

static int top_of(const struct stack *stack, int sheet)
{
	return 1 + (sheet ? stack->later_heading_rows : stack->first_heading_rows);
}

/* What the gap of two-colour glass would cut moves down, until its seam or its top is there. */
static int clear_of_the_gap(const struct metrics *metrics, int y, const struct stacked_row *row)
{
	int rows_above = metrics->gap_row - y + 1;

	if (rows_above <= 0 || rows_above >= row->height)
		return y;
	return metrics->gap_row + 1 - (row->seam <= rows_above ? row->seam : 0);
}

/* Fills each sheet down to last_row. Returns the sheets, or INT32_MAX if a row fits on none. */
static int fill_sheets(struct stack *stack, int last_row)
{
	int sheet = 0, y = top_of(stack, 0);

	for (struct stacked_row *row = stack->rows; row < stack->rows + stack->count; row++) {
		y = clear_of_the_gap(stack->metrics, y + (row > stack->rows ? row->least_space : 0),
				     row);
		if (y + row->height - 1 > last_row)
			y = clear_of_the_gap(stack->metrics, top_of(stack, ++sheet), row);
		if (y + row->height - 1 > last_row)
			return INT32_MAX;
		row->sheet = sheet;
		row->y = y;
		y += row->height;
	}
	return sheet + 1;
}

int stack_count_sheets(struct stack *stack)
{
	return fill_sheets(stack, stack->metrics->rows);
}

/* Sets each row's y. Returns the rows of cells that are left below, which may be negative. */
static int settle(const struct sheet *sheet)
{
	int y = sheet->top;

	for (struct stacked_row *row = sheet->rows; row < sheet->rows + sheet->count; row++) {
		row->y = clear_of_the_gap(sheet->stack->metrics, y + row->space_above, row);
		y = row->y + row->height;
	}
	return sheet->stack->metrics->rows + 1 - y;
}

/* Each of these returns the member of the row that is to grow by one, or NULL. */
typedef int *growth_fn(struct stacked_row *row, int index);

static int *plots_grow(struct stacked_row *row, int index)
{
	return row->chart == CHART_PLOT ? &row->height : NULL;
}

static int *trends_grow(struct stacked_row *row, int index)
{
	return row->chart == CHART_TREND ? &row->height : NULL;
}

static int *bars_grow(struct stacked_row *row, int index)
{
	return row->chart == CHART_BAR && row->may_thicken ? &row->height : NULL;
}

static int *spaces_grow(struct stacked_row *row, int index)
{
	return index ? &row->space_above : NULL;
}

static int *top_space_grows(struct stacked_row *row, int index)
{
	return index ? NULL : &row->space_above;
}

static void change_rows(const struct sheet *sheet, growth_fn *member_of, int change)
{
	for (int i = 0; i < sheet->count; i++) {
		int *member = member_of(&sheet->rows[i], i);

		if (member)
			*member += change;
	}
}

/* All rows of a kind grow together, so that neighbours match. */
static void grow(const struct sheet *sheet, growth_fn *member_of, int times)
{
	for (; times > 0; times--) {
		change_rows(sheet, member_of, 1);
		if (settle(sheet) < 0) {
			change_rows(sheet, member_of, -1);
			break;
		}
	}
	settle(sheet);
}

/* Rows of characters stay together at the top, where a reader expects them. */
static void share_out(const struct sheet *sheet)
{
	for (int i = 1; i < sheet->count; i++)
		sheet->rows[i].space_above = sheet->rows[i].least_space;
	if (!sheet->stack->metrics->graphic) {
		grow(sheet, plots_grow, MAX_ROWS);
		return;
	}
	grow(sheet, trends_grow, 1);
	grow(sheet, spaces_grow,
	     settle(sheet) >= 2 * sheet->count && !sheet->rows[sheet->count - 1].space_above);
	grow(sheet, plots_grow, MAX_ROWS);
	grow(sheet, trends_grow, MAX_TREND_GROWTH - 1);
	grow(sheet, bars_grow, min_int(MAX_BAR_GROWTH, (settle(sheet) + 1) / (2 * sheet->count)));
	grow(sheet, spaces_grow, MAX_SPACE - sheet->rows[sheet->count - 1].space_above);
	grow(sheet, top_space_grows, (settle(sheet) + (sheet->top > 1)) / 2);
}

int stack_arrange(struct stack *stack)
{
	int sheets = stack_count_sheets(stack), last_row = stack->metrics->rows;

	/* On a graphic panel the sheets are filled evenly, so that the last is not nearly empty. */
	while (stack->metrics->graphic && sheets > 1 && fill_sheets(stack, last_row - 1) == sheets)
		last_row--;
	fill_sheets(stack, last_row);
	for (int first = 0, end = 0; first < stack->count; first = end) {
		int number = stack->rows[first].sheet;

		while (end < stack->count && stack->rows[end].sheet == number)
			end++;
		share_out(&(struct sheet){ stack, stack->rows + first, end - first,
					   top_of(stack, number) });
	}
	return sheets;
}
