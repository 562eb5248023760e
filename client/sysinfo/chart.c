#include "client/sysinfo/chart.h"

#include "proto/bounds.h"
#include "proto/hex.h"

#include <assert.h>
#include <math.h>
#include <sys/param.h>

#define MAX_WIDTH MAX_HISTORY
#define MAX_HEIGHT (8 * CELL_HEIGHT)
#define MAX_BYTES (MAX_WIDTH / 8 * MAX_HEIGHT)
#define SCALE_DOT_SPACING 4

struct picture {
	struct chart_area area;
	uint8_t bytes[MAX_BYTES];
};

static void fill(struct picture *picture, int x, int y, int width, int height)
{
	size_t row_bytes = hex_row_bytes(picture->area.width);

	assert(picture->area.width <= MAX_WIDTH && picture->area.height <= MAX_HEIGHT);
	for (int row = y; row < y + height; row++)
		for (int column = x; column < x + width; column++)
			picture->bytes[row_bytes * (size_t)row + (size_t)column / 8] |=
				0x80 >> column % 8;
}

static void add_picture(struct page_widgets *list, const struct picture *picture)
{
	struct chart_area area = picture->area;
	char hex[2 * MAX_BYTES + 1];

	hex_encode(picture->bytes, hex_row_bytes(area.width) * (size_t)area.height, hex);
	page_widgets_add(list, "bitmap", hex, "%d %d %d %d", area.x, area.y, area.width,
			 area.height);
}

int chart_bar_length(const struct field *field, int dots)
{
	/* This rounds as the text does, so that the bar moves only when the number changes. */
	return isnan(field->level) ? 0 : ((int)(field->level + 0.5) * dots + 50) / 100;
}

void chart_add_bar(struct page_widgets *list, const struct field *field, struct chart_area area)
{
	struct picture picture = { area };

	fill(&picture, 0, 0, area.width, 1);
	fill(&picture, 0, area.height - 1, area.width, 1);
	fill(&picture, area.width - 1, 0, 1, area.height);
	fill(&picture, 0, 0, MAX(1, chart_bar_length(field, area.width)), area.height);
	add_picture(list, &picture);
}

void chart_add_graph(struct page_widgets *list, const struct field *field, struct chart_area area)
{
	struct picture picture = { area };
	int count = MIN(field->history_count, area.width);
	const float *levels = field->history + field->history_count - count;
	float bottom = field->type->bottom, top = field->type->top;

	for (int i = 0; i < count && field->type->top_grows; i++)
		if (levels[i] > top)
			top = levels[i];
	for (int i = 0; i < count; i++) {
		if (isnan(levels[i]))
			continue;
		float fraction = MAX(0, MIN(1, (levels[i] - bottom) / (top - bottom)));
		int height = 1 + (int)(fraction * (float)(area.height - 1) + 0.5F);

		fill(&picture, area.width - count + i, area.height - height, 1, height);
	}
	fill(&picture, 0, area.height - 1, area.width, 1);
	/* A dotted line marks the top of the scale. */
	for (int x = 0; x < area.width && area.height > CELL_HEIGHT; x += SCALE_DOT_SPACING)
		fill(&picture, x, 0, 1, 1);
	add_picture(list, &picture);
}
