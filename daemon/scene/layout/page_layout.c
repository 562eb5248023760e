#include "scene/layout/page_layout.h"

#include "scene/layout/sheets.h"

#include <stdlib.h>

#define MAX_TICKS_FOR_A_SHEET 1000000

bool page_keeps_its_plan(const struct layout *layout, const struct page *page)
{
	return layout->version && layout->plan->shape_version == page->shape_version;
}

static void make_plan(struct layout *layout, const struct page *page,
		      const struct page_arranger *arranger)
{
	free(layout->plan);
	layout->plan = arranger->plan(layout, page);
	layout->plan->shape_version = page->shape_version;
}

/* Sets the ticks for each sheet, which are more than the page asks for if a text has to scroll. */
static void time_sheets(struct layout *layout, const struct page *page,
			const struct page_arranger *arranger, int ticks[MAX_VALUES + 1])
{
	const struct screen_context *context = layout->screen->context;
	const struct page_plan *plan = layout->plan;
	nanos least = later(nanos_of_seconds(page->sheet_seconds), 2 * context->response_time);
	nanos tick = context_tick(context);
	const struct value *value;
	int index = 0;

	for (int sheet = 0; sheet < plan->sheets; sheet++)
		ticks[sheet] = page->sheet_seconds ? (int)earlier((least + tick - 1) / tick,
								  MAX_TICKS_FOR_A_SHEET)
						   : context->settings->wait_ticks;
	TAILQ_FOREACH(value, &page->values, link) {
		int sheet = plan->sheet_of[index];

		ticks[sheet] =
			max_int(ticks[sheet], arranger->ticks_to_read(layout, value, index++));
	}
	layout->ticks_to_read = 0;
	for (int sheet = 0; sheet < plan->sheets; sheet++)
		layout->ticks_to_read += ticks[sheet];
}

static int first_sheet(const struct page_plan *plan, const struct page *page)
{
	const struct value *value;
	int index = 0;

	TAILQ_FOREACH(value, &page->values, link) {
		/* A new page starts with its heading, even if that has a sheet to itself. */
		if (value == page->first_shown)
			return index || value->grade ? plan->sheet_of[index] : 0;
		index++;
	}
	return 0;
}

nanos page_lay_out(struct layout *layout, const struct page *page,
		   const struct page_arranger *arranger)
{
	bool is_planned = page_keeps_its_plan(layout, page) && arranger->still_suits(layout, page);
	int ticks[MAX_VALUES + 1] = { 0 };

	if (!is_planned)
		make_plan(layout, page, arranger);
	time_sheets(layout, page, arranger, ticks);
	struct sheet_run run = { layout->plan->sheets, ticks,
				 .first = first_sheet(layout->plan, page),
				 .began_at = page->sheets_began_at };
	nanos due = NEVER;
	bool is_new_picture = sheets_turn(layout, &run, &due) || !is_planned;

	if (is_new_picture)
		layout_start_picture(layout);
	if (is_new_picture || layout->version != page->version ||
	    context_now(layout->screen->context) >= layout->changes_at)
		layout->changes_at = arranger->put_sheet(layout, page, layout->sheets.current);
	layout->version = page->version;
	return earlier(layout->changes_at, due);
}
