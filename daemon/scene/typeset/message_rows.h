/* Typesets a message that has rows. They keep their order, and share the height of the glass. */
#ifndef SCENE_TYPESET_MESSAGE_ROWS_H
#define SCENE_TYPESET_MESSAGE_ROWS_H

#include "render/wrap.h"
#include "scene/messages/message.h"
#include "scene/typeset/caption.h"

struct rows {
	const struct message *message;
	struct tab_stops stops;
	struct wrapped body; /* shows in the rows that nothing covers; may have no lines */
	int columns, count, per_sheet, sheets;
	struct type_style style;
	int pitch;
	int bar_x; /* from the left of the text */
};

/* Borrows message. Call rows_clear() afterwards. */
void rows_plan(struct rows *rows, const struct composer *composer, const struct message *message);
void rows_add(const struct rows *rows, struct composer *composer, struct caption *caption,
	      int sheet);
void rows_clear(struct rows *rows);

#endif
