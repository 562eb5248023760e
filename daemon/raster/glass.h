/* Describes a panel whose driver takes images. Sizes are in pixels, as a person sees the glass. */
#ifndef RASTER_GLASS_H
#define RASTER_GLASS_H

#include "util/rectangle.h"

#define BLACK 0x000000
#define WHITE 0xffffff

struct pixel_glass {
	int width, height;	 /* 0 for a panel that takes no images */
	struct rectangle inside; /* what the margins leave */
	bool is_round;		 /* only the circle that fits there can be seen */
	int scale, left, top;	 /* the pixels across a dot, and where the grid of cells starts */
	uint32_t foreground, background; /* 0xRRGGBB */
	bool has_two_colours;		 /* and no shades between them */
};

#endif
