/* Edits a numeric, alpha or ip item character by character, on a copy of its value. */
#ifndef SCENE_MENU_EDITOR_H
#define SCENE_MENU_EDITOR_H

#include "scene/menu/item.h"

struct editor {
	uint32_t codes[MAX_ENTRY_LENGTH + 1]; /* a 0 ends the text; what follows it can come back */
	int position;
	int scroll; /* characters that have left at the left edge */
	const char *error;
	bool raw_text;
};

/* Starts from the item's value. Does nothing for other types of item. */
void editor_begin(struct editor *editor, const struct menu_item *item, bool raw_text);

int editor_length(const struct editor *editor);

/* direction is 1 or -1. Moving gives false at either end. */
bool editor_move(struct editor *editor, const struct menu_item *item, int direction);
void editor_cycle(struct editor *editor, const struct menu_item *item, int direction);

/* Enters a key's name, if that is one character and is allowed here. */
void editor_type(struct editor *editor, const struct menu_item *item, const char *name);

/* Stores the value in the item and returns it, to free(). Or sets `error` and returns NULL. */
char *editor_confirm(struct editor *editor, struct menu_item *item);

#endif
