/* What a message's layout has to know of one display. */
#ifndef SCENE_MESSAGES_SURFACE_H
#define SCENE_MESSAGES_SURFACE_H

#include "render/text.h"

struct surface {
	int columns, rows, cell_width;
	bool graphic;
	int gap_row; /* the glass has a gap below this row of cells, or 0 */
	enum text_mode text_mode;
};

#endif
