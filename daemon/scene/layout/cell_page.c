#include "scene/layout/cell_page.h"

#include "scene/layout/plan.h"
#include "scene/layout/value_chart.h"
#include "scene/layout/value_layout.h"
#include "widgets/dot_widgets.h"
#include "widgets/types.h"

#include <string.h>

struct cell_plan {
	struct page_plan common;
	struct plan plan;
	struct label heading;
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

static struct page_plan *make_plan(struct layout *layout, const struct page *page)
{
	const struct metrics *metrics = &layout->metrics;
	size_t count = (size_t)page->by_label.count;
	struct cell_plan *cells = alloc_zeroed(
		sizeof(*cells) + count * (sizeof(struct label) + sizeof(struct placement)));
	struct plan *plan = &cells->plan;
	const struct value *value;

	label_decode(&cells->heading, page_heading(page), metrics->text_mode);
	plan->placements = (void *)(cells->labels + count);
	plan->metrics = metrics;
	plan->heading_length = cells->heading.length;
	plan->repeats_heading = repeats_heading(metrics, page);
	TAILQ_FOREACH(value, &page->values, link) {
		struct label *label = &cells->labels[plan->count];

		label_decode(label, value_caption(value), metrics->text_mode);
		plan->placements[plan->count++].needs =
			(struct needs){ label->length, value->room.needed, value->room.wanted,
					value_chart_kind(metrics, value) };
	}
	plan_make(plan);
	cells->common.sheets = plan->sheets;
	for (int i = 0; i < plan->count; i++)
		cells->common.sheet_of[i] = (uint8_t)plan->placements[i].sheet;
	return &cells->common;
}

static const struct cell_plan *plan_of(const struct layout *layout)
{
	return (const struct cell_plan *)layout->plan;
}

static bool still_suits(const struct layout *layout, const struct page *page)
{
	return plan_of(layout)->plan.repeats_heading == repeats_heading(&layout->metrics, page);
}

static struct value_request request_for(const struct layout *layout, const struct value *value,
					int index)
{
	const struct cell_plan *own = plan_of(layout);

	return (struct value_request){ &layout->metrics,
				       layout->screen->context->time,
				       value,
				       &own->plan.placements[index],
				       own->labels,
				       own->plan.count,
				       index };
}

static int ticks_to_read(struct layout *layout, const struct value *value, int index)
{
	struct value_request request = request_for(layout, value, index);

	if (strlen(value->shown) <= (size_t)request.placement->text.width)
		return 0;
	return value_ticks_to_read(&request);
}

static void put_heading(struct layout *layout)
{
	const struct metrics *metrics = &layout->metrics;
	const struct cell_plan *own = plan_of(layout);
	struct rectangle cells = { 1, 1, metrics->columns, own->plan.heading_scale };
	int used = metrics_text_cells(metrics, own->heading.length, cells.height) + 1;

	layout_put(layout, "heading", 0,
		   line_of_text_new(metrics, cells, own->heading.codes, own->heading.length));
	if (metrics->graphic && used < cells.width)
		layout_put(layout, "rule", 0,
			   rule_new((struct rectangle){ used + 1, 1, cells.width - used,
							cells.height }));
}

static nanos put_sheet(struct layout *layout, const struct page *page, int sheet)
{
	struct drawable *marks[MAX_VALUES];
	const struct value *value;
	int index = 0, count = 0;
	nanos due = NEVER;

	if (plan_has_heading(&plan_of(layout)->plan, sheet))
		put_heading(layout);
	TAILQ_FOREACH(value, &page->values, link) {
		struct value_request request = request_for(layout, value, index++);
		struct drawable *parts[PART_COUNT];

		if (request.placement->sheet != sheet)
			continue;
		due = earlier(due, value_lay_out(&request, parts));
		for (int part = 0; part < PART_MARK; part++)
			layout_put(layout, "value", count * PART_COUNT + part, parts[part]);
		marks[count++] = parts[PART_MARK];
	}
	for (int i = 0; i < count; i++)
		layout_put(layout, "mark", i, marks[i]);
	return due;
}

const struct page_arranger cell_arranger = { make_plan, still_suits, ticks_to_read, put_sheet };
