/* Commands that build and navigate a client's menu. */
#include "commands/menu_options.h"
#include "scene/menu/menu.h"

#include <string.h>

static struct menu_item *refuse_if_null(struct session *session, struct menu_item *item,
					const char *refusal)
{
	if (!item)
		reply_error(session, "%s", refusal);
	return item;
}

static struct menu_item *find_menu(struct session *session, const char *id)
{
	return refuse_if_null(session, menu_item_find(session->client, *id ? id : MENU_ROOT_ID),
			      "Cannot find menu id");
}

/* The menu id must exist, but need not be the item's parent. */
static struct menu_item *find_item(struct session *session, const char *menu_id, const char *id)
{
	if (!find_menu(session, menu_id))
		return NULL;
	return refuse_if_null(session, menu_item_find(session->client, id), "Cannot find item");
}

/* Returns the new item's type, or sends an error and returns -1. */
static int check_new_item(struct session *session, const struct menu_item *parent,
			  const struct tokens *args, const char *label)
{
	const struct client *client = session->client;
	const char *id = args->word[2];
	int type = name_index(item_type_names, args->word[3]);
	int depth = type == ITEM_MENU ? parent->depth : parent->depth - 1;

	if (menu_item_find(client, id))
		reply_error(session, "Item id already in use");
	else if (type < 0)
		reply_error(session, "Invalid menuitem type");
	else if (!refuse_if_too_many(session, client->menu_items.count - 1, MAX_MENU_ITEMS,
				     "menu items") &&
		 !refuse_if_too_many(session, depth, MAX_DEPTH, "menus deep") &&
		 !refuse_if_too_much_text(session, strlen(id) + strlen(label), 0))
		return type;
	return -1;
}

void run_menu_add_item(struct session *session, const struct tokens *args)
{
	struct client *client = session->client;
	bool labelled = args->count > 4 && args->word[4][0] != '-';
	const char *label = labelled ? args->word[4] : "";

	if (!client->name) {
		reply_error(session, "You need to give your client a name first");
		return;
	}
	if (args->count < 4) {
		reply_usage(session, args->word[0]);
		return;
	}
	menu_client_root(session->scene->menu, client);
	struct menu_item *parent = find_menu(session, args->word[1]);

	if (!parent)
		return;
	if (parent->type != ITEM_MENU) {
		reply_error(session, "Cannot find menu id");
		return;
	}
	int type = check_new_item(session, parent, args, label);

	if (type < 0)
		return;
	struct menu_item *item =
		menu_item_add(session->scene->menu, parent, client, type, args->word[2], label);

	menu_options_apply(session, item, args, labelled ? 5 : 4);
	reply_success(session);
}

void run_menu_del_item(struct session *session, const struct tokens *args)
{
	struct client *client = session->client;
	const char *id = args->word[args->count - 1];

	/* Newer versions of LCDd allow the menu id to be left out. */
	if (args->count == 2 && !menu_item_find(client, id)) {
		reply_usage(session, args->word[0]);
		return;
	}
	if (!refuse_if_null(session, client->menu, "Client has no menu"))
		return;
	struct menu_item *item = find_item(session, args->count == 3 ? args->word[1] : "", id);

	if (!item)
		return;
	menu_item_remove(item);
	if (client->menu && TAILQ_EMPTY(&client->menu->children))
		menu_item_remove(client->menu);
	reply_success(session);
}

void run_menu_set_item(struct session *session, const struct tokens *args)
{
	struct menu_item *item = find_item(session, args->word[1], args->word[2]);

	if (!item)
		return;
	menu_options_apply(session, item, args, 3);
	menu_note_change(session->scene->menu, item);
	reply_success(session);
}

void run_menu_goto(struct session *session, const struct tokens *args)
{
	struct menu *menu = session->scene->menu;
	const char *id = args->word[1];
	struct menu_item *item = menu_item_find(session->client, id);
	bool quit = !item && !strcmp(id, "_quit_");

	if (!item && *id && session->scene->context.settings->permissive_goto)
		item = menu_find_anywhere(menu, id);
	if (!item && !quit && !(item = find_menu(session, id)))
		return;
	if (item && args->count > 2 && item->owner == session->client)
		menu_options_link(session, item, ITEM_PREVIOUS, args->word[2]);
	menu_go_to(menu, item);
	reply_success(session);
}

void run_menu_set_main(struct session *session, const struct tokens *args)
{
	const char *id = args->word[1];
	bool restore = !strcmp(id, "_main_") || (!*id && !session->client->menu);
	struct menu_item *item = NULL;

	if (!restore) {
		item = find_menu(session, id);
		if (!item)
			return;
	}
	menu_set_main(session->scene->menu, item);
	reply_success(session);
}
