/* Handles the keys on each kind of menu page. */
#include "scene/menu/menu_private.h"
#include "scene/screens/keys.h"

#include <stdlib.h>
#include <string.h>

#define MAX_EVENT_VALUE 40

static bool has_key(const struct menu *menu, enum key_role role)
{
	return menu->context->settings->keys[role][0];
}

static void go_up(struct menu *menu)
{
	menu_switch(menu, menu->open == menu->main ? NULL : menu->open->parent);
}

static void apply_result(struct menu *menu, enum item_result result)
{
	if (result == RESULT_CLOSE)
		go_up(menu);
	else if (result == RESULT_QUIT)
		menu_switch(menu, NULL);
}

/*
 * Follows an item's -prev or -next link. If it has none, or the target is gone, applies fallback.
 */
static void follow_link(struct menu *menu, const struct menu_item *item, enum item_text link,
			enum item_result fallback)
{
	const char *id = item->text[link];
	int result = id ? name_index(item_target_names, id) : (int)fallback;
	struct menu_item *target = result < 0 ? menu_item_find(item->owner, id) : NULL;

	/* A value's page has no item to go back with, so without a key for that it cannot stay. */
	if (result == RESULT_NONE && item == menu->open && item->type != ITEM_MENU &&
	    menu_back_item(menu))
		result = RESULT_CLOSE;
	if (!target) {
		apply_result(menu, result < 0 ? fallback : (enum item_result)result);
		return;
	}
	menu_go_to(menu, target);
	if (target->type != ITEM_MENU)
		target->parent->selected = target->parent->scroll = menu_item_shown_index(target);
}

static void step_item(struct menu *menu, struct menu_item *item, int direction)
{
	bool ring = item->type == ITEM_RING;
	int checkbox_states = item->number[ITEM_ALLOW_GRAY] ? 3 : 2;
	int count = ring ? menu_item_ring_count(item) : checkbox_states;
	int value = (item->number[ITEM_VALUE] + count + direction) % count;

	item->number[ITEM_VALUE] = value;
	menu->value_just_changed = true;
	if (ring)
		client_send_event(item->owner, "menuevent update %.40s %d", item->id, value);
	else
		client_send_event(item->owner, "menuevent update %.40s %s", item->id,
				  checkbox_names[value]);
}

static void activate_item(struct menu *menu, struct menu_item *item)
{
	if (menu_item_has_page(item)) {
		menu_switch(menu, item);
		return;
	}
	if (item->type == ITEM_ACTION)
		client_send_event(item->owner, "menuevent select %.40s", item->id);
	else
		step_item(menu, item, 1);
	follow_link(menu, item, ITEM_NEXT, item->number[ITEM_RESULT]);
}

static void press_in_list(struct menu *menu, struct menu_item *list, int role)
{
	menu_scroll_to_selection(menu, list);

	int count = menu_item_count_shown(list);
	struct menu_item *item = menu_item_shown_at(list, list->selected);
	bool can_step = item && (item->type == ITEM_CHECKBOX || item->type == ITEM_RING);

	if (role == MENU_KEY || (role == ENTER_KEY && item == menu->back)) {
		bool item_has_link = item && !menu_item_has_page(item) && item->text[ITEM_PREVIOUS];

		follow_link(menu, item_has_link ? item : list, ITEM_PREVIOUS, RESULT_CLOSE);
	} else if (item && (role == UP_KEY || role == DOWN_KEY)) {
		list->selected = (list->selected + count + (role == UP_KEY ? -1 : 1)) % count;
		if (role == DOWN_KEY && !list->selected)
			list->scroll = 0;
		menu_scroll_to_selection(menu, list);
	} else if (can_step && (role == LEFT_KEY || role == RIGHT_KEY)) {
		step_item(menu, item, role == LEFT_KEY ? -1 : 1);
	} else if (item && (role == ENTER_KEY || (role == RIGHT_KEY && item->type == ITEM_MENU))) {
		activate_item(menu, item);
	}
}

/* Returns the one of UP_KEY and DOWN_KEY that makes a value larger, or else smaller. */
static int key_that_changes(const struct menu *menu, bool up)
{
	return up == (bool)menu->context->settings->down_raises ? DOWN_KEY : UP_KEY;
}

