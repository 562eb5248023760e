/* Writes the runs of pixels in which an image differs from what the framebuffer has. */
#include "panel/framebuffer/framebuffer.h"

#include "panel/pixels/shadow.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#define ROWS_IN_A_HEAL_STEP 256

/* Each write is a system call, so a gap of up to this many bytes between changes is written too. */
#define MAX_GAP 16

/* Bytes of the shadow. `end` is the one after the last. */
struct byte_range {
	size_t first, end;
};

struct framebuffer {
	struct controller controller;
	struct shadow *shadow;
	size_t row_size, size, pixel_size; /* in bytes; a pixel of one bit counts as a byte */
	struct byte_range unsent;	   /* empty between the driver's calls */
	bool has_just_started, is_asleep;
};

static void start(struct controller *controller, bool first)
{
	struct framebuffer *fb = (struct framebuffer *)controller;
	const struct pixel_settings *settings = &controller->spec->pixel_settings;
	const struct pixel_format *format = controller->bus->format;

	bus_prepare(controller->bus);
	shadow_free(fb->shadow);
	fb->shadow = shadow_new(&(struct shadow_setup){
		*format, controller->spec->rotation, .is_mirrored = settings->mirror > 0,
		.inverts = settings->invert > 0, .swaps_red_and_blue = settings->bgr > 0 });
	fb->row_size = pixel_row_bytes(format);
	fb->size = fb->row_size * (size_t)format->height;
	fb->pixel_size = (size_t)max_int(1, format->depth / 8);
	fb->has_just_started = true;
}

static void write_unsent(struct framebuffer *fb)
{
	struct byte_range range = fb->unsent;
	size_t row = fb->row_size;

	if (range.first == range.end)
		return;
	assert(row > 0);
	/*
	 * Linux's DRM helper (seen in 6.1) does not pass a write on to the panel if it lies within
	 * one row and reaches that row's end. So such a write takes in a pixel of a neighbouring
	 * row.
	 */
	if (range.end % row == 0 && range.end - range.first <= row) {
		if (range.end < fb->size)
			range.end += fb->pixel_size;
		else
			range.first = fb->size - row - fb->pixel_size;
	}
	bus_write_at(fb->controller.bus, (int)(range.first / row), range.first % row,
		     shadow_bytes(fb->shadow) + range.first, range.end - range.first);
	fb->controller.writes += range.end - range.first;
	fb->unsent = (struct byte_range){ 0 };
}

/* The pixel is the one that starts at this byte of the shadow. */
static void queue_pixel(struct framebuffer *fb, size_t first)
{
	struct byte_range *unsent = &fb->unsent;

	if (first + fb->pixel_size < unsent->end || first > unsent->end + MAX_GAP)
		write_unsent(fb);
	if (!unsent->end)
		unsent->first = first;
	unsent->end = first + fb->pixel_size;
}

static void queue_strip(void *context, const struct strip *strip)
{
	struct framebuffer *fb = context;
	size_t depth = (size_t)fb->controller.bus->format->depth;

	for (int y = 0; y < strip->area.height; y++) {
		size_t row = (size_t)(strip->area.y + y) * fb->row_size;

		for (int x = 0; x < strip->area.width; x++)
			if (strip->changes[x] >> y & 1)
				queue_pixel(fb, row + (size_t)(strip->area.x + x) * depth / 8);
	}
}

/*
 * A DRM device may lose its picture as it is switched on, and still read back what was written
 * before. So it is switched on first, and then gets every pixel. The kernel's backlight ignores a
 * blank unless an unblank came first, so a dark start needs one too.
 */
static void switch_device(struct framebuffer *fb, const struct picture *picture)
{
	struct bus *bus = fb->controller.bus;

	shadow_update(fb->shadow, picture->image, NULL, NULL);
	if (!picture->asleep || fb->has_just_started)
		bus_set_blank(bus, false);
	fb->unsent = (struct byte_range){ 0, fb->size };
	write_unsent(fb);
	bus_set(bus, picture->asleep ? 0 : PIN(BL));
	if (picture->asleep)
		bus_set_blank(bus, true);
	fb->is_asleep = picture->asleep;
	fb->has_just_started = false;
}

static void paint(struct controller *controller, const struct picture *picture)
{
	struct framebuffer *fb = (struct framebuffer *)controller;

	if (fb->has_just_started || picture->asleep != fb->is_asleep) {
		switch_device(fb, picture);
	} else {
		shadow_update(fb->shadow, picture->image, queue_strip, fb);
		write_unsent(fb);
	}
}

/*
 * Whoever has drawn over the picture may have switched the device too. It is not switched without
 * that sign, because DRM then sends the whole frame, which makes e-paper flash.
 */
static void heal_rows(struct framebuffer *fb, int first, int end)
{
	struct bus *bus = fb->controller.bus;
	uint8_t *found = alloc_zeroed(fb->row_size);
	bool has_switched = false;

	for (int y = first; y < end; y++) {
		size_t row = (size_t)y * fb->row_size;
		const uint8_t *wanted = shadow_bytes(fb->shadow) + row;

		bus_read_row(bus, y, found);
		if (!memcmp(found, wanted, fb->row_size))
			continue;
		if (!has_switched)
			bus_set_blank(bus, fb->is_asleep);
		has_switched = true;
		for (size_t at = 0; at < fb->row_size; at += fb->pixel_size)
			if (memcmp(found + at, wanted + at, fb->pixel_size) != 0)
				queue_pixel(fb, row + at);
	}
	write_unsent(fb);
	free(found);
}

static bool heal(struct controller *controller, int step)
{
	int height = controller->bus->format->height, first = step * ROWS_IN_A_HEAL_STEP;
	int end = min_int(first + ROWS_IN_A_HEAL_STEP, height);

	if (!step)
		bus_prepare(controller->bus);
	heal_rows((struct framebuffer *)controller, first, end);
	return end < height;
}

static void release(struct controller *controller)
{
	shadow_free(((struct framebuffer *)controller)->shadow);
}

const struct controller_ops framebuffer_ops = {
	.size = sizeof(struct framebuffer),
	.start = start,
	.paint = paint,
	.heal = heal,
	.release = release,
};
