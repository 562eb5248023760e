/* Draws the open page in cells. */
#include "scene/menu/menu_private.h"
#include "widgets/types.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

/* On a narrower display, a title's blocks leave too little room for its text. */
#define MIN_TITLE_COLUMNS 12

static void add_widget(struct menu *menu, struct drawable *drawable)
{
	char id[16];

	snprintf(id, sizeof(id), "%d", menu->screen->widgets.count);
	screen_put(menu->screen, id, drawable);
}

static void decode(const struct menu *menu, const char *bytes, struct text *text)
{
	text_decode(text, bytes, strlen(bytes), menu->context->widget_text);
}

/* Adds at most `room` cells of text, and returns how many it added. */
static int add_text(struct menu *menu, int x, int y, const char *bytes, int room)
{
	struct text text;

	decode(menu, bytes, &text);
	text.length = clamp_int(text.length, 0, room);
	add_widget(menu, string_new(x, y, text.codes, text.length));
	return text.length;
}

void menu_mask_password(const struct menu *menu, const struct menu_item *item, struct text *text)
{
	struct text mask;

	decode(menu, menu_item_text(item, ITEM_PASSWORD), &mask);
	for (int i = 0; mask.length && i < text->length; i++)
		text->codes[i] = mask.codes[0];
}

void menu_format_value(const struct menu *menu, const struct menu_item *item, enum text_mode mode,
		       struct text *text)
{
	const char *bytes = menu_item_text(item, ITEM_STRING);
	char number[16];

	if (item->type == ITEM_RING) {
		for (int i = 0; i < item->number[ITEM_VALUE]; i++)
			bytes += strcspn(bytes, "\t") + 1;
		text_decode(text, bytes, strcspn(bytes, "\t"), mode);
		return;
	}
	if (item->type == ITEM_SLIDER || item->type == ITEM_NUMERIC) {
		snprintf(number, sizeof(number), "%d", item->number[ITEM_VALUE]);
		bytes = number;
	}
	text_decode(text, bytes, strlen(bytes), mode);
	menu_mask_password(menu, item, text);
}

/* Adds a label that starts in column 2, and a value that ends in the last column but one. */
static void add_row_with_value(struct menu *menu, const struct menu_item *item, int y,
			       bool just_changed)
{
	int columns = menu->context->columns;
	struct text label, value;

	decode(menu, menu_item_text(item, ITEM_LABEL), &label);
	menu_format_value(menu, item, menu->context->widget_text, &value);
	int room = columns - 4 - label.length, skip = 0;

	if (item->type == ITEM_RING && value.length > room && (room >= 2 || just_changed)) {
		add_widget(menu,
			   string_new(3, y, value.codes, clamp_int(value.length, 0, columns - 3)));
		return;
	}
	add_widget(menu, string_new(2, y, label.codes, clamp_int(label.length, 0, columns - 2)));
	if (value.length > room && room < 2)
		return;
	if (value.length > room) {
		/* Shorten an address at its start, because its end is more informative. */
		skip = item->type == ITEM_IP ? value.length - room : 0;
		int dots_at = item->type == ITEM_IP ? skip : room - 2;

		value.codes[dots_at] = value.codes[dots_at + 1] = '.';
		value.length = room;
	}
	add_widget(menu, string_new(columns - value.length, y, value.codes + skip, value.length));
}

static void add_row(struct menu *menu, const struct menu_item *item, int y, bool selected)
{
	static const char *const boxes[] = { "CHECKBOX_OFF", "CHECKBOX_ON", "CHECKBOX_GRAY" };
	const char *label = menu_item_text(item, ITEM_LABEL);
	int columns = menu->context->columns;

	if (selected)
		add_widget(menu, icon_new(1, y, "SELECTOR_AT_LEFT"));
	if (item->type == ITEM_MENU) {
		int x = 3 + add_text(menu, 2, y, label, columns - 1);

		add_text(menu, x, y, ">", columns + 1 - x);
	} else if (item->type == ITEM_ACTION) {
		add_text(menu, 2, y, label, columns - 1);
	} else if (item->type == ITEM_CHECKBOX) {
		add_text(menu, 2, y, label, columns - 2);
		add_widget(menu, icon_new(columns - 1, y, boxes[item->number[ITEM_VALUE]]));
	} else {
		add_row_with_value(menu, item, y, selected && menu->value_just_changed);
	}
}

