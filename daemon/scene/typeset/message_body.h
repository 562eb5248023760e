/* Typesets a message that has no rows: its text as large as fits, over any bar and graph. */
#ifndef SCENE_TYPESET_MESSAGE_BODY_H
#define SCENE_TYPESET_MESSAGE_BODY_H

#include "scene/messages/content.h"
#include "scene/typeset/paragraph.h"

/* The first line of a problem or a button's question is its title, which every sheet repeats. */
enum body_block { BODY_TITLE, BODY_DETAIL, BODY_BLOCK_COUNT };

struct body {
	const struct content *part;
	struct rectangle box, bar, graph;
	struct paragraph blocks[BODY_BLOCK_COUNT];
	int lines[BODY_BLOCK_COUNT]; /* on a sheet */
	int sheets;
	bool is_table;
	struct text text; /* that the blocks point into */
};

/* text is the part's, or the end of that. Borrows part. */
void body_plan(struct body *body, const struct composer *composer, const struct content *part,
	       const char *text, bool may_have_title);

/* Adds one sheet, which uses the plan up. Returns the text that is new on it. */
struct run body_add(struct body *body, struct composer *composer, int sheet);

#endif
