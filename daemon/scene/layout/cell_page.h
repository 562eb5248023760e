/* Arranges a page's values in cells. */
#ifndef SCENE_LAYOUT_CELL_PAGE_H
#define SCENE_LAYOUT_CELL_PAGE_H

#include "scene/layout/page_layout.h"

extern const struct page_arranger cell_arranger;

#endif
