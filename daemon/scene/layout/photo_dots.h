/* A photo on a display that has no colours, such as the mirror of one that has. */
#ifndef SCENE_LAYOUT_PHOTO_DOTS_H
#define SCENE_LAYOUT_PHOTO_DOTS_H

#include "preview/dither.h"
#include "raster/pixmap.h"
#include "scene/layout/metrics.h"

/* Writes the photo's dots, as proto/hex.h describes, and returns their size. */
struct extent photo_dither(const struct pixmap *photo, const struct metrics *metrics,
			   char hex[DITHERED_SIZE]);

#endif
