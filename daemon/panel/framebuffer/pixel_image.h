/*
 * An image in a device's own format, and a copy of what the device has. Coordinates are those of
 * the picture as a person sees it, and are turned here.
 */
#ifndef PANEL_FRAMEBUFFER_PIXEL_IMAGE_H
#define PANEL_FRAMEBUFFER_PIXEL_IMAGE_H

#include "bus/bus.h"

/* A zeroed one is empty. */
struct pixel_image {
	struct pixel_format format;
	int width, height; /* as a person sees it */
	size_t row_bytes;
	uint8_t *wanted, *sent;
	/* The bit at which the pixel (0, 0) starts, and the bits from one pixel to the next. */
	int32_t origin, step_x, step_y;
};

/* Frees any earlier contents. rotation is in degrees, clockwise. */
void pixel_image_init(struct pixel_image *image, const struct pixel_format *format, int rotation);
void pixel_image_clear(struct pixel_image *image);

/* Converts 0xRRGGBB to a pixel's value. */
uint32_t pixel_image_encode(const struct pixel_image *image, uint32_t colour);

/* Sets a row of pixels, from (x, y) to the right. They must be in the image. */
void pixel_image_put(struct pixel_image *image, int x, int y, const uint32_t *colours, int count);

/* Finds out what the device has in `count` of its rows. Returns whether any is wrong. */
bool pixel_image_read_back(struct pixel_image *image, struct bus *bus, int first, int count);

/* Makes the next pixel_image_send() write all of the image as it is now. */
void pixel_image_forget_sent(struct pixel_image *image);

/* Writes the pixels that the device lacks. Returns how many bytes that took. */
size_t pixel_image_send(struct pixel_image *image, struct bus *bus);

#endif
