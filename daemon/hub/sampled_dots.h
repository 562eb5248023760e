/* Gives a snapshot its dots when the picture is typeset in colour, and so has none of its own. */
#ifndef HUB_SAMPLED_DOTS_H
#define HUB_SAMPLED_DOTS_H

#include "preview/preview.h"
#include "raster/image.h"

/*
 * Stretches the preview's grid of dots over the area, and sets those under which the image stands
 * out from its background about half as much as the preview's ink does.
 */
void preview_sample_dots(struct preview *preview, const struct image *image, struct rectangle area);

#endif
