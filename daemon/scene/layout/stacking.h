/* Stacks the rows of a page's grid on sheets, and shares out the height that is left over. */
#ifndef SCENE_LAYOUT_STACKING_H
#define SCENE_LAYOUT_STACKING_H

#include "scene/layout/placement.h"

struct stacked_row {
	int first, count; /* of the values in it */
	int height;	  /* in rows of cells */
	enum chart chart; /* the one in it that most wants more height */
	int seam;	  /* as in struct suitability */
	int least_space;  /* above it, unless it is the first on its sheet */
	bool may_thicken; /* its bars are under large text */

	/* Set by stack_arrange(), which may also raise the height. */
	int sheet, y;
	int space_above;
};

struct stack {
	const struct metrics *metrics;
	int first_heading_rows, later_heading_rows;
	int count;
	struct stacked_row rows[MAX_VALUES]; /* none is higher than a later sheet has room for */
};

/* Borrows metrics. The stack starts with no rows. */
void stack_init(struct stack *stack, const struct metrics *metrics, int first_heading_rows,
		int later_heading_rows);

/* Each returns the number of sheets. The first only finds that out. */
int stack_count_sheets(struct stack *stack);
int stack_arrange(struct stack *stack);

#endif
