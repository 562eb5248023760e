/* The tree of menu items: the server's own, with a branch for each client. */
#ifndef SCENE_MENU_ITEM_H
#define SCENE_MENU_ITEM_H

#include "scene/screens/client.h"

#define MENU_ROOT_ID "_client_menu_"
#define MAX_ENTRY_LENGTH 1000

enum item_type {
	ITEM_MENU,
	ITEM_ACTION,
	ITEM_CHECKBOX,
	ITEM_RING,
	ITEM_SLIDER,
	ITEM_NUMERIC,
	ITEM_ALPHA,
	ITEM_IP,
	ITEM_TYPES,
};

/* An item's options are indices into its numbers or texts. Each type uses only some of them. */
enum item_number {
	ITEM_HIDDEN,
	ITEM_VALUE,
	ITEM_MIN, /* the lowest value, or for alpha the shortest length */
	ITEM_MAX,
	ITEM_STEP,
	ITEM_RESULT,
	ITEM_ALLOW_GRAY,
	ITEM_ALLOW_CAPS,
	ITEM_ALLOW_NONCAPS,
	ITEM_ALLOW_NUMBERS,
	ITEM_V6,
	ITEM_NUMBERS,
};

enum item_text {
	ITEM_LABEL,
	ITEM_PREVIOUS,
	ITEM_NEXT,
	ITEM_STRING, /* an alpha's or ip's value, or a ring's choices with tabs between */
	ITEM_MIN_TEXT,
	ITEM_MAX_TEXT,
	ITEM_EXTRA,
	ITEM_PASSWORD,
	ITEM_TEXTS,
};

enum item_result { RESULT_NONE, RESULT_CLOSE, RESULT_QUIT };

/* Each ends with NULL. */
extern const char *const item_type_names[];
extern const char *const checkbox_names[];    /* by enum choice */
extern const char *const item_target_names[]; /* _none_ and so on, by enum item_result */

struct menu_item {
	struct map_entry entry;
	TAILQ_ENTRY(menu_item) siblings;
	TAILQ_HEAD(, menu_item) children;
	struct menu_item *parent;
	struct menu *menu;
	struct client *owner; /* NULL for the server's */
	enum item_type type;
	int depth; /* 0 for a client's root */
	int number[ITEM_NUMBERS];
	char *text[ITEM_TEXTS]; /* NULL where not set */
	/* Of a list: the index among its visible children, and the rows scrolled off the top. */
	int selected, scroll;
	char id[];
};

/*
 * Appends a new item to parent, which must be an ITEM_MENU, or NULL for the top of the tree. The
 * tree owns the item. id and label are copied, and label may be NULL. id must be new among the
 * items of owner, which is NULL for the server.
 */
struct menu_item *menu_item_add(struct menu *menu, struct menu_item *parent, struct client *owner,
				enum item_type type, const char *id, const char *label);

/* Frees the item and its children. If one of them is open, the menu first moves to the parent. */
void menu_item_remove(struct menu_item *item);

/* Returns the client's item with this id, or NULL. client may be NULL. */
struct menu_item *menu_item_find(const struct client *client, const char *id);

/*
 * Returns the text, or else the default for the type, or else "". The result is borrowed until that
 * text changes.
 */
const char *menu_item_text(const struct menu_item *item, enum item_text which);

/* Brings a slider's or ring's value into its range. */
void menu_item_normalise(struct menu_item *item);

/* Returns the number of choices in a ring, which is at least 1. */
int menu_item_ring_count(const struct menu_item *item);

/* Whether other is item or one of its descendants. other may be NULL. */
bool menu_item_contains(const struct menu_item *item, const struct menu_item *other);

/* Whether it opens a page of its own, rather than acting in its list. */
bool menu_item_has_page(const struct menu_item *item);

/*
 * These count the children that are not hidden, and after them any menu_back_item().
 * menu_item_shown_at() returns NULL if there is none at index.
 */
int menu_item_count_shown(const struct menu_item *list);
struct menu_item *menu_item_shown_at(const struct menu_item *list, int index);
int menu_item_shown_index(const struct menu_item *item);

#endif
