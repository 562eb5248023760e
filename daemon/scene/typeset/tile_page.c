#include "scene/typeset/tile_page.h"

#include "scene/layout/label.h"
#include "scene/layout/value_chart.h"
#include "scene/typeset/caption.h"
#include "scene/typeset/charts.h"
#include "scene/typeset/tile_text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MEASURING_SIZE 200

struct tile_plan {
	struct page_plan plan;
	int count, known; /* the values, and those of them whose room was settled */
	bool has_heading;
	struct value_tile tiles[];
};

bool tile_page_is_wanted(const struct layout *layout, const struct page *page)
{
	struct typeface *typeface = layout->metrics.typeface;
	const struct value *value;

	if (!typeface)
		return false;
	if (layout->metrics.has_colours ||
	    (layout->is_typeset && page_keeps_its_plan(layout, page)))
		return true;
	TAILQ_FOREACH(value, &page->values, link)
		if (typeface_is_needed_for(typeface, value_caption(value)) ||
		    typeface_is_needed_for(typeface, value->shown))
			return true;
	return typeface_is_needed_for(typeface, page_heading(page));
}

static float width_per_size(const struct composer *composer, enum font_use weight,
			    const char *bytes)
{
	struct type_style style = { weight, composer->is_monochrome ? composer->least_size
								    : MEASURING_SIZE };
	struct text text;

	return (float)composer_estimate(composer, style, run_of(&text, bytes)) / (float)style.size;
}

/* A first value with no label, such as the status page's address, can stand beside the heading. */
static bool fits_beside_heading(const struct composer *composer, const struct page *page,
				const struct value_tile *tile)
{
	float heading = width_per_size(composer, FONT_BOLD, page_heading(page));
	float width = 0.9f * tile->text_width * (float)composer->least_size;

	if (!heading || tile->label_width || tile->wanted_chart || page->by_label.count == 1 ||
	    value_options_have_limit(TAILQ_FIRST(&page->values)->options))
		return false;
	if (composer->is_round)
		return width <= (float)composer->footer.width;
	return width + 0.8f * heading * (float)composer->heading_size <=
	       (float)composer->header.width;
}

/* The sheets get equal shares, so that the last is not nearly empty. */
static bool arrange_on(const struct composer *composer, struct value_tile *tiles, int count,
		       int sheets)
{
	for (int sheet = 0, first = 0; sheet < sheets; sheet++) {
		int share = (count - first + sheets - sheet - 1) / (sheets - sheet);

		if (!tile_grid_arrange(composer, tiles + first, share))
			return false;
		while (share--)
			tiles[first++].sheet = sheet;
	}
	return true;
}

static int count_known(const struct page *page)
{
	const struct value *value;
	int count = 0;

	TAILQ_FOREACH(value, &page->values, link)
		count += value->room.is_kept;
	return count;
}

static bool still_suits(const struct layout *layout, const struct page *page)
{
	return ((const struct tile_plan *)layout->plan)->known == count_known(page);
}

static struct page_plan *make_plan(struct layout *layout, const struct page *page)
{
	struct tile_plan *plan =
		alloc_zeroed(sizeof(*plan) + (size_t)page->by_label.count * sizeof(plan->tiles[0]));
	struct composer composer = composer_begin(layout, TONE_NORMAL, *page_heading(page));
	const struct value *value;

	plan->known = count_known(page);
	plan->has_heading = *page_heading(page);
	TAILQ_FOREACH(value, &page->values, link) {
		struct value_tile *tile = &plan->tiles[plan->count++];

		tile->label_width = width_per_size(&composer, FONT_REGULAR, value_caption(value));
		tile->wanted_chart = value_chart_kind(&layout->metrics, value);
		tile->has_range = value_chart_has_range(value);
		tile_text_measure(&composer, value, tile);
	}
	int notes = fits_beside_heading(&composer, page, plan->tiles);

	plan->tiles[0].style = TILE_NOTE;
	do
		plan->plan.sheets++;
	while (!arrange_on(&composer, plan->tiles + notes, plan->count - notes, plan->plan.sheets));
	for (int i = 0; i < plan->count; i++)
		plan->plan.sheet_of[i] = (uint8_t)plan->tiles[i].sheet;
	return &plan->plan;
}

static int ticks_to_read(struct layout *layout, const struct value *value, int index)
{
	const struct tile_plan *plan = (const struct tile_plan *)layout->plan;
	const struct value_tile *tile = &plan->tiles[index];
	struct composer composer = composer_begin(layout, TONE_NORMAL, plan->has_heading);

	/* No byte stands for more than an em. */
	if (tile->style == TILE_NOTE ||
	    strlen(value->shown) * (size_t)composer.least_size <= (size_t)tile->text_box.width)
		return 0;
	return tile_text_ticks(&composer, tile, value->shown);
}

/* Returns the label's characters that fit, and that tell it from the others on its page. */
static struct run shorten(const struct composer *composer, const struct value *own,
			  struct type_style style, int width, struct text *text)
{
	struct label *labels = must(malloc((MAX_VALUES + 1) * sizeof(*labels))), *cut;
	const struct value *value;
	int count = 0, index = 0;

