#include "render/stock_icons.h"

#include "render/font.h"
#include "util/base.h"

static const struct stock_icon icons[] = {
	{ "BLOCK_FILLED", FULL_BLOCK, "#" },
	{ "HEART_OPEN", 0x2661, "-" },
	{ "HEART_FILLED", 0x2665, "#" },
	{ "ARROW_UP", 0x2191, "^" },
	{ "ARROW_DOWN", 0x2193, "v" },
	{ "ARROW_LEFT", 0x2190, "<" },
	{ "ARROW_RIGHT", 0x2192, ">" },
	{ "CHECKBOX_OFF", 0x2610, "N" },
	{ "CHECKBOX_ON", 0x2611, "Y" },
	{ "CHECKBOX_GRAY", 0x25a3, "o" },
	{ "SELECTOR_AT_LEFT", 0, ">" },
	{ "SELECTOR_AT_RIGHT", 0, "<" },
	{ "ELLIPSIS", 0, "_" },
	{ "STOP", 0, "[]" },
	{ "PAUSE", 0, "||" },
	{ "PLAY", 0, "> " },
	{ "PLAYR", 0, "< " },
	{ "FF", 0, ">>" },
	{ "FR", 0, "<<" },
	{ "NEXT", 0, ">|" },
	{ "PREV", 0, "|<" },
	{ "REC", 0, "()" },
};

const struct stock_icon *stock_icon_at(int index)
{
	return index < COUNT(icons) ? &icons[index] : NULL;
}
