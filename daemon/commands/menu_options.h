/* Parses and applies the options of menu_add_item and menu_set_item. */
#ifndef COMMANDS_MENU_OPTIONS_H
#define COMMANDS_MENU_OPTIONS_H

#include "commands/command.h"
#include "scene/menu/item.h"

/*
 * Applies the options from args->word[first] on, left to right. Sends an error for each bad one and
 * carries on. Copies the texts that it stores.
 */
void menu_options_apply(struct session *session, struct menu_item *item, const struct tokens *args,
			int first);

/*
 * Sets the item's predecessor (ITEM_PREVIOUS) or successor (ITEM_NEXT) to a copy of id, or sends an
 * error.
 */
void menu_options_link(struct session *session, struct menu_item *item, enum item_text link,
		       const char *id);

#endif
