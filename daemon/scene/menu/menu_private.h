/* The state of a menu, and the functions that only the files of this folder share. */
#ifndef SCENE_MENU_MENU_PRIVATE_H
#define SCENE_MENU_MENU_PRIVATE_H

#include "scene/menu/editor.h"
#include "scene/menu/menu.h"

struct menu {
	struct screen_context *context;
	struct schedule *schedule;
	struct user_options *options;
	struct screen *screen;	/* in the schedule only while the menu is open */
	struct menu_item *top;	/* the root of the tree, which the menu owns */
	struct menu_item *main; /* what the menu key opens, or NULL for top */
	struct menu_item *back; /* owned, and in no list; see menu_back_item() */
	struct menu_item *heartbeat, *backlight, *title_speed;
	struct menu_item *open; /* a list or an editor, or NULL */
	struct editor editor;
	bool value_just_changed; /* the last key changed the selected item */
	bool stale;		 /* the open page has to be laid out again */
};

/*
 * Moves to another page, or with NULL closes the menu. Sends the pages' owners `menuevent leave`
 * and `menuevent enter`.
 */
void menu_switch(struct menu *menu, struct menu_item *page);

/* Clamps a list's selection to its visible children, and scrolls so that it is on the display. */
void menu_scroll_to_selection(const struct menu *menu, struct menu_item *list);

/* Copies the Options page's values into menu->options. */
void menu_store_options(struct menu *menu);

/* Writes what a list shows as the item's value. */
void menu_format_value(const struct menu *menu, const struct menu_item *item, enum text_mode mode,
		       struct text *text);

/* Replaces each character of the text, if the item is a password. */
void menu_mask_password(const struct menu *menu, const struct menu_item *item, struct text *text);

/* The source's lay_out: sets the open page in real type, on a display that needs it. */
nanos menu_typeset(struct screen *screen, struct layout *layout);

/* Gives the menu's screen the widgets of the open page. */
extern const struct screen_source menu_source;

#endif
