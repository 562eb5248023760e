/* Paints a panel of dots with the proportions and colours of its module, in a bezel. */
#ifndef PREVIEW_PORTRAIT_H
#define PREVIEW_PORTRAIT_H

#include "preview/preview.h"

/* In pixels. */
struct extent portrait_size(const struct preview *preview);

/* Writes row y of the pixels, each as 0xRRGGBB. */
void portrait_row(const struct preview *preview, int y, uint32_t *pixels);

#endif
