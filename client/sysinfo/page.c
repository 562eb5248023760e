#include "client/sysinfo/page.h"

#include "client/sysinfo/chart.h"
#include "proto/bounds.h"

#include <string.h>
#include <sys/param.h>

#define SCROLL_TICKS 3	    /* for each cell */
#define SCROLL_REST_MS 2000 /* to read what is in sight at the end */
#define MIN_CHART_CELLS 4
#define MAX_LARGE_VALUE 5 /* characters; a wider value stays small */
#define MAX_BAR_DOTS 12
#define CARD_GAP 3 /* dots above a card's graph */

struct drawing {
	struct page_widgets *list;
	const struct layout *layout;
	const struct panel_size *panel;
	int read_ms;
};

/* Returns the bytes of the first `cells` characters. */
static int bytes_of(const char *text, int cells)
{
	int bytes = 0;

	while (text[bytes] && ((text[bytes] & 0xc0) == 0x80 || cells-- > 0))
		bytes++;
	return bytes;
}

/* Text that does not fit scrolls. */
static void add_line(struct drawing *drawing, int x, int y, int width, const char *text)
{
	int excess = text_cells(text) - width;

	if (excess <= 0) {
		page_widgets_add(drawing->list, "string", text, "%d %d", x, y);
		return;
	}
	page_widgets_add(drawing->list, "scroller", text, "%d %d %d %d h %d", x, y, x + width - 1,
			 y, SCROLL_TICKS);
	drawing->read_ms = MAX(drawing->read_ms, excess * SCROLL_TICKS * TICK_MS + SCROLL_REST_MS);
}

/* Splits after the last separator that lets both halves fit, or else where the row is full. */
static void add_two_lines(struct drawing *drawing, const struct place *place)
{
	const char *text = place->field->text;
	int full = bytes_of(text, place->width), split = full;
	char first[FIELD_TEXT_SIZE];

	while (text[full] && split && !strchr(".: ", text[split - 1]))
		split--;
	if (!split || text_cells(text + split) > place->width)
		split = full;
	snprintf(first, sizeof(first), "%.*s", split, text);
	add_line(drawing, place->x, place->y, place->width, first);
	add_line(drawing, place->x, place->y + 1, place->width, text + split);
}

/* Returns the cells for the label and the value, so that the charts below one another line up. */
static int text_column(const struct drawing *drawing, const struct place *place)
{
	const struct layout *layout = drawing->layout;
	int width = 0;

	for (const struct place *other = layout->place; other < layout->place + layout->count;
	     other++) {
		const struct field *field = other->field;
		int value = field->type->value_width;

		if (other->page != place->page || other->x != place->x ||
		    value != place->field->type->value_width)
			continue;
		if (value <= MAX_LARGE_VALUE && place->large)
			value = large_cells(drawing->panel, value);
		width = MAX(width, place->large ? MAX(value, MIN(text_cells(field->label),
								 MAX_LABEL_CELLS))
						: reading_cells(field));
	}
	return MIN(width, place->width);
}

/* The label on the left and the value on the right. The value is never cut short. */
static void add_reading(struct drawing *drawing, const struct place *place, int width)
{
	const struct field *field = place->field;
	const char *label = field->label;
	int room = MAX(0, width - text_cells(field->text) - 1);
	char line[3 * FIELD_TEXT_SIZE];

	if (text_cells(label) > room && !strcmp(label, field->type->label))
		label = field->type->short_label;
	int label_cells = MIN(MIN(text_cells(label), MAX_LABEL_CELLS), room);

	snprintf(line, sizeof(line), "%.*s%*s%s", bytes_of(label, label_cells), label,
		 MAX(0, width - label_cells - text_cells(field->text)), "", field->text);
	add_line(drawing, place->x, place->y + place->height - 1, width, line);
}

static void add_card_text(struct drawing *drawing, const struct place *place, int width)
{
	const struct field *field = place->field;
	char label[FIELD_TEXT_SIZE];

	snprintf(label, sizeof(label), "%.*s", bytes_of(field->label, width), field->label);
	add_line(drawing, place->x, place->y, width, label);
	if (field->type->value_width <= MAX_LARGE_VALUE)
		page_widgets_add(drawing->list, "bigtext", field->text, "%d %d 2", place->x,
				 place->y + 1);
	else
		add_line(drawing, place->x, place->y + 1, width, field->text);
}

/* A single row cannot show much of a history, so there a percentage gets a bar. */
static void add_chart(struct drawing *drawing, const struct place *place, int x, int width)
{
	const struct field *field = place->field;
	int cell_width = drawing->panel->cell_width;
	struct chart_area area = { (x - 1) * cell_width, (place->y - 1) * CELL_HEIGHT,
				   width * cell_width, place->height * CELL_HEIGHT - 1 };

	if (!drawing->panel->graphic) {
		if (field->type->has_bar)
			page_widgets_add(drawing->list, "hbar", NULL, "%d %d %d", x, place->y,
					 chart_bar_length(field, area.width));
	} else if (field->type->has_graph && (place->height > 1 || !field->type->has_bar)) {
		area.y += place->large * CARD_GAP;
		area.height -= place->large * CARD_GAP;
		chart_add_graph(drawing->list, field, area);
	} else {
		int height = place->large ? MAX_BAR_DOTS : CELL_HEIGHT - 2;

		area.y += area.height - height - place->large;
		area.height = height;
		chart_add_bar(drawing->list, field, area);
	}
}

static void add_measured(struct drawing *drawing, const struct place *place)
{
	int width = text_column(drawing, place), chart_width = place->width - width - 1;

	if (place->x > 1 && chart_width < MIN_CHART_CELLS)
		width = place->width;
	if (place->large)
		add_card_text(drawing, place, width);
	else
		add_reading(drawing, place, width);
	if (chart_width >= MIN_CHART_CELLS)
		add_chart(drawing, place, place->x + width + 1, chart_width);
}

static void add_place(struct drawing *drawing, const struct place *place)
{
	const struct field *field = place->field;
	int value_width = field->type->value_width;

	if (value_width && (value_width <= place->width || place->height == 1))
		add_measured(drawing, place);
	else if (place->large)
		page_widgets_add(drawing->list, "bigtext", field->text, "%d %d 2", place->x,
				 place->y);
	else if (place->height > 1)
		add_two_lines(drawing, place);
	else
		add_line(drawing, place->x, place->y, place->width, field->text);
}

int page_draw(struct page_widgets *list, const struct layout *layout,
	      const struct panel_size *panel, int page)
{
	struct drawing drawing = { list, layout, panel, PAGE_MS };

	list->page = page;
	for (int i = 0; i < layout->count; i++)
		if (layout->place[i].page == page)
			add_place(&drawing, &layout->place[i]);
	return drawing.read_ms;
}
