#include "client/sysinfo/layout.h"

#include <string.h>
#include <sys/param.h>

#define IPV4_CELLS 15
#define CARD_ROWS 3 /* a label, and a value of double size */
#define MIN_CARD_COLUMNS 20
#define MAX_GRAPH_ROWS 6

/* Which fields may share a row. One to a row leaves the most room for bars, so it comes first. */
enum pairing { PAIR_NONE, PAIR_MEASURED, PAIR_ALL, PAIRING_COUNT };

int text_cells(const char *text)
{
	int count = 0;

	for (; *text; text++)
		count += (*text & 0xc0) != 0x80;
	return count;
}

int large_cells(const struct panel_size *panel, int characters)
{
	return (characters * LARGE_ADVANCE + panel->cell_width - 1) / panel->cell_width;
}

int reading_cells(const struct field *field)
{
	return MIN(text_cells(field->label), MAX_LABEL_CELLS) + 1 + field->type->value_width;
}

/* Text that varies is given room for an IPv4 address, so that the layout seldom changes. */
static int cells_wanted(const struct field *field)
{
	if (field->type->value_width)
		return reading_cells(field);
	return MAX(text_cells(field->text), field->type->may_wrap ? IPV4_CELLS : 0);
}

static bool may_pair(const struct place *place, enum pairing pairing, int width)
{
	const struct field *field = place->field;

	return pairing >= (field->type->value_width ? PAIR_MEASURED : PAIR_ALL) &&
	       cells_wanted(field) <= width;
}

static int rows_needed(const struct field *field, const struct panel_size *panel)
{
	int cells = field->type->value_width ? field->type->value_width : text_cells(field->text);
	bool wraps = field->type->may_wrap && cells > panel->columns && cells <= 2 * panel->columns;

	return wraps && panel->rows > 1 ? 2 : 1;
}

/* Sets each place's page and position. Their heights are set already. */
static void flow(struct layout *layout, const struct panel_size *panel, enum pairing pairing)
{
	int half = (panel->columns - 1) / 2, page = 0, y = 1;
	struct place *end = layout->place + layout->count;

	for (struct place *place = layout->place; place < end; place++) {
		bool paired = place + 1 < end && may_pair(place, pairing, half) &&
			      may_pair(place + 1, pairing, half);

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

/* Returns the rows that are then left. Either all measured fields become cards, or none. */
static int make_cards(struct layout *layout, int spare)
{
	int needed = 0;

	for (int i = 0; i < layout->count; i++)
		if (layout->place[i].field->type->value_width)
			needed += CARD_ROWS - layout->place[i].height;
	if (needed > spare)
		return spare;
	for (struct place *place = layout->place; place < layout->place + layout->count; place++) {
		if (place->field->type->value_width) {
			place->height = CARD_ROWS;
			place->large = true;
		}
	}
	return spare - needed;
}

/* Gives the rows that a single page leaves over to large values, large text, and then graphs. */
static void use_spare_rows(struct layout *layout, const struct panel_size *panel)
{
	struct place *end = layout->place + layout->count;
	int spare = panel->rows + 1 - end[-1].y - end[-1].height;

	if (panel->columns >= MIN_CARD_COLUMNS)
		spare = make_cards(layout, spare);
	for (struct place *place = layout->place; place < end && spare; place++) {
		if (!place->field->type->value_width && place->height == 1 &&
		    large_cells(panel, cells_wanted(place->field)) <= panel->columns) {
			place->large = true;
			place->height++;
			spare--;
		}
	}
	for (int round = 1; round < MAX_GRAPH_ROWS; round++) {
		for (struct place *place = layout->place; place < end && spare; place++) {
			if (place->field->type->has_graph && place->height == round &&
			    (place->large || reading_cells(place->field) <= panel->columns / 2)) {
				place->height++;
				spare--;
			}
		}
	}
	flow(layout, panel, PAIR_NONE);
}

void layout_arrange(struct layout *layout, const struct fields *fields,
		    const struct panel_size *panel)
{
	enum pairing best = PAIR_NONE;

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
