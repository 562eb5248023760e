#include "scene/menu/menu_private.h"
#include "scene/screens/keys.h"

#include <stdlib.h>
#include <string.h>

static struct menu_item *add_checkbox(struct menu_item *list, const char *id, const char *label)
{
	struct menu_item *item = menu_item_add(list->menu, list, NULL, ITEM_CHECKBOX, id, label);

	item->number[ITEM_ALLOW_GRAY] = true;
	return item;
}

struct menu *menu_new(struct schedule *schedule, struct user_options *options)
{
	struct menu *menu = alloc_zeroed(sizeof(*menu));

	menu->context = schedule->context;
	menu->schedule = schedule;
	menu->options = options;
	menu->screen = screen_new(menu->context, NULL, "_menu_screen");
	menu->top = menu_item_add(menu, NULL, NULL, ITEM_MENU, "mainmenu", "LCDproc Menu");
	menu->back = menu_item_add(menu, NULL, NULL, ITEM_ACTION, "back", "Back");

	struct menu_item *page =
		menu_item_add(menu, menu->top, NULL, ITEM_MENU, "options", "Options");

	menu->heartbeat = add_checkbox(page, "heartbeat", "Heartbeat");
	menu->backlight = add_checkbox(page, "backlight", "Backlight");
	menu->title_speed =
		menu_item_add(menu, page, NULL, ITEM_SLIDER, "titlespeed", "TitleSpeed");
	menu->title_speed->number[ITEM_MAX] = 10;
	client_set_text(NULL, &menu->title_speed->text[ITEM_MIN_TEXT], "0");
	client_set_text(NULL, &menu->title_speed->text[ITEM_MAX_TEXT], "10");
	menu->screen->source = &menu_source;
	menu->screen->owner = menu;
	menu->screen->priority = PRIORITY_INPUT;
	menu->screen->heartbeat = CHOICE_OPEN;
	return menu;
}

void menu_free(struct menu *menu)
{
	menu_item_remove(menu->top);
	menu_item_remove(menu->back);
	screen_free(menu->screen);
	free(menu);
}

void menu_load_options(struct menu *menu)
{
	menu->heartbeat->number[ITEM_VALUE] = (int)menu->options->heartbeat;
	menu->backlight->number[ITEM_VALUE] = (int)menu->options->backlight;
	menu->title_speed->number[ITEM_VALUE] = menu->options->title_speed;
	menu->stale = true;
}

void menu_store_options(struct menu *menu)
{
	menu->options->heartbeat = menu->heartbeat->number[ITEM_VALUE];
	menu->options->backlight = menu->backlight->number[ITEM_VALUE];
	menu->options->title_speed = menu->title_speed->number[ITEM_VALUE];
}

struct menu_item *menu_client_root(struct menu *menu, struct client *client)
{
	if (!client->menu) {
		client->menu = menu_item_add(menu, menu->top, client, ITEM_MENU, MENU_ROOT_ID,
					     client->name);
		client->menu->number[ITEM_HIDDEN] = true;
	}
	return client->menu;
}

static struct menu_item *search(struct menu_item *item, const char *id)
{
	struct menu_item *child, *found = NULL;

	if (item->owner)
		return menu_item_find(item->owner, id);
	if (!strcmp(item->id, id))
		return item;
	for (child = TAILQ_FIRST(&item->children); child && !found;
	     child = TAILQ_NEXT(child, siblings))
		found = search(child, id);
	return found;
}

struct menu_item *menu_find_anywhere(const struct menu *menu, const char *id)
{
	return search(menu->top, id);
}

bool menu_is_on_show(const struct menu *menu)
{
	return menu->open && !screen_is_alert(menu->schedule->current);
}

struct menu_item *menu_back_item(const struct menu *menu)
{
	const struct scene_settings *settings = menu->context->settings;

	return key_has_role(settings, settings->keys[MENU_KEY], ENTER_KEY) ? menu->back : NULL;
}

void menu_set_main(struct menu *menu, struct menu_item *item)
{
	menu->main = item;
}

void menu_scroll_to_selection(const struct menu *menu, struct menu_item *list)
{
	int count = menu_item_count_shown(list), rows = menu->context->rows;

	/* Row 0 is the title, so the selection is in row selected + 1. */
	list->selected = clamp_int(list->selected, 0, count - 1);
	list->scroll = clamp_int(list->scroll, list->selected + 2 - rows, list->selected + 1);
	list->scroll = count < rows ? 0 : max_int(list->scroll, 0);
}

void menu_switch(struct menu *menu, struct menu_item *page)
{
	struct menu_item *old = menu->open;

	menu->open = page;
	menu->stale = true;
	menu->value_just_changed = false;
	if (page && !(old && old->parent == page)) {
		page->selected = page->scroll = 0;
		editor_begin(&menu->editor, page, menu->context->widget_text == TEXT_BYTES);
	}
	if (old)
		client_send_event(old->owner, "menuevent leave %.40s", old->id);
	if (page)
		client_send_event(page->owner, "menuevent enter %.40s", page->id);
	if (page && !old)
		schedule_add(menu->schedule, menu->screen);
	if (page)
		schedule_show(menu->schedule, menu->screen);
	else if (old)
		schedule_remove(menu->schedule, menu->screen);
	redraw_request(&menu->context->redraw);
}

void menu_resize(struct menu *menu)
{
	menu_switch(menu, NULL);
	screen_take_context_size(menu->screen);
}

void menu_go_to(struct menu *menu, struct menu_item *item)
{
	if (!item || menu_item_has_page(item)) {
		menu_switch(menu, item);
		return;
	}
	if (menu->open != item->parent)
		menu_switch(menu, item->parent);
	item->parent->selected = menu_item_shown_index(item);
	menu_note_change(menu, item);
}

void menu_note_change(struct menu *menu, const struct menu_item *item)
{
	if (!menu->open || !menu_item_contains(menu->open, item))
		return;
	if (item == menu->open)
		editor_begin(&menu->editor, item, menu->context->widget_text == TEXT_BYTES);
	menu->stale = true;
	redraw_request(&menu->context->redraw);
}

void menu_prepare_removal(struct menu *menu, const struct menu_item *item)
{
	if (menu_item_contains(item, menu->main))
		menu->main = NULL;
	if (menu_item_contains(item, menu->open))
		menu_switch(menu, item->parent);
	menu_note_change(menu, item);

	/* If an earlier item is removed, keep the same item selected. */
	struct menu_item *list = item->parent;

	if (list && !item->number[ITEM_HIDDEN] && menu_item_shown_index(item) < list->selected) {
		list->selected--;
		list->scroll--;
	}
}

nanos menu_close_if_idle(struct menu *menu, nanos last_key_at)
{
	int timeout = menu->context->settings->menu_timeout_seconds;

	if (!menu->open || !timeout)
		return NEVER;
	nanos closes_at = later(last_key_at, menu->screen->queued_at) + timeout * SECOND;

	if (context_now(menu->context) < closes_at)
		return closes_at;
	menu_switch(menu, NULL);
	return NEVER;
}
