/* The colours of a screen, which follow from the glass's two and from how serious the screen is. */
#ifndef RASTER_PALETTE_H
#define RASTER_PALETTE_H

#include "raster/glass.h"
#include "render/frame.h"

struct palette {
	uint32_t ground;
	uint32_t ink[TONE_COUNT];    /* for a text, by its own tone */
	uint32_t accent[TONE_COUNT]; /* for a ring, a bar or a plot */
	uint32_t faint;		     /* for labels */
};

/* An alert colours the whole glass, which can be seen from much further away than its letters. */
struct palette palette_for(const struct pixel_glass *glass, enum tone tone);

/* Returns the colour for the empty part of a ring or a bar. */
uint32_t palette_track(const struct palette *palette, uint32_t colour);

#endif
