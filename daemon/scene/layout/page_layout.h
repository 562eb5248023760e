/* Turns the sheets of a page on one display, and has an arranger make the widgets for each. */
#ifndef SCENE_LAYOUT_PAGE_LAYOUT_H
#define SCENE_LAYOUT_PAGE_LAYOUT_H

#include "scene/layout/layout.h"
#include "scene/pages/page.h"

/* The first member of each arranger's own plan, which is one block for free(). */
struct page_plan {
	int sheets;
	uint8_t sheet_of[MAX_VALUES]; /* for each value */
	uint64_t shape_version; /* of the page that it was made for; not set by the arranger */
};

/* Each function but the first finds the plan in the layout. */
struct page_arranger {
	struct page_plan *(*plan)(struct layout *layout, const struct page *page);
	/* Whether the plan still suits a page whose values and options are the same. */
	bool (*still_suits)(const struct layout *layout, const struct page *page);
	/* Returns the ticks that the text of the value at this index takes to scroll, or 0. */
	int (*ticks_to_read)(struct layout *layout, const struct value *value, int index);
	/* Returns when its widgets change by themselves, or NEVER. */
	nanos (*put_sheet)(struct layout *layout, const struct page *page, int sheet);
};

/* Whether the layout has a plan for the values and options that the page has now. */
bool page_keeps_its_plan(const struct layout *layout, const struct page *page);

/* Turns the sheet if it is time, and lays it out if it has changed. Returns when to call again. */
nanos page_lay_out(struct layout *layout, const struct page *page,
		   const struct page_arranger *arranger);

#endif
