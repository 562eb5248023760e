/* Renders the areas that have changed, and sends the pixels in which those differ. */
#include "panel/framebuffer/framebuffer.h"

#include "panel/framebuffer/pixel_image.h"

#define ROWS_IN_A_HEAL_STEP 256
#define PIXELS_AT_A_TIME 2048

struct framebuffer {
	struct controller controller;
	struct pixel_image image;
	struct image *drawn; /* a reference to what `image` has, or NULL */
	bool is_asleep;
};

static void start(struct controller *controller, bool first)
{
	struct framebuffer *fb = (struct framebuffer *)controller;

	bus_prepare(controller->bus);
	pixel_image_init(&fb->image, controller->bus->format, controller->spec->rotation);
	image_unref(fb->drawn);
	fb->drawn = NULL;
}

static void draw_area(struct framebuffer *fb, const struct image *image, struct rectangle area)
{
	uint32_t pixels[PIXELS_AT_A_TIME];

	for (int y = area.y; y < area.y + area.height; y++) {
		for (int x = area.x, end = area.x + area.width; x < end; x += COUNT(pixels)) {
			int count = min_int(COUNT(pixels), end - x);

			image_render(image, (struct rectangle){ x, y, count, 1 }, pixels);
			pixel_image_put(&fb->image, x, y, pixels, count);
		}
	}
}

static void paint(struct controller *controller, const struct picture *picture)
{
	struct framebuffer *fb = (struct framebuffer *)controller;
	bool has_just_started = !fb->drawn;
	bool switches = has_just_started || picture->asleep != fb->is_asleep;
	struct rectangle areas[MAX_CHANGED_AREAS];

	for (int i = image_changes(fb->drawn, picture->image, areas); i-- > 0;)
		draw_area(fb, picture->image, areas[i]);
	image_unref(fb->drawn);
	fb->drawn = image_ref(picture->image);
	fb->is_asleep = picture->asleep;
	/*
	 * A DRM device may lose its picture as it is switched on, and still read back what was
	 * written before. So it is switched on first, and then gets every pixel. The kernel's
	 * backlight ignores a blank unless an unblank came first, so a dark start needs one too.
	 */
	if (switches) {
		if (!picture->asleep || has_just_started)
			bus_set_blank(controller->bus, false);
		pixel_image_forget_sent(&fb->image);
	}
	controller->writes += pixel_image_send(&fb->image, controller->bus);
	if (switches && picture->asleep)
		bus_set_blank(controller->bus, true);
}

/*
 * Whoever has drawn over the picture may have switched the device too. It is not switched without
 * that sign, because DRM then sends the whole frame, which makes e-paper flash.
 */
static bool heal(struct controller *controller, int step)
{
	struct framebuffer *fb = (struct framebuffer *)controller;

	if (!step)
		bus_prepare(controller->bus);
	if (pixel_image_read_back(&fb->image, controller->bus, step * ROWS_IN_A_HEAL_STEP,
				  ROWS_IN_A_HEAL_STEP))
		bus_set_blank(controller->bus, fb->is_asleep);
	controller->writes += pixel_image_send(&fb->image, controller->bus);
	return (step + 1) * ROWS_IN_A_HEAL_STEP < fb->image.format.height;
}

static void release(struct controller *controller)
{
	pixel_image_clear(&((struct framebuffer *)controller)->image);
	image_unref(((struct framebuffer *)controller)->drawn);
}

const struct controller_ops framebuffer_ops = {
	.size = sizeof(struct framebuffer),
	.start = start,
	.paint = paint,
	.heal = heal,
	.release = release,
};
