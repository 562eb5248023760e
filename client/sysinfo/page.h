/* Turns one page of a layout into widgets. */
#ifndef CLIENT_SYSINFO_PAGE_H
#define CLIENT_SYSINFO_PAGE_H

#include "client/sysinfo/layout.h"
#include "client/sysinfo/page_widgets.h"

#define PAGE_MS 4000 /* the least for a page */
#define TICK_MS 125

/* Adds the widgets to list. Returns how many milliseconds the page takes to read. */
int page_draw(struct page_widgets *list, const struct layout *layout,
	      const struct panel_size *panel, int page);

#endif
