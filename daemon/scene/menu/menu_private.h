/* Shared by the files of this folder only. */
#ifndef SCENE_MENU_MENU_PRIVATE_H
#define SCENE_MENU_MENU_PRIVATE_H

#include "scene/menu/editor.h"
#include "scene/menu/menu.h"

struct menu {
	struct screen_context *context;
	struct schedule *schedule;
	struct user_options *options;
	struct screen *screen; /* in the schedule only while the menu is open */
	struct menu_item *top, *main;
	struct menu_item *heartbeat, *backlight, *title_speed;
	struct menu_item *open; /* a list or an editor, or NULL */
	struct editor editor;
	bool value_just_changed; /* the last key changed the selected item */
	bool stale;
};

/* Moves to another page, or with NULL closes the menu, and tells the owners. */
void menu_switch(struct menu *menu, struct menu_item *page);

/* Keeps a list's selection among its children, and in sight. */
void menu_scroll_to_selection(const struct menu *menu, struct menu_item *list);

/* Takes the Options page's values into menu->options. */
void menu_store_options(struct menu *menu);

void menu_lay_out(struct menu *menu);

#endif
