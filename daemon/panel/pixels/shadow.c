#include "panel/pixels/shadow.h"

#include <endian.h>
#include <stdlib.h>
#include <string.h>

struct shadow {
	struct pixel_format format;
	bool swaps_axes, flips_x, flips_y; /* the flips are along the device's axes */

	/* A pixel is the OR of what its red, green and blue give here, XOR the inversion. */
	uint32_t levels[3][256], inversion;

	struct image *image; /* what `bytes` has, or NULL */
	uint8_t *bytes;
	uint32_t *rendered; /* one strip, upright */
	uint8_t *changes;   /* as in struct strip */
};

static uint32_t encode_channel(struct channel channel, uint32_t level)
{
	return (level * ((1U << channel.length) - 1) + 127) / 255 << channel.offset;
}

static uint32_t in_byte_order(const struct shadow_setup *setup, uint32_t value)
{
	return setup->is_big_endian ? htobe16((uint16_t)value) : value;
}

static void fill_levels(struct shadow *shadow, const struct shadow_setup *setup)
{
	const struct pixel_format *format = &setup->format;
	const struct channel channels[] = { format->red, format->green, format->blue };
	uint32_t opaque = encode_channel(format->alpha, 255), white = 0;

	for (int i = 0; i < COUNT(channels); i++) {
		struct channel channel = channels[setup->swaps_red_and_blue ? 2 - i : i];

		for (uint32_t level = 0; level < 256; level++)
			shadow->levels[i][level] =
				format->depth == 1
					? level > 127
					: in_byte_order(setup,
							encode_channel(channel, level) | opaque);
		white |= shadow->levels[i][255] ^ shadow->levels[i][0];
	}
	shadow->inversion = setup->inverts != format->one_is_black ? white : 0;
}

struct shadow *shadow_new(const struct shadow_setup *setup)
{
	struct shadow *shadow = alloc_zeroed(sizeof(*shadow));
	size_t width = (size_t)setup->format.width;

	shadow->format = setup->format;
	shadow->swaps_axes = setup->rotation % 180;
	shadow->flips_x = (setup->rotation == 90 || setup->rotation == 180) != setup->is_mirrored;
	shadow->flips_y = setup->rotation >= 180;
	fill_levels(shadow, setup);
	shadow->bytes =
		alloc_zeroed(pixel_row_bytes(&setup->format) * (size_t)setup->format.height);
	shadow->rendered = alloc_zeroed(STRIP_ROWS * width * sizeof(*shadow->rendered));
	shadow->changes = alloc_zeroed(width);
	return shadow;
}

void shadow_free(struct shadow *shadow)
{
	if (!shadow)
		return;
	image_unref(shadow->image);
	free(shadow->bytes);
	free(shadow->rendered);
	free(shadow->changes);
	free(shadow);
}

const uint8_t *shadow_bytes(const struct shadow *shadow)
{
	return shadow->bytes;
}

/* Each of these two is its own inverse. An upright area is swapped and then flipped. */
static struct rectangle swap_axes(const struct shadow *shadow, struct rectangle area)
{
	return shadow->swaps_axes ? (struct rectangle){ area.y, area.x, area.height, area.width }
				  : area;
}

static struct rectangle flip(const struct shadow *shadow, struct rectangle area)
{
	if (shadow->flips_x)
		area.x = shadow->format.width - area.x - area.width;
	if (shadow->flips_y)
		area.y = shadow->format.height - area.y - area.height;
	return area;
}

/* Returns whether the pixel had another value. */
static inline bool store(uint8_t *row, size_t x, int depth, uint32_t value)
{
	const bool is_big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
	size_t size = (size_t)depth / 8, unused = is_big_endian ? sizeof(value) - size : 0;
	uint32_t old = 0;

	if (depth == 1) {
		old = row[x / 8] >> x % 8 & 1;
		row[x / 8] ^= (uint8_t)((old ^ value) << x % 8);
	} else {
		memcpy((uint8_t *)&old + unused, row + x * size, size);
		memcpy(row + x * size, (uint8_t *)&value + unused, size);
	}
	return old != value;
}

/* The depth is a parameter so that the compiler makes a loop for each. */
static inline __attribute__((always_inline)) void store_strip(struct shadow *shadow,
							      struct rectangle area, int depth)
{
	ptrdiff_t right = shadow->swaps_axes ? area.height : 1;
	ptrdiff_t down = shadow->swaps_axes ? 1 : area.width;
	ptrdiff_t first = shadow->flips_x ? right * (area.width - 1) : 0;
	const uint32_t *rendered = shadow->rendered;
	uint32_t inversion = shadow->inversion;
	uint8_t *changes = memset(shadow->changes, 0, (size_t)area.width);

	if (shadow->flips_x)
		right = -right;
	for (int y = 0; y < area.height; y++) {
		uint8_t *row =
			shadow->bytes + (size_t)(area.y + y) * pixel_row_bytes(&shadow->format);
		ptrdiff_t at = first + down * (shadow->flips_y ? area.height - 1 - y : y);

		for (int x = 0; x < area.width; x++, at += right) {
			uint32_t colour = rendered[at];
			uint32_t value = shadow->levels[0][colour >> 16 & 0xff] |
					 shadow->levels[1][colour >> 8 & 0xff] |
					 shadow->levels[2][colour & 0xff];

			changes[x] |= (uint8_t)(store(row, (size_t)area.x + (size_t)x, depth,
						      value ^ inversion)
						<< y);
		}
	}
}

static void update_strip(struct shadow *shadow, const struct image *image, struct rectangle area)
{
	image_render(image, swap_axes(shadow, flip(shadow, area)), shadow->rendered);
	if (shadow->format.depth == 16)
		store_strip(shadow, area, 16);
	else if (shadow->format.depth == 32)
		store_strip(shadow, area, 32);
	else if (shadow->format.depth == 24)
		store_strip(shadow, area, 24);
	else
		store_strip(shadow, area, 1);
}

void shadow_update(struct shadow *shadow, struct image *image, strip_fn *on_strip, void *context)
{
	struct rectangle areas[MAX_CHANGED_AREAS];

	if (image == shadow->image)
		return;
	for (int i = 0, count = image_changes(shadow->image, image, areas); i < count; i++) {
		struct strip strip = { flip(shadow, swap_axes(shadow, areas[i])), shadow->changes };

		for (int end = strip.area.y + strip.area.height; strip.area.y < end;
		     strip.area.y += STRIP_ROWS) {
			strip.area.height = min_int(STRIP_ROWS, end - strip.area.y);
			update_strip(shadow, image, strip.area);
			if (on_strip)
				on_strip(context, &strip);
		}
	}
	image_unref(shadow->image);
	shadow->image = image_ref(image);
}
