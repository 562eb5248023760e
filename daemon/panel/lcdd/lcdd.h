/* Whatever display a running LCDd has. The picture becomes one screen of LCDd's own widgets. */
#ifndef PANEL_LCDD_LCDD_H
#define PANEL_LCDD_LCDD_H

#include "panel/family.h"

/* A tile's `rom` is a byte of text, or one of these plus a number. */
enum lcdd_tile {
	LCDD_TEXT = 0,
	LCDD_HBAR = 0x100, /* and the dots of it that are in this cell */
	LCDD_VBAR = 0x200,
	LCDD_ICON = 0x300, /* and an index for stock_icon_at() */
};

#define LCDD_TILE_NUMBER 0xff

extern const struct panel_family lcdd_family;
extern const struct controller_ops lcdd_ops;

#endif