static void add_title(struct menu *menu, const struct menu_item *list)
{
	int columns = menu->context->columns;
	struct text text;

	decode(menu, menu_item_text(list, ITEM_LABEL), &text);
	if (columns >= MIN_TITLE_COLUMNS)
		add_widget(menu, title_new(text.codes, text.length));
	else
		add_widget(menu, ticker_new((struct rectangle){ 1, 1, columns, 1 }, columns,
					    text.codes, text.length));
}

static void lay_out_list(struct menu *menu, struct menu_item *list)
{
	int columns = menu->context->columns, rows = menu->context->rows;

	menu_scroll_to_selection(menu, list);
	if (!list->scroll)
		add_title(menu, list);
	for (int y = list->scroll ? 1 : 2; y <= rows; y++) {
		int index = list->scroll + y - 2;
		const struct menu_item *item = menu_item_shown_at(list, index);

		if (item)
			add_row(menu, item, y, index == list->selected);
	}
	if (list->scroll)
		add_widget(menu, icon_new(columns, 1, "ARROW_UP"));
	if (menu_item_count_shown(list) >= list->scroll + rows)
		add_widget(menu, icon_new(columns, rows, "ARROW_DOWN"));
}

static void lay_out_slider(struct menu *menu, const struct menu_item *slider, int y)
{
	const struct screen_context *context = menu->context;
	const int *number = slider->number;
	int64_t range = (int64_t)number[ITEM_MAX] - number[ITEM_MIN];
	int64_t value = (int64_t)number[ITEM_VALUE] - number[ITEM_MIN];
	bool labels_below = context->rows > 2;
	int label_y = labels_below ? y + 1 : y;
	struct text max;

	decode(menu, menu_item_text(slider, ITEM_MAX_TEXT), &max);
	max.length = min_int(max.length, context->columns);
	int min_length =
		add_text(menu, 1, label_y, menu_item_text(slider, ITEM_MIN_TEXT), context->columns);
	int bar_x = labels_below ? 2 : min_length + 1;
	int margins = labels_below ? 2 : min_length + max.length;
	int cells = max_int(0, context->columns - margins);
	int bar_dots = range > 0 ? (int)(value * cells * context->cell_width / range) : 0;

	add_widget(menu,
		   string_new(context->columns + 1 - max.length, label_y, max.codes, max.length));
	add_widget(menu, hbar_new(bar_x, y, bar_dots));
}

static void lay_out_editor(struct menu *menu, const struct menu_item *item, int y)
{
	struct editor *editor = &menu->editor;
	const struct screen_context *context = menu->context;
	struct text text;

	editor->scroll = clamp_int(editor->scroll, editor->position - (context->columns - 2),
				   editor->position);
	editor->scroll = min_int(editor->scroll, editor->position);
	text.length = editor_length(editor) - editor->scroll;
	memcpy(text.codes, editor->codes + editor->scroll, (size_t)text.length * sizeof(uint32_t));
	menu_mask_password(menu, item, &text);
	add_widget(menu, string_new(2, y, text.codes, text.length));
	menu->screen->cursor = CURSOR_ON;
	menu->screen->cursor_x = 2 + editor->position - editor->scroll;
	menu->screen->cursor_y = y;
	if (editor->error && context->rows > 2)
		add_text(menu, 1, context->rows, editor->error, context->columns);
}

static void lay_out_value(struct menu *menu, const struct menu_item *item)
{
	const struct screen_context *context = menu->context;
	const char *heading = menu_item_text(item, ITEM_LABEL);

	/* A two-row display has no spare row for an error, so the error replaces the label. */
	if (menu->editor.error && context->rows == 2)
		heading = menu->editor.error;
	if (context->rows > 1)
		add_text(menu, 1, 1, heading, context->columns);
	if (item->type == ITEM_SLIDER)
		lay_out_slider(menu, item, context->rows / 2 + 1);
	else
		lay_out_editor(menu, item, context->rows / 2 + 1);
}

static void update(struct screen *screen)
{
	struct menu *menu = screen->owner;

	assert(menu->open);
	if (!menu->stale)
		return;
	menu->stale = false;
	screen_reset(menu->screen);
	menu->screen->cursor = CURSOR_OFF;
	if (menu->open->type == ITEM_MENU)
		lay_out_list(menu, menu->open);
	else
		lay_out_value(menu, menu->open);
}

const struct screen_source menu_source = { TURNS_AS_IN_LCDD, .has_heartbeat = true,
					   .has_own_widgets = true, .update = update,
					   .lay_out = menu_typeset };
