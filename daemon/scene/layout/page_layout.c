#include "scene/layout/page_layout.h"

#include "scene/layout/plan.h"
#include "scene/layout/value_chart.h"
#include "scene/layout/value_layout.h"
#include "widgets/dot_widgets.h"
#include "widgets/types.h"

#include <stdlib.h>
#include <string.h>

#define MAX_TICKS_FOR_A_SHEET 1000000

/* What a display keeps while a page is the current screen. */
struct page_view {
	uint64_t shape_version; /* of the page that the plan was made for */
	struct plan plan;
	struct label heading;

	nanos sheets_began_at; /* the page's, when the first sheet was last chosen */
	int sheet;
	nanos sheet_began_at, sheet_ends_at;
	nanos changes_at; /* when a widget of that sheet has to be made again */

	struct label labels[]; /* one for each value, and after them the plan's placements */
};

/* On two rows a heading takes half of a sheet, so it is repeated only if it tells pages apart. */
static bool repeats_heading(const struct metrics *metrics, const struct page *page)
{
	const struct schedule *schedule = page->owner->pages->turns->schedule;

	if (metrics->rows == 2)
		return schedule_count_from(schedule, PRIORITY_BACKGROUND).fallbacks > 1;
	return metrics->rows > 2;
}

static void decode_label(const struct metrics *metrics, const char *bytes, struct label *label)
{
	struct text text;

	text_decode(&text, bytes, strlen(bytes), metrics->text_mode);
	label->length = min_int(text.length, MAX_LABEL_LENGTH);
	memcpy(label->codes, text.codes, (size_t)label->length * sizeof(*text.codes));
}

static void make_plan(struct layout *layout, const struct page *page)
{
	size_t count = (size_t)page->by_label.count;
	size_t size = sizeof(struct page_view) +
		      count * (sizeof(struct label) + sizeof(struct placement));
	struct page_view *view = alloc_zeroed(size), *old = layout->page_view;
	struct plan *plan = &view->plan;
	const struct value *value;

	view->shape_version = page->shape_version;
	view->sheets_began_at = old ? old->sheets_began_at : NEVER;
	view->sheet_began_at = old ? old->sheet_began_at : LONG_AGO;
	decode_label(&layout->metrics, page_heading(page), &view->heading);
	plan->placements = (void *)(view->labels + count);
	plan->metrics = &layout->metrics;
	plan->heading_length = view->heading.length;
	plan->repeats_heading = repeats_heading(&layout->metrics, page);
	TAILQ_FOREACH(value, &page->values, link) {
		struct label *label = &view->labels[plan->count];

		decode_label(&layout->metrics, value_caption(value), label);
		plan->placements[plan->count++].needs =
			(struct needs){ label->length, value->room.needed, value->room.wanted,
					value_chart_kind(&layout->metrics, value) };
	}
	plan_make(plan);
	view->sheet = old ? min_int(old->sheet, plan->sheets - 1) : 0;
	free(old);
	layout->page_view = view;
}

static struct value_request request_for(const struct layout *layout, const struct value *value,
					int index)
{
	const struct page_view *view = layout->page_view;

	return (struct value_request){ &layout->metrics,
				       layout->screen->context->time,
				       value,
				       &view->plan.placements[index],
				       view->labels,
				       view->plan.count,
				       index };
}

/* Sets the ticks for each sheet, which are more than the page asks for if a text has to scroll. */
static void time_sheets(struct layout *layout, const struct page *page, int ticks[MAX_VALUES + 1])
{
	const struct screen_context *context = layout->screen->context;
	const struct plan *plan = &layout->page_view->plan;
	nanos least = later(nanos_of_seconds(page->sheet_seconds), 2 * context->response_time);
	nanos tick = context_tick(context);
	const struct value *value;
	int index = 0;

	for (int sheet = 0; sheet < plan->sheets; sheet++)
		ticks[sheet] = page->sheet_seconds ? (int)earlier((least + tick - 1) / tick,
								  MAX_TICKS_FOR_A_SHEET)
						   : context->settings->wait_ticks;
	TAILQ_FOREACH(value, &page->values, link) {
		struct value_request request = request_for(layout, value, index++);
		int sheet = request.placement->sheet;

		if (strlen(value->shown) > (size_t)request.placement->text.width)
			ticks[sheet] = max_int(ticks[sheet], value_ticks_to_read(&request));
	}
	layout->ticks_to_read = 0;
	for (int sheet = 0; sheet < plan->sheets; sheet++)
		layout->ticks_to_read += ticks[sheet];
}

