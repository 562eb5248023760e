/*
 * The bus for a framebuffer of the kernel's. It uses pwrite() and not a mapping, because drivers
 * for SPI panels send a write at once, and may look at a mapping only once a second.
 */
#include "bus/bus.h"
#include "bus/device_lock.h"
#include "bus/fbdev_find.h"
#include "bus/side_lines.h"
#include "util/clock.h"
#include "util/file.h"
#include "util/log.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* The driver keeps a copy of the image. This is enough for 2560x1600 at 32 bits. */
#define MAX_IMAGE_SIZE (16U << 20)
#define MAX_SIDE 8192U

/*
 * fbtft sends a frame some time after a write, and FBIOBLANK does not wait for that: the panel
 * would take the rest of the frame as commands. By this time after a write, the frame has gone.
 */
#define FRAME_TIME (300 * MILLISECOND)

struct fbdev_layout {
	struct pixel_format format;
	int64_t start, stride; /* of the visible part, in bytes */
};

struct fbdev_bus {
	struct bus bus;
	int fd;
	struct fbdev_layout layout;
	nanos written_at;
	bool wants_blank, is_switch_pending, cannot_blank;
	bool has_warned_of_console, has_warned_of_light;
};

static bool read_channel(const struct fb_bitfield *field, unsigned depth, struct channel *channel)
{
	*channel = (struct channel){ (int)field->offset, (int)field->length };
	return !field->msb_right && field->length <= 16 && field->offset < depth &&
	       field->offset + field->length <= depth;
}

static bool read_format(const struct fb_var_screeninfo *mode, const struct fb_fix_screeninfo *fixed,
			struct pixel_format *format)
{
	unsigned depth = mode->bits_per_pixel;

	format->width = (int)mode->xres;
	format->height = (int)mode->yres;
	format->depth = (int)depth;
	format->one_is_black = depth == 1 && fixed->visual == FB_VISUAL_MONO01;
	if (fixed->type != FB_TYPE_PACKED_PIXELS || fixed->visual == FB_VISUAL_FOURCC)
		return false;
	if (depth == 1)
		return mode->xoffset % 8 == 0;
	return (depth == 16 || depth == 24 || depth == 32) && mode->red.length &&
	       mode->green.length && mode->blue.length &&
	       read_channel(&mode->red, depth, &format->red) &&
	       read_channel(&mode->green, depth, &format->green) &&
	       read_channel(&mode->blue, depth, &format->blue) &&
	       (!mode->transp.length || read_channel(&mode->transp, depth, &format->alpha));
}

/* On failure, failure has the end of a sentence that starts with the device's path. */
static int read_layout(int fd, struct fbdev_layout *layout, struct failure *failure)
{
	struct fb_var_screeninfo mode;
	struct fb_fix_screeninfo fixed;

	*layout = (struct fbdev_layout){ 0 };
	if (ioctl(fd, FBIOGET_VSCREENINFO, &mode) || ioctl(fd, FBIOGET_FSCREENINFO, &fixed))
		return failure_set(failure,
				   "not usable as a framebuffer: %s; check its driver, or set "
				   "Device= to one such as /dev/fb1",
				   strerror(errno));
	if (!read_format(&mode, &fixed, &layout->format))
		return failure_set(
			failure,
			"in a format that lcdmux lacks, with %u bits for each pixel; it has 1 bit, "
			"and red, green and blue in 16, 24 or 32. Try fbset -depth 16",
			mode.bits_per_pixel);
	if (!mode.xres || !mode.yres || mode.xres > MAX_SIDE || mode.yres > MAX_SIDE ||
	    pixel_row_bytes(&layout->format) * mode.yres > MAX_IMAGE_SIZE)
		return failure_set(
			failure,
			"%ux%u, and lcdmux takes an image of up to 16 MiB; choose another mode",
			mode.xres, mode.yres);
	layout->stride = later(fixed.line_length, (int64_t)pixel_row_bytes(&layout->format));
	layout->start =
		mode.yoffset * layout->stride + (int64_t)mode.xoffset * mode.bits_per_pixel / 8;
	return 0;
}

static off_t row_start(const struct fbdev_bus *fbdev, int y)
{
	return (off_t)(fbdev->layout.start + y * fbdev->layout.stride);
}

/* Rows that have padding between them are written one by one. */
static int fbdev_write_at(struct bus *bus, int y, size_t offset, const uint8_t *bytes, size_t count)
{
	struct fbdev_bus *fbdev = (struct fbdev_bus *)bus;
	size_t row = pixel_row_bytes(bus->format);
	bool has_padding = fbdev->layout.stride > (int64_t)row;

	for (size_t done = 0; done < count; y++, offset = 0) {
		size_t size =
			has_padding && offset + count - done > row ? row - offset : count - done;

		if (file_check_count(pwrite(fbdev->fd, bytes + done, size,
					    row_start(fbdev, y) + (off_t)offset),
				     size))
			return -1;
		fbdev->written_at = clock_now();
		done += size;
	}
	return 0;
}

static int fbdev_read_row(struct bus *bus, int y, uint8_t *bytes)
{
	const struct fbdev_bus *fbdev = (struct fbdev_bus *)bus;
	size_t count = pixel_row_bytes(bus->format);

	return file_check_count(pread(fbdev->fd, bytes, count, row_start(fbdev, y)), count);
}

