/* Arranges a page's values as tiles of pixels. */
#ifndef SCENE_TYPESET_TILE_PAGE_H
#define SCENE_TYPESET_TILE_PAGE_H

#include "scene/layout/page_layout.h"

extern const struct page_arranger tile_arranger;

/* Whether this display typesets the page. Once a text has needed that, it stays so for others. */
bool tile_page_is_wanted(const struct layout *layout, const struct page *page);

#endif
