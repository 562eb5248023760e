/*
 * A driver's copy of a device's pixels, in the device's own format and orientation. It follows one
 * image after another, and reports the pixels that this changes.
 */
#ifndef PANEL_PIXELS_SHADOW_H
#define PANEL_PIXELS_SHADOW_H

#include "bus/bus.h"
#include "raster/image.h"

#define STRIP_ROWS 8

/* How a device's pixels differ from an image's. */
struct shadow_setup {
	struct pixel_format format;
	int rotation;	    /* in degrees, clockwise */
	bool is_mirrored;   /* the device's rows run from right to left */
	bool is_big_endian; /* at a depth of 16; otherwise a pixel's bytes have the host's order */
	bool inverts, swaps_red_and_blue;
};

/* The changes in up to STRIP_ROWS rows, in the device's coordinates. */
struct strip {
	struct rectangle area;
	const uint8_t
		*changes; /* for each column of the area, a bit for each row, the top one lowest */
};

/* The shadow has the strip's new pixels by the time of the call. */
typedef void strip_fn(void *context, const struct strip *strip);

struct shadow;

/* Its bytes are all 0 until the first update. Never returns NULL. */
struct shadow *shadow_new(const struct shadow_setup *setup);
void shadow_free(struct shadow *shadow); /* accepts NULL */

/*
 * Renders what differs from the last image, and keeps a reference to this one. The image must have
 * the device's size, once it is turned. on_strip may be NULL.
 */
void shadow_update(struct shadow *shadow, struct image *image, strip_fn *on_strip, void *context);

/* Row after row, each of pixel_row_bytes(). They belong to the shadow. */
const uint8_t *shadow_bytes(const struct shadow *shadow);

#endif