static void wait_for_frame(const struct fbdev_bus *fbdev)
{
	if (!fbdev->cannot_blank && clock_now() < fbdev->written_at + FRAME_TIME)
		clock_sleep_until(fbdev->written_at + FRAME_TIME);
}

/* A driver that cannot blank gives EINVAL. A device that has gone fails the next write anyway. */
static int fbdev_set_blank(struct bus *bus, bool blank)
{
	struct fbdev_bus *fbdev = (struct fbdev_bus *)bus;
	unsigned long mode = blank ? FB_BLANK_POWERDOWN : FB_BLANK_UNBLANK;

	fbdev->wants_blank = blank;
	fbdev->is_switch_pending =
		bus->low_priority && clock_now() < fbdev->written_at + FRAME_TIME;
	if (fbdev->is_switch_pending)
		return 0;
	wait_for_frame(fbdev);
	if (!fbdev->cannot_blank)
		fbdev->cannot_blank = ioctl(fbdev->fd, FBIOBLANK, mode) && errno == EINVAL;
	if (fbdev->cannot_blank && blank && !(bus->wired & PIN(BL)) &&
	    !fbdev->has_warned_of_light) {
		log_warning(
			"the driver of %s cannot switch its light off, so the picture only goes "
			"black; name the light's line in pin_BL, use the panel's DRM overlay, or "
			"let a job of root's write 4 (off) or 0 (on) to "
			"/sys/class/backlight/*/bl_power",
			bus->device);
		fbdev->has_warned_of_light = true;
	}
	return 0;
}

static bool is_same_channel(struct channel a, struct channel b)
{
	return a.offset == b.offset && a.length == b.length;
}

static bool is_same_format(const struct pixel_format *a, const struct pixel_format *b)
{
	return a->width == b->width && a->height == b->height && a->depth == b->depth &&
	       is_same_channel(a->red, b->red) && is_same_channel(a->green, b->green) &&
	       is_same_channel(a->blue, b->blue) && is_same_channel(a->alpha, b->alpha) &&
	       a->one_is_black == b->one_is_black;
}

static bool is_same_layout(const struct fbdev_layout *a, const struct fbdev_layout *b)
{
	return is_same_format(&a->format, &b->format) && a->start == b->start &&
	       a->stride == b->stride;
}

/* The console may come later than the device, and another program may change the mode. */
static int fbdev_prepare(struct bus *bus)
{
	struct fbdev_bus *fbdev = (struct fbdev_bus *)bus;
	struct fbdev_layout layout;
	struct failure unused;

	errno = ESTALE;
	if (read_layout(fbdev->fd, &layout, &unused) || !is_same_layout(&layout, &fbdev->layout))
		return -1;
	if (!fbdev->has_warned_of_console && fbdev_has_console(fbdev->fd, bus->device)) {
		log_warning("the console is on %s too, and will draw over the picture; add "
			    "fbcon=map:9 to the kernel's command line, and reboot",
			    bus->device);
		fbdev->has_warned_of_console = true;
	}
	return fbdev->is_switch_pending ? fbdev_set_blank(bus, fbdev->wants_blank) : 0;
}

/* Whoever opens the device next switches it on at once. */
static void fbdev_close(struct bus *bus)
{
	wait_for_frame((struct fbdev_bus *)bus);
	close(((struct fbdev_bus *)bus)->fd);
	free(bus);
}

struct bus *fbdev_bus_open(const struct wiring *wiring, uint32_t idle, struct failure *failure)
{
	static const struct bus_ops ops = { .set = side_lines_set,
					    .write_at = fbdev_write_at,
					    .read_row = fbdev_read_row,
					    .close = fbdev_close,
					    .prepare = fbdev_prepare,
					    .set_blank = fbdev_set_blank };
	char path[WIRING_TEXT_SIZE];

	if (fbdev_find(wiring->device, path, failure))
		return NULL;
	int fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);

	if (fd < 0) {
		file_explain_device(failure, path, errno, "video", "check its overlay and Device=");
		return NULL;
	}
	struct fbdev_bus *fbdev = alloc_zeroed(sizeof(*fbdev));
	const struct pixel_format *format = &fbdev->layout.format;

	fbdev->fd = fd;
	fbdev->written_at = LONG_AGO;
	if (read_layout(fd, &fbdev->layout, failure) || device_lock(fd, 0, failure)) {
		failure_set(failure, "%s is %s", path, failure->text);
		fbdev_close(&fbdev->bus);
		return NULL;
	}
	bus_init(&fbdev->bus, &ops, wiring, idle);
	snprintf(fbdev->bus.name, sizeof(fbdev->bus.name), "%s", path);
	bus_record_device(&fbdev->bus, path);
	fbdev->bus.hint = "it has gone, or has changed its mode";
	fbdev->bus.format = format;
	fbdev->bus.geometry =
		(struct geometry){ format->width, format->height, format->depth == 1 };
	fbdev_read_driver(path, fbdev->bus.geometry.driver);
	if (side_lines_open(&fbdev->bus, wiring, failure)) {
		bus_close(&fbdev->bus);
		return NULL;
	}
	return &fbdev->bus;
}
