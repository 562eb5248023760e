#include "client/sysinfo/layout.h"

#include <string.h>
#include <sys/param.h>

#define IPV4_CELLS 15
#define CARD_ROWS 3 /* a label, and a value of double size */
#define MIN_CARD_COLUMNS 20
#define MAX_GRAPH_ROWS 6

/* Which fields may share a row. One to a row leaves the most room for bars, so it comes first. */
enum pairing { PAIR_NONE, PAIR_MEASURED, PAIR_ALL, PAIRING_COUNT };

int large_cells(const struct panel_size *panel, int characters)
{
	return (characters * LARGE_ADVANCE + panel->cell_width - 1) / panel->cell_width;
}

/* With the blank after it. */
static int label_room(const struct field *field)
{
	return *field->label ? label_cells(field) + 1 : 0;
}

int reading_cells(const struct field *field)
{
	return label_room(field) + field->value_width;
}

/* Text that varies is given room for an IPv4 address, so that the layout seldom changes. */
static int cells_wanted(const struct field *field)
{
	if (field->value_width)
		return reading_cells(field);
	return label_room(field) + MAX(MAX(text_cells(field->text), field->widest_text),
				       field->type->may_wrap ? IPV4_CELLS : 0);
}

static bool may_pair(const struct place *place, enum pairing pairing, int width)
{
	const struct field *field = place->field;

	return pairing >= (field->value_width ? PAIR_MEASURED : PAIR_ALL) &&
	       cells_wanted(field) <= width;
}

static int rows_needed(const struct field *field, const struct panel_size *panel)
{
	int cells = field->value_width ? field->value_width : text_cells(field->text);
	int label = field->is_label_given && !field->value_width ? label_room(field) : 0;
	bool wraps = field->type->may_wrap && label + cells > panel->columns &&
		     cells <= 2 * panel->columns;

	return wraps && panel->rows > 1 ? 2 : 1;
}

/*
 * Sets each place's page and position. Their heights are set already. Large text or a graph that
 * the gap of two-colour glass would cut goes below it.
 */
static void flow(struct layout *layout, const struct panel_size *panel, enum pairing pairing)
{
	int half = (panel->columns - 1) / 2, page = 0, y = 1;
	struct place *end = layout->place + layout->count;

	for (struct place *place = layout->place; place < end; place++) {
		bool paired = place + 1 < end && may_pair(place, pairing, half) &&
			      may_pair(place + 1, pairing, half);

		if ((place->large || place->field->type->has_graph) && y <= panel->gap_row &&
		    y + place->height - 1 > panel->gap_row)
			y = panel->gap_row + 1;
		if (y + place->height - 1 > panel->rows) {
			page++;
			y = 1;
		}
		place->page = page;
		place->x = 1;
		place->y = y;
		place->width = paired ? half : panel->columns;
		y += place->height;
		if (paired) {
			place[1] = (struct place){ place[1].field, page, panel->columns - half + 1,
						   place->y,	   half, 1 };
			place++;
		}
	}
	layout->pages = page + 1;
}

/* Takes the larger layout, if it is still one page. */
static void grow_to(struct layout *layout, struct layout *larger, const struct panel_size *panel)
{
	flow(larger, panel, PAIR_NONE);
	if (larger->pages == 1)
		*layout = *larger;
}

/* Either all measured fields become cards, or none. */
static void make_cards(struct layout *layout, const struct panel_size *panel)
{
	struct layout larger = *layout;

	for (struct place *place = larger.place; place < larger.place + larger.count; place++) {
		if (place->field->value_width) {
			place->height = CARD_ROWS;
			place->large = true;
		}
	}
	grow_to(layout, &larger, panel);
}

static void add_row(struct layout *layout, const struct panel_size *panel, int index, bool large)
{
	struct layout larger = *layout;

	larger.place[index].height++;
	larger.place[index].large = large;
	grow_to(layout, &larger, panel);
}

/* Gives the rows that a single page leaves over to large values, large text, and then graphs. */
static void use_spare_rows(struct layout *layout, const struct panel_size *panel)
{
	if (panel->columns >= MIN_CARD_COLUMNS)
		make_cards(layout, panel);
	for (int i = 0; i < layout->count; i++) {
		const struct place *place = &layout->place[i];

		if (!place->field->value_width && place->height == 1 &&
		    large_cells(panel, cells_wanted(place->field)) <= panel->columns)
			add_row(layout, panel, i, true);
	}
	for (int round = 1; round < MAX_GRAPH_ROWS; round++) {
		for (int i = 0; i < layout->count; i++) {
			const struct place *place = &layout->place[i];

			if (place->field->type->has_graph && place->height == round &&
			    (place->large || reading_cells(place->field) <= panel->columns / 2))
				add_row(layout, panel, i, place->large);
		}
	}
}

void layout_arrange(struct layout *layout, const struct fields *fields,
		    const struct panel_size *panel)
{
	enum pairing best = PAIR_NONE;

	layout->fields = fields;
	layout->count = 0;
	for (const struct field *field = fields->field; field < fields->field + fields->count;
	     field++)
		if (!field->is_absent)
			layout->place[layout->count++] =
				(struct place){ field, .height = rows_needed(field, panel) };
	flow(layout, panel, best);
	for (enum pairing pairing = PAIR_MEASURED; pairing < PAIRING_COUNT; pairing++) {
		struct layout other = *layout;

		flow(&other, panel, pairing);
		if (other.pages < layout->pages) {
			*layout = other;
			best = pairing;
		}
	}
	if (panel->graphic && layout->count && layout->pages == 1 && best == PAIR_NONE)
		use_spare_rows(layout, panel);
}
