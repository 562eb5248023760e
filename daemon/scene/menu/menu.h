/* A scene's menu: where the user is in the tree, and what the keys do there. */
#ifndef SCENE_MENU_MENU_H
#define SCENE_MENU_MENU_H

#include "scene/menu/item.h"
#include "scene/schedule/schedule.h"
#include "scene/screens/key_press.h"

/*
 * Borrows schedule and options, which must outlive the menu. The Options page changes *options.
 * Free the result with menu_free().
 */
struct menu *menu_new(struct schedule *schedule, struct user_options *options);

/* Frees the menu and all of its items. menu must not be NULL. */
void menu_free(struct menu *menu);

/*
 * Returns the client's own branch, adding it if necessary. The menu owns it. It is hidden until it
 * gets its first item.
 */
struct menu_item *menu_client_root(struct menu *menu, struct client *client);

/* Searches every client's items and the server's. Returns NULL if none has this id. */
struct menu_item *menu_find_anywhere(const struct menu *menu, const char *id);

/* Whether it is open, and no alert has the panel. */
bool menu_is_on_show(const struct menu *menu);

/* Opens the item's page, or its list with the item selected. NULL closes the menu. */
void menu_go_to(struct menu *menu, struct menu_item *item);

/*
 * Chooses what the menu key opens. With NULL, or once item is removed, that is the server's menu.
 */
void menu_set_main(struct menu *menu, struct menu_item *item);

/*
 * Handles the menu key, or any key while the menu is on show. One that has no role in the menu is
 * typed into the editor, if one is open. A repeat does nothing but move.
 */
void menu_press(struct menu *menu, const struct key_press *press);

/*
 * If MenuKey is EnterKey too, no key leads back, so every list ends with an item that does. Returns
 * that item, or else NULL.
 */
struct menu_item *menu_back_item(const struct menu *menu);

/* Call after changing an item, or a list's children. */
void menu_note_change(struct menu *menu, const struct menu_item *item);

/*
 * Call before freeing an item. Moves the open page and the selection away from it, and stops the
 * menu key from opening it.
 */
void menu_prepare_removal(struct menu *menu, const struct menu_item *item);

/* Call after the context has got another size. Closes the menu. */
void menu_resize(struct menu *menu);

/* Makes the Options page agree with the options that menu_new() was given. */
void menu_load_options(struct menu *menu);

/*
 * Closes the menu once MenuTimeout has passed since its opening and the last key. Returns when that
 * will be, or NEVER.
 */
nanos menu_close_if_idle(struct menu *menu, nanos last_key_at);

#endif
