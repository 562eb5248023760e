#include "scene/menu/item.h"

#include "scene/menu/menu.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

const char *const item_type_names[] = { "menu",	   "action", "checkbox", "ring", "slider",
					"numeric", "alpha",  "ip",	 NULL };
const char *const checkbox_names[] = { "off", "on", "gray", NULL };
const char *const item_target_names[] = { "_none_", "_close_", "_quit_", NULL };

static const struct {
	int number[ITEM_NUMBERS];
	const char *text[ITEM_TEXTS];
} defaults[ITEM_TYPES] = {
	[ITEM_SLIDER] = { .number = { [ITEM_VALUE] = 25, [ITEM_MAX] = 100, [ITEM_STEP] = 1 } },
	[ITEM_NUMERIC] = { .number = { [ITEM_MAX] = 100 } },
	[ITEM_ALPHA] = { .number = { [ITEM_MAX] = 10,
				     [ITEM_ALLOW_CAPS] = 1,
				     [ITEM_ALLOW_NUMBERS] = 1 },
			 .text = { [ITEM_EXTRA] = "-./" } },
	[ITEM_IP] = { .text = { [ITEM_STRING] = "192.168.1.245" } },
};

struct menu_item *menu_item_add(struct menu *menu, struct menu_item *parent, struct client *owner,
				enum item_type type, const char *id, const char *label)
{
	struct menu_item *item = alloc_zeroed(sizeof(*item) + strlen(id) + 1);

	assert(type < ITEM_TYPES);
	assert(!parent || parent->type == ITEM_MENU);
	memcpy(item->id, id, strlen(id) + 1);
	memcpy(item->number, defaults[type].number, sizeof(item->number));
	TAILQ_INIT(&item->children);
	item->menu = menu;
	item->parent = parent;
	item->owner = owner;
	item->type = type;
	item->depth = parent ? parent->depth + 1 : -1;
	client_set_text(owner, &item->text[ITEM_LABEL], label);
	if (owner) {
		map_add(&owner->menu_items, &item->entry, item->id);
		owner->text_bytes += (int)strlen(id);
	}
	if (parent) {
		TAILQ_INSERT_TAIL(&parent->children, item, siblings);
		if (owner && parent == owner->menu && item == TAILQ_FIRST(&parent->children))
			parent->number[ITEM_HIDDEN] = false;
		menu_note_change(menu, parent);
	}
	return item;
}

static void destroy(struct menu_item *item)
{
	struct client *owner = item->owner;

	while (!TAILQ_EMPTY(&item->children))
		destroy(TAILQ_FIRST(&item->children));
	if (item->parent)
		TAILQ_REMOVE(&item->parent->children, item, siblings);
	for (int i = 0; i < ITEM_TEXTS; i++)
		client_set_text(owner, &item->text[i], NULL);
	if (owner) {
		map_remove(&owner->menu_items, &item->entry);
		owner->text_bytes -= (int)strlen(item->id);
		if (owner->menu == item)
			owner->menu = NULL;
	}
	free(item);
}

void menu_item_remove(struct menu_item *item)
{
	menu_prepare_removal(item->menu, item);
	destroy(item);
}

struct menu_item *menu_item_find(const struct client *client, const char *id)
{
	return client ? MAP_GET(&client->menu_items, id, struct menu_item) : NULL;
}

const char *menu_item_text(const struct menu_item *item, enum item_text which)
{
	const char *text = item->text[which] ? item->text[which] : defaults[item->type].text[which];

	return text ? text : "";
}

int menu_item_ring_count(const struct menu_item *item)
{
	int count = 1;

	for (const char *at = menu_item_text(item, ITEM_STRING); *at; at++)
		if (*at == '\t')
			count++;
	return count;
}

void menu_item_normalise(struct menu_item *item)
{
	int *value = &item->number[ITEM_VALUE];

	if (item->type == ITEM_SLIDER) {
		*value = clamp_int(*value, item->number[ITEM_MIN], item->number[ITEM_MAX]);
	} else if (item->type == ITEM_RING) {
		int count = menu_item_ring_count(item);

		*value = (*value % count + count) % count;
	}
}

bool menu_item_contains(const struct menu_item *item, const struct menu_item *other)
{
	while (other && other != item)
		other = other->parent;
	return other;
}

bool menu_item_has_page(const struct menu_item *item)
{
	return item->type == ITEM_MENU || item->type >= ITEM_SLIDER;
}

static int count_shown_before(const struct menu_item *list, const struct menu_item *end)
{
	int count = 0;

	for (const struct menu_item *item = TAILQ_FIRST(&list->children); item != end;
	     item = TAILQ_NEXT(item, siblings))
		if (!item->number[ITEM_HIDDEN])
			count++;
	return count;
}

int menu_item_count_shown(const struct menu_item *list)
{
	return count_shown_before(list, NULL) + !!menu_back_item(list->menu);
}

int menu_item_shown_index(const struct menu_item *item)
{
	return count_shown_before(item->parent, item);
}

struct menu_item *menu_item_shown_at(const struct menu_item *list, int index)
{
	struct menu_item *item;

	TAILQ_FOREACH(item, &list->children, siblings)
		if (!item->number[ITEM_HIDDEN] && !index--)
			return item;
	return index ? NULL : menu_back_item(list->menu);
}
