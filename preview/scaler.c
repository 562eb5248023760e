#include "preview/scaler.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#define CHANNELS 4

struct column {
	uint32_t in_row[CHANNELS]; /* the weighted sums of the source's latest row */
	uint64_t total[CHANNELS];  /* and of all rows since the last complete one */
};

/*
 * Along each axis, a source pixel counts as result.width (or height) units long, and a new pixel as
 * source.width units. Every overlap is then a whole number.
 */
struct scaler {
	struct extent source, result;
	scaled_row_fn *take_row;
	void *context;
	int y, units_missing; /* the next row of the result, and how much of its height is to come
			       */
	uint32_t *row;
	struct column columns[];
};

struct extent extent_fit(struct extent source, struct extent room)
{
	int64_t width = room.width, height = room.height;

	if (width * source.height > height * source.width)
		width = (height * source.width + source.height / 2) / source.height;
	else
		height = (width * source.height + source.width / 2) / source.width;
	return (struct extent){ (int)MAX(1, width), (int)MAX(1, height) };
}

struct extent extent_shrink(struct extent source, struct extent room)
{
	if (source.width <= room.width && source.height <= room.height)
		return source;
	return extent_fit(source, room);
}

struct scaler *scaler_new(struct extent source, struct extent result, scaled_row_fn *take_row,
			  void *context)
{
	struct scaler *scaler =
		calloc(1, sizeof(*scaler) + (size_t)result.width *
						    (sizeof(struct column) + sizeof(uint32_t)));

	assert(source.width <= (int)(UINT32_MAX / 255));
	if (scaler)
		*scaler = (struct scaler){ source,
					   result,
					   take_row,
					   context,
					   0,
					   source.height,
					   (uint32_t *)(scaler->columns + result.width) };
	return scaler;
}

static void sum_across(struct scaler *scaler, const uint32_t *pixel)
{
	int left_in_pixel = scaler->result.width;

	for (int x = 0; x < scaler->result.width; x++) {
		uint32_t sums[CHANNELS] = { 0 };

		for (int missing = scaler->source.width; missing;) {
			int units = MIN(missing, left_in_pixel);

			for (int i = 0; i < CHANNELS; i++)
				sums[i] += (*pixel >> 8 * i & 0xff) * (uint32_t)units;
			missing -= units;
			left_in_pixel -= units;
			if (!left_in_pixel) {
				left_in_pixel = scaler->result.width;
				pixel++;
			}
		}
		memcpy(scaler->columns[x].in_row, sums, sizeof(sums));
	}
}

static void finish_row(struct scaler *scaler)
{
	double per_unit = 1 / ((double)scaler->source.width * scaler->source.height);

	for (int x = 0; x < scaler->result.width; x++) {
		uint64_t *total = scaler->columns[x].total;

		scaler->row[x] = 0;
		for (int i = 0; i < CHANNELS; i++) {
			uint32_t twice_the_mean = (uint32_t)((double)(2 * total[i]) * per_unit);

			scaler->row[x] |= (twice_the_mean + 1) / 2 << 8 * i;
			total[i] = 0;
		}
	}
	scaler->units_missing = scaler->source.height;
	scaler->take_row(scaler->context, scaler->y++, scaler->row);
}

void scaler_add_row(struct scaler *scaler, const uint32_t *pixels)
{
	assert(scaler->y < scaler->result.height);
	sum_across(scaler, pixels);
	for (int left_in_row = scaler->result.height; left_in_row;) {
		int units = MIN(left_in_row, scaler->units_missing);

		for (int x = 0; x < scaler->result.width; x++)
			for (int i = 0; i < CHANNELS; i++)
				scaler->columns[x].total[i] +=
					(uint64_t)scaler->columns[x].in_row[i] * (uint32_t)units;
		left_in_row -= units;
		scaler->units_missing -= units;
		if (!scaler->units_missing)
			finish_row(scaler);
	}
}
