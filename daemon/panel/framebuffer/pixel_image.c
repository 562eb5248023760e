#include "panel/framebuffer/pixel_image.h"

#include <stdlib.h>
#include <string.h>

/* Each write is a system call, so a gap of up to this many bytes between changes is written too. */
#define MAX_GAP 16

/* Bytes of the image. `end` is the one after the last. */
struct byte_range {
	size_t first, end;
};

void pixel_image_clear(struct pixel_image *image)
{
	free(image->wanted);
	free(image->sent);
	*image = (struct pixel_image){ 0 };
}

void pixel_image_init(struct pixel_image *image, const struct pixel_format *format, int rotation)
{
	size_t row_bytes = pixel_row_bytes(format), size = row_bytes * (size_t)format->height;
	int32_t right = format->depth, down = 8 * (int32_t)row_bytes;
	int32_t last_x = (format->width - 1) * right, last_y = (format->height - 1) * down;
	const int32_t turns[][3] = { { 0, right, down },
				     { last_x, down, -right },
				     { last_x + last_y, -right, -down },
				     { last_y, -down, right } };
	const int32_t *turn = turns[rotation / 90];

	pixel_image_clear(image);
	*image = (struct pixel_image){ .format = *format,
				       .width = rotation % 180 ? format->height : format->width,
				       .height = rotation % 180 ? format->width : format->height,
				       .row_bytes = row_bytes,
				       .wanted = alloc_zeroed(size),
				       .sent = alloc_zeroed(size),
				       .origin = turn[0],
				       .step_x = turn[1],
				       .step_y = turn[2] };
}

static uint32_t encode_channel(struct channel channel, uint32_t level)
{
	return (level * ((1U << channel.length) - 1) + 127) / 255 << channel.offset;
}

uint32_t pixel_image_encode(const struct pixel_image *image, uint32_t colour)
{
	const struct pixel_format *format = &image->format;
	uint32_t red = colour >> 16, green = colour >> 8 & 0xff, blue = colour & 0xff;

	if (format->depth == 1)
		return (red > 127 || green > 127 || blue > 127) != format->one_is_black;
	return encode_channel(format->red, red) | encode_channel(format->green, green) |
	       encode_channel(format->blue, blue) | encode_channel(format->alpha, 255);
}

static inline void store(uint8_t *bytes, int32_t bit, int depth, uint32_t value)
{
	const bool is_big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
	uint8_t *at = bytes + (bit >> 3);

	if (depth == 16)
		memcpy(at, &(uint16_t){ (uint16_t)value }, 2);
	else if (depth == 32)
		memcpy(at, &value, 4);
	else if (depth == 24)
		memcpy(at, (uint8_t *)&value + is_big_endian, 3);
	else
		*at = (uint8_t)((*at & ~(1U << (bit & 7))) | value << (bit & 7));
}

void pixel_image_put(struct pixel_image *image, int x, int y, const uint32_t *colours, int count)
{
	int32_t step = image->step_x, bit = image->origin + x * step + y * image->step_y;
	int depth = image->format.depth;
	uint8_t *bytes = image->wanted;

	for (int i = 0; i < count; i++, bit += step)
		store(bytes, bit, depth, pixel_image_encode(image, colours[i]));
}

bool pixel_image_read_back(struct pixel_image *image, struct bus *bus, int first, int count)
{
	bool differs = false;

	for (int y = first; y < min_int(first + count, image->format.height); y++) {
		size_t start = (size_t)y * image->row_bytes;

		bus_read_row(bus, y, image->sent + start);
		differs |=
			memcmp(image->sent + start, image->wanted + start, image->row_bytes) != 0;
	}
	return differs;
}

void pixel_image_forget_sent(struct pixel_image *image)
{
	for (size_t i = 0; i < image->row_bytes * (size_t)image->format.height; i++)
		image->sent[i] = (uint8_t)~image->wanted[i];
}

/* Returns the first byte from `at` on that the device lacks, or `size`. */
static size_t next_difference(const struct pixel_image *image, size_t at, size_t size)
{
	const size_t block = 256;

	while (at + block <= size && !memcmp(image->wanted + at, image->sent + at, block))
		at += block;
	while (at < size && image->wanted[at] == image->sent[at])
		at++;
	return at;
}

/* Returns the whole pixels to write for the difference at `first`, and those close behind it. */
static struct byte_range range_from(const struct pixel_image *image, size_t first, size_t size)
{
	size_t unit = (size_t)max_int(1, image->format.depth / 8), row = image->row_bytes;
	size_t last = first;

	for (size_t at = first; at < size && at <= last + MAX_GAP; at++)
		if (image->wanted[at] != image->sent[at])
			last = at;
	struct byte_range range = { first - first % unit, last - last % unit + unit };

	/*
	 * Linux's DRM helper (seen in 6.1) does not pass a write on to the panel if it lies within
	 * one row and reaches that row's end. So such a write takes in a pixel of a neighbouring
	 * row.
	 */
	if (range.end % row == 0 && range.end - range.first <= row) {
		if (range.end < size)
			range.end += unit;
		else
			range.first = size - row - unit;
	}
	return range;
}

size_t pixel_image_send(struct pixel_image *image, struct bus *bus)
{
	size_t row = image->row_bytes, size = row * (size_t)image->format.height, total = 0;

	for (size_t at = 0; (at = next_difference(image, at, size)) < size;) {
		struct byte_range range = range_from(image, at, size);
		size_t count = range.end - range.first;

		bus_write_at(bus, (int)(range.first / row), range.first % row,
			     image->wanted + range.first, count);
		memcpy(image->sent + range.first, image->wanted + range.first, count);
		total += count;
		at = range.end;
	}
	return total;
}
