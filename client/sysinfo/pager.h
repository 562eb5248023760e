/* Turns the status page's pages, so that each turn on the panel starts at the first and has all. */
#ifndef CLIENT_SYSINFO_PAGER_H
#define CLIENT_SYSINFO_PAGER_H

#include "client/sysinfo/page.h"

#include <limits.h>

#define NEVER_MS LLONG_MAX

/* It starts zeroed. */
struct pager {
	bool is_on_show; /* between the daemon's `listen` and `ignore` */
	int page;
	long long page_shown_ms;

	/* Set by pager_draw(). */
	long long due_ms; /* when to draw again for the next page, or NEVER_MS */
	int turn_ticks;	  /* that all pages take, or 0 if one page of any length is enough */
};

/* Call for each `listen` and `ignore`. */
void pager_set_on_show(struct pager *pager, bool is_on_show, long long now_ms);

/* Turns the page if it is time, and adds its widgets to list. */
void pager_draw(struct pager *pager, struct page_widgets *list, const struct layout *layout,
		const struct panel_size *panel, long long now_ms);

#endif