static bool has_opposite_key(const struct menu *menu, bool up)
{
	return has_key(menu, key_that_changes(menu, !up)) ||
	       has_key(menu, up ? LEFT_KEY : RIGHT_KEY);
}

static void move_slider(struct menu *menu, struct menu_item *slider, bool up)
{
	int *number = slider->number;
	int64_t value = number[ITEM_VALUE] + (up ? 1 : -1) * (int64_t)number[ITEM_STEP];

	/* If no key moves the slider the other way, it wraps round at the end. */
	if (!has_opposite_key(menu, up) && number[ITEM_VALUE] == number[up ? ITEM_MAX : ITEM_MIN])
		value = number[up ? ITEM_MIN : ITEM_MAX];
	number[ITEM_VALUE] = (int)later(number[ITEM_MIN], earlier(value, number[ITEM_MAX]));
	client_send_event(slider->owner, "menuevent %s %.40s %d", up ? "plus" : "minus", slider->id,
			  number[ITEM_VALUE]);
}

static void press_in_slider(struct menu *menu, struct menu_item *slider, int role)
{
	if (role == MENU_KEY || role == ENTER_KEY)
		follow_link(menu, slider, role == MENU_KEY ? ITEM_PREVIOUS : ITEM_NEXT,
			    RESULT_CLOSE);
	else if (role >= 0)
		move_slider(menu, slider,
			    role == key_that_changes(menu, true) || role == RIGHT_KEY);
}

static void confirm(struct menu *menu, struct menu_item *item)
{
	char *value = editor_confirm(&menu->editor, item);

	if (!value)
		return;
	int length = min_int((int)strlen(value), MAX_EVENT_VALUE);

	/* Do not cut the value in the middle of a UTF-8 character. */
	while (text_is_utf8(value) && (value[length] & 0xc0) == 0x80)
		length--;
	client_send_event(item->owner, "menuevent update %.40s %.*s", item->id, length, value);
	free(value);
	follow_link(menu, item, ITEM_NEXT, RESULT_CLOSE);
}

static void press_in_editor(struct menu *menu, struct menu_item *item, int role, const char *name)
{
	struct editor *editor = &menu->editor;

	editor->error = NULL;
	if (role == MENU_KEY) {
		bool cancel = !editor->position;

		editor_begin(editor, item, menu->context->widget_text == TEXT_BYTES);
		if (cancel)
			follow_link(menu, item, ITEM_PREVIOUS, RESULT_CLOSE);
	} else if (role == ENTER_KEY) {
		if (has_key(menu, RIGHT_KEY) || !editor_move(editor, item, 1))
			confirm(menu, item);
	} else if (role == UP_KEY || role == DOWN_KEY) {
		editor_cycle(editor, item, role == key_that_changes(menu, true) ? 1 : -1);
	} else if (role >= 0) {
		editor_move(editor, item, role == RIGHT_KEY ? 1 : -1);
	} else {
		editor_type(editor, item, name);
	}
}

static int role_of(const struct menu *menu, const char *name)
{
	int role = keys_role(menu->context->settings, name, 0, MENU_KEY_ROLES);

	return role == MENU_KEY && menu_back_item(menu) && menu_is_on_show(menu) ? ENTER_KEY : role;
}

/* In a list, Left and Right change an item or open it. */
static bool only_moves(const struct menu_item *page, int role)
{
	return page && (role == UP_KEY || role == DOWN_KEY ||
			(page->type != ITEM_MENU && (role == LEFT_KEY || role == RIGHT_KEY)));
}

void menu_press(struct menu *menu, const struct key_press *press)
{
	struct menu_item *page = menu->open;
	int role = role_of(menu, press->name);

	if (press->is_repeat && !only_moves(page, role))
		return;
	menu->value_just_changed = false;
	menu->stale = true;
	if (!page)
		menu_go_to(menu, menu->main ? menu->main : menu->top);
	else if (page->type == ITEM_MENU)
		press_in_list(menu, page, role);
	else if (page->type == ITEM_SLIDER)
		press_in_slider(menu, page, role);
	else
		press_in_editor(menu, page, role, press->name);
	menu_store_options(menu);
}
