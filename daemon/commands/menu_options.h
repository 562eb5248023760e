/* The options of menu_add_item and menu_set_item. */
#ifndef COMMANDS_MENU_OPTIONS_H
#define COMMANDS_MENU_OPTIONS_H

#include "commands/command.h"
#include "scene/menu/item.h"

/* Applies the words from `first` on, left to right, refusing each bad one. */
void menu_options_apply(struct session *session, struct menu_item *item, const struct tokens *args,
			int first);

/* Sets -prev or -next, or refuses. */
void menu_options_link(struct session *session, struct menu_item *item, enum item_text link,
		       const char *id);

#endif
