/* The icons that LCDproc's protocol has names for. */
#ifndef RENDER_STOCK_ICONS_H
#define RENDER_STOCK_ICONS_H

#include <stdint.h>

/*
 * If symbol is set, the icon is that character, and text is its ASCII fallback. Otherwise the icon
 * is the text itself.
 */
struct stock_icon {
	const char *name;
	uint32_t symbol;
	const char *text;
};

/* Returns a static record, or NULL past the last. */
const struct stock_icon *stock_icon_at(int index);

#endif