static int sheet_of(const struct page_view *view, const struct page *page,
		    const struct value *wanted)
{
	const struct value *value;
	int index = 0;

	TAILQ_FOREACH(value, &page->values, link) {
		/* A new page starts with its heading, even if that has a sheet to itself. */
		if (value == wanted)
			return index || value->grade ? view->plan.placements[index].sheet : 0;
		index++;
	}
	return 0;
}

/* Returns whether another sheet is to show. */
static bool turn_sheet(struct layout *layout, const struct page *page, const int *ticks)
{
	const struct screen_context *context = layout->screen->context;
	struct page_view *view = layout->page_view;
	nanos now = context_now(context);
	int old_sheet = view->sheet;

	/* The sheet's time follows a new -duration, and a text that has begun to scroll. */
	view->sheet_ends_at = view->sheet_began_at + ticks[view->sheet] * context_tick(context);
	nanos began_at = view->sheet_ends_at;

	if (layout->sheets.is_asked_for) {
		began_at = now;
		view->sheets_began_at = page->sheets_began_at;
		view->sheet = min_int(layout->sheets.current, view->plan.sheets - 1);
	} else if (view->sheets_began_at != page->sheets_began_at) {
		began_at = view->sheets_began_at = page->sheets_began_at;
		view->sheet = sheet_of(view, page, page->first_shown);
	} else if (now >= view->sheet_ends_at) {
		view->sheet = (view->sheet + 1) % view->plan.sheets;
	} else {
		return false;
	}
	nanos length = ticks[view->sheet] * context_tick(context);

	/* Counting from when it was due makes the last sheet end together with the turn. */
	view->sheet_began_at = now - began_at < length / 2 ? began_at : now;
	view->sheet_ends_at = view->sheet_began_at + length;
	return view->sheet != old_sheet;
}

static void put_heading(struct layout *layout)
{
	const struct metrics *metrics = &layout->metrics;
	const struct page_view *view = layout->page_view;
	struct rectangle cells = { 1, 1, metrics->columns, view->plan.heading_scale };
	int used = metrics_text_cells(metrics, view->heading.length, cells.height) + 1;

	layout_put(layout, "heading", 0,
		   line_of_text_new(metrics, cells, view->heading.codes, view->heading.length));
	if (metrics->graphic && used < cells.width)
		layout_put(layout, "rule", 0,
			   rule_new((struct rectangle){ used + 1, 1, cells.width - used,
							cells.height }));
}

static void put_sheet(struct layout *layout, const struct page *page)
{
	struct page_view *view = layout->page_view;
	struct drawable *marks[MAX_VALUES];
	const struct value *value;
	int index = 0, count = 0;

	view->changes_at = NEVER;
	if (plan_has_heading(&view->plan, view->sheet))
		put_heading(layout);
	TAILQ_FOREACH(value, &page->values, link) {
		struct value_request request = request_for(layout, value, index++);
		struct drawable *parts[PART_COUNT];

		if (request.placement->sheet != view->sheet)
			continue;
		view->changes_at = earlier(view->changes_at, value_lay_out(&request, parts));
		for (int part = 0; part < PART_MARK; part++)
			layout_put(layout, "value", count * PART_COUNT + part, parts[part]);
		marks[count++] = parts[PART_MARK];
	}
	for (int i = 0; i < count; i++)
		layout_put(layout, "mark", i, marks[i]);
}

nanos page_lay_out(struct layout *layout, const struct page *page)
{
	const struct page_view *view = layout->page_view;
	nanos now = context_now(layout->screen->context);
	bool is_planned = layout->version && view->shape_version == page->shape_version &&
			  view->plan.repeats_heading == repeats_heading(&layout->metrics, page);
	int ticks[MAX_VALUES + 1] = { 0 };

	if (!is_planned)
		make_plan(layout, page);
	view = layout->page_view;
	time_sheets(layout, page, ticks);
	bool is_new_picture = turn_sheet(layout, page, ticks) || !is_planned;

	layout->sheets = (struct sheet_position){ view->sheet, view->plan.sheets };
	if (is_new_picture)
		screen_reset(layout->screen);
	if (is_new_picture || layout->version != page->version || now >= view->changes_at)
		put_sheet(layout, page);
	layout->version = page->version;
	return earlier(view->changes_at, view->plan.sheets > 1 ? view->sheet_ends_at : NEVER);
}
