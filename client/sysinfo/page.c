#include "client/sysinfo/page.h"

#include <math.h>
#include <string.h>
#include <sys/param.h>

#define SCROLL_TICKS 3	    /* for each cell */
#define SCROLL_REST_MS 2000 /* to read what is in sight at the end */
#define MIN_CHART_CELLS 4
#define MAX_LARGE_VALUE 5 /* characters; a wider value stays small */
#define MIN_SCROLLER_CELLS 6
#define FULL_LEVEL 1000 /* of the bar and plot widgets */

struct drawing {
	struct page_widgets *list;
	const struct layout *layout;
	const struct panel_size *panel;
	int read_ms;
};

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

/*
 * Text that fits one row goes under its label. Other text is split after the last separator that
 * lets both halves fit, or else where the row is full.
 */
static void add_two_lines(struct drawing *drawing, const struct place *place)
{
	const char *text = place->field->text;
	int full = text_bytes(text, place->width), split = full;
	char first[FIELD_TEXT_SIZE];

	if (!text[full]) {
		add_line(drawing, place->x, place->y, place->width, place->field->label);
		add_line(drawing, place->x, place->y + 1, place->width, text);
		return;
	}
	while (split && !strchr(".: ", text[split - 1]))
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
		int value = field->value_width;

		if (other->page != place->page || other->x != place->x ||
		    value != place->field->value_width)
			continue;
		if (value <= MAX_LARGE_VALUE && place->large)
			value = large_cells(drawing->panel, value);
		width = MAX(width,
			    place->large ? MAX(value, label_cells(field)) : reading_cells(field));
	}
	return MIN(width, place->width);
}

/* The label on the left and the value on the right. The value is never cut short. */
static void add_reading(struct drawing *drawing, const struct place *place, int width)
{
	const struct field *field = place->field;
	char label[FIELD_TEXT_SIZE], line[3 * FIELD_TEXT_SIZE];

	label_fit(drawing->layout->fields, field, MAX(0, width - text_cells(field->text) - 1),
		  label);
	snprintf(line, sizeof(line), "%s%*s%s", label,
		 MAX(0, width - text_cells(label) - text_cells(field->text)), "", field->text);
	add_line(drawing, place->x, place->y + place->height - 1, width, line);
}

static void add_card_text(struct drawing *drawing, const struct place *place, int width)
{
	const struct field *field = place->field;
	char label[FIELD_TEXT_SIZE];

	label_fit(drawing->layout->fields, field, width, label);
	add_line(drawing, place->x, place->y, width, label);
	if (field->value_width <= MAX_LARGE_VALUE)
		page_widgets_add(drawing->list, "bigtext", field->text, "%d %d 2", place->x,
				 place->y + 1);
	else
		add_line(drawing, place->x, place->y + 1, width, field->text);
}

static void add_plot(struct drawing *drawing, const struct place *place, int x, int width)
{
	const struct field *field = place->field;
	int count = MIN(field->history_count, width * drawing->panel->cell_width);
	const float *levels = count ? field->history + field->history_count - count : NULL;
	float bottom = field->type->bottom, top = field->type->top;
	char list[MAX_HISTORY * sizeof("1000")], *end = list;

	for (int i = 0; i < count && field->type->top_grows; i++)
		if (levels[i] > top)
			top = levels[i];
	*list = '\0';
	for (int i = 0; i < count; i++) {
		float fraction = MAX(0, MIN(1, (levels[i] - bottom) / (top - bottom)));

		if (i)
			*end++ = ',';
		if (isnan(levels[i]))
			end = stpcpy(end, "-");
		else
			end += snprintf(end, sizeof("1000"), "%d",
					(int)(fraction * FULL_LEVEL + 0.5F));
	}
	page_widgets_add(drawing->list, "plot", list, "%d %d %d %d", x, place->y, width,
			 place->height);
}

/* It rounds as the text does, so that the bar moves only when the number changes. */
static void add_bar(struct drawing *drawing, const struct place *place, int x, int width)
{
	int percent = isnan(place->field->level) ? 0 : (int)(place->field->level + 0.5);

	if (drawing->panel->has_gauges)
		page_widgets_add(drawing->list, "bar", NULL, "%d %d %d %d %d", x,
				 place->y + place->large, width, place->height - place->large,
				 percent * FULL_LEVEL / 100);
	else
		page_widgets_add(drawing->list, "hbar", NULL, "%d %d %d", x, place->y,
				 (percent * width * drawing->panel->cell_width + 50) / 100);
}

/* A single row cannot show much of a history, so there a percentage gets a bar. */
static void add_chart(struct drawing *drawing, const struct place *place, int x, int width)
{
	const struct field *field = place->field;

	if (drawing->panel->graphic && field->type->has_graph &&
	    (place->height > 1 || !field->has_bar))
		add_plot(drawing, place, x, width);
	else if (field->has_bar)
		add_bar(drawing, place, x, width);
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

/* The user's label stays while the text scrolls. Any other label gives way to the text. */
static void add_plain(struct drawing *drawing, const struct place *place)
{
	const struct field *field = place->field;
	int cells = text_cells(field->text), room = place->width - 1 - cells;
	char label[FIELD_TEXT_SIZE] = "", line[2 * FIELD_TEXT_SIZE];

	if (field->is_label_given || room >= label_cells(field))
		label_fit(drawing->layout->fields, field,
			  MAX(0, MAX(room, place->width - 1 - MIN_SCROLLER_CELLS)), label);
	int indent = *label ? text_cells(label) + 1 : 0;

	snprintf(line, sizeof(line), "%s%s%s", label, *label ? " " : "", field->text);
	if (place->large) {
		page_widgets_add(drawing->list, "bigtext", line, "%d %d 2", place->x, place->y);
		return;
	}
	if (*label)
		add_line(drawing, place->x, place->y, indent, label);
	add_line(drawing, place->x + indent, place->y, place->width - indent, field->text);
}

static void add_place(struct drawing *drawing, const struct place *place)
{
	int value_width = place->field->value_width;

	if (value_width && (value_width <= place->width || place->height == 1))
		add_measured(drawing, place);
	else if (place->height > 1 && !place->large)
		add_two_lines(drawing, place);
	else
		add_plain(drawing, place);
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
