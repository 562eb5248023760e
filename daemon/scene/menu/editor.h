/* Edits a numeric, alpha or ip item character by character, on a copy of its value. */
#ifndef SCENE_MENU_EDITOR_H
#define SCENE_MENU_EDITOR_H

#include "scene/menu/item.h"

struct editor {
	/* A 0 ends the text; the characters after it return if the 0 is overwritten. */
	uint32_t codes[MAX_ENTRY_LENGTH + 1];
	int position;
	int scroll;	   /* characters scrolled off the left edge */
	const char *error; /* static text, or NULL */
	bool raw_text;	   /* text is taken as bytes, not as UTF-8 */
};

/* Resets the cursor and the error, and copies the item's value if it is numeric, alpha or ip. */
void editor_begin(struct editor *editor, const struct menu_item *item, bool raw_text);

int editor_length(const struct editor *editor);

/* Moves the cursor by direction, which is 1 or -1. Returns false if it is already at that end. */
bool editor_move(struct editor *editor, const struct menu_item *item, int direction);

/* Changes the character at the cursor to the next (1) or previous (-1) one that is allowed. */
void editor_cycle(struct editor *editor, const struct menu_item *item, int direction);

/* Enters a key's name, if that is one character and is allowed here. */
void editor_type(struct editor *editor, const struct menu_item *item, const char *name);

/*
 * Stores the value in the item, and returns it as text that the caller must free(). If the value is
 * not acceptable, sets editor->error and returns NULL.
 */
char *editor_confirm(struct editor *editor, struct menu_item *item);

#endif
