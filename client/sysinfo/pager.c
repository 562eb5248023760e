#include "client/sysinfo/pager.h"

/* The last page outlasts the turn, so that the first does not flash up just before its end. */
#define LAST_PAGE_EXTRA_MS 250

void pager_set_on_show(struct pager *pager, bool is_on_show, long long now_ms)
{
	pager->is_on_show = is_on_show;
	pager->page = 0;
	pager->page_shown_ms = now_ms;
}

static long long page_ends_ms(const struct pager *pager, const int *read_ms, int pages)
{
	if (!pager->is_on_show || pages == 1)
		return NEVER_MS;
	return pager->page_shown_ms + read_ms[pager->page] +
	       (pager->page == pages - 1 ? LAST_PAGE_EXTRA_MS : 0);
}

void pager_draw(struct pager *pager, struct page_widgets *list, const struct layout *layout,
		const struct panel_size *panel, long long now_ms)
{
	int read_ms[MAX_FIELDS] = { 0 }, turn_ms = 0;

	for (int page = 0; page < layout->pages; page++) {
		page_widgets_clear(list);
		read_ms[page] = page_draw(list, layout, panel, page);
		turn_ms += read_ms[page];
	}
	if (pager->page >= layout->pages || now_ms >= page_ends_ms(pager, read_ms, layout->pages)) {
		pager->page = pager->page + 1 < layout->pages ? pager->page + 1 : 0;
		pager->page_shown_ms = now_ms;
	}
	if (pager->page != layout->pages - 1) {
		page_widgets_clear(list);
		page_draw(list, layout, panel, pager->page);
	}
	pager->due_ms = page_ends_ms(pager, read_ms, layout->pages);
	pager->turn_ticks = turn_ms > PAGE_MS ? turn_ms / TICK_MS : 0;
}
