/* Turns a page into widgets for one display, a sheet at a time. */
#ifndef SCENE_LAYOUT_PAGE_LAYOUT_H
#define SCENE_LAYOUT_PAGE_LAYOUT_H

#include "scene/layout/layout.h"
#include "scene/pages/page.h"

/* Turns the sheet if it is time, and lays it out if it has changed. Returns when to call again. */
nanos page_lay_out(struct layout *layout, const struct page *page);

#endif