	TAILQ_FOREACH(value, &own->page->values, link) {
		index = value == own ? count : index;
		label_decode(&labels[count++], value_caption(value), TEXT_FOR_FONTS);
	}
	cut = &labels[count];
	int room = labels[index].length;

	do
		label_shorten(labels, count, index, --room, cut);
	while (room > 1 &&
	       composer_estimate(composer, style, (struct run){ cut->codes, cut->length }) > width);
	memcpy(text->codes, cut->codes, (size_t)cut->length * sizeof(*cut->codes));
	text->length = cut->length;
	free(labels);
	return (struct run){ text->codes, text->length };
}

static void add_label(struct composer *composer, const struct value *value,
		      const struct value_tile *tile, uint32_t colour)
{
	struct type_style style = { FONT_REGULAR, tile->label_size, colour };
	struct text text;
	struct run label = run_of(&text, value_caption(value));

	if (label.length > 1 &&
	    typeface_width(composer->typeface, style, label) > tile->label_box.width + 1)
		label = shorten(composer, value, style, tile->label_box.width, &text);
	composer_add_line(composer, style, label, tile->label_box,
			  tile->is_centred ? ALIGN_CENTRE : ALIGN_LEFT);
}

static void add_chart(struct composer *composer, const struct value *value,
		      const struct value_tile *tile, enum tone tone, nanos *due)
{
	double levels[SERIES_SLOTS];
	struct plot_levels plot = { levels, clamp_int(tile->chart_box.width / 2, 1, SERIES_SLOTS),
				    value_chart_range(value), tile->chart == CHART_PLOT };

	if (tile->chart == CHART_BAR) {
		(tile->style == TILE_RING ? chart_add_ring : chart_add_bar)(
			composer, tile->chart_box, value_chart_fill(value), tone);
	} else if (tile->chart) {
		value_chart_levels(value, context_now(composer->layout->screen->context),
				   plot.count, levels, due);
		chart_add_plot(composer, tile->chart_box, &plot, tone);
	}
}

/* Without colours, a mark inverts the label and the text. A bar would then read as its opposite. */
static void add_tile(struct composer *composer, const struct value *value,
		     const struct value_tile *tile, const char *shown, nanos *due)
{
	const struct palette *palette = &composer->palette;
	static const enum tone tones[] = {
		[GRADE_WARNING] = TONE_WARNING, [GRADE_CRITICAL] = TONE_CRITICAL
	};
	enum tone tone = tones[value->grade];
	uint32_t ink = value_is_known(value) || tone ? palette->ink[tone] : palette->faint;
	bool is_inverted = tone && composer->is_monochrome;
	struct rectangle band = tile->box;

	band.height = tile->text_box.y + tile->text_box.height - band.y;
	if (is_inverted)
		composer_add_box(composer, rectangle_inset(band, -1, 0), 0, ink);
	add_chart(composer, value, tile, tone, due);
	add_label(composer, value, tile, is_inverted ? palette->ground : palette->faint);
	tile_text_add(composer, tile, shown, is_inverted ? palette->ground : ink);
	composer_end_figure(composer);
}

static void add_heading(struct composer *composer, const struct tile_plan *plan,
			const struct page *page, int sheet, const char *note)
{
	struct text heading, text;
	char number[24] = "";

	if (plan->plan.sheets > 1 && plan->has_heading && !note)
		snprintf(number, sizeof(number), "%d/%d", sheet + 1, plan->plan.sheets);
	else if (!(note && composer->is_round))
		composer_add_sheet_dots(composer, sheet, plan->plan.sheets);
	composer_add_heading(composer, run_of(&heading, page_heading(page)),
			     run_of(&text, note ? note : number));
}

static nanos put_sheet(struct layout *layout, const struct page *page, int sheet)
{
	const struct tile_plan *plan = (const struct tile_plan *)layout->plan;
	struct composer composer = composer_begin(layout, TONE_NORMAL, plan->has_heading);
	const struct value_tile *tile = plan->tiles;
	struct caption caption = caption_begin(layout);
	const struct value *value;
	nanos due = NEVER;
	int count = plan->has_heading;

	for (int i = 0; i < plan->count; i++)
		count += plan->tiles[i].sheet == sheet || plan->tiles[i].style == TILE_NOTE;
	if (plan->has_heading)
		caption_add_entry(&caption, page_heading(page), "", false, count);
	if (tile->style != TILE_NOTE)
		add_heading(&composer, plan, page, sheet, NULL);
	TAILQ_FOREACH(value, &page->values, link) {
		char buffer[QUANTITY_TEXT_SIZE];

		if (tile->sheet == sheet || tile->style == TILE_NOTE) {
			const char *shown =
				value_shown(value, layout->screen->context->time, buffer, &due);

			if (tile->style == TILE_NOTE)
				add_heading(&composer, plan, page, sheet, shown);
			else
				add_tile(&composer, value, tile, shown, &due);
			caption_add_entry(&caption, value_caption(value), shown, value->grade,
					  count);
		}
		tile++;
	}
	composer_finish(&composer);
	caption_finish(&caption);
	return due;
}

const struct page_arranger tile_arranger = { make_plan, still_suits, ticks_to_read, put_sheet };
