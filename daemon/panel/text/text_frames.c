/* Driver=text: each picture as rows of text in a box, in the form in which LCDd prints them. */
#include "panel/controller.h"
#include "render/text.h"

#include <string.h>
#include <utf8proc.h>

#define ESCAPE 0x1b
#define MAX_ROW_BYTES (4 * MAX_COLUMNS + 3)

static uint8_t *put_rule(uint8_t *out, int columns)
{
	*out++ = '+';
	memset(out, '-', (size_t)columns);
	return mempcpy(out + columns, "+\n", 2);
}

static uint8_t *put_cell(uint8_t *out, uint32_t code)
{
	if (!is_byte_code(code))
		return out + utf8proc_encode_char((int32_t)code, out);
	*out = code == BYTE_CODE(ESCAPE) ? ' ' : (uint8_t)(code - BYTE_CODE(0));
	return out + 1;
}

static void paint(struct controller *controller, const struct picture *picture)
{
	const struct panel_spec *spec = controller->spec;
	uint8_t text[(MAX_ROWS + 2) * MAX_ROW_BYTES], *out = put_rule(text, spec->columns);

	for (int y = 0; y < spec->rows; y++) {
		*out++ = '|';
		for (int x = 0; x < spec->columns; x++)
			out = put_cell(out, (uint32_t)picture->tiles[y * spec->columns + x].rom);
		out = mempcpy(out, "|\n", 2);
	}
	out = put_rule(out, spec->columns);
	bus_write(controller->bus, text, (size_t)(out - text));
	controller->writes += (uint64_t)(out - text);
}

static void start(struct controller *controller, bool first)
{
}

static bool heal(struct controller *controller, int step)
{
	return false;
}

static uint32_t idle_levels(const struct panel_spec *spec)
{
	return 0;
}

const struct controller_ops text_ops = {
	.size = sizeof(struct controller),
	.idle_levels = idle_levels,
	.start = start,
	.paint = paint,
	.heal = heal,
};
