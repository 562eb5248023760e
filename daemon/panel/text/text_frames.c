#include "panel/text/text_frames.h"

#include "panel/hd44780/hd44780.h"
#include "render/text.h"

#include <string.h>
#include <utf8proc.h>

#define ESCAPE 0x1b
#define MAX_ROW_BYTES (4 * MAX_COLUMNS + 3)

static struct tile text_tile(const struct frame *frame, const struct cell *cell)
{
	uint32_t code = cell->code;

	if (cell->byte)
		code = BYTE_CODE(cell->byte);
	else if (cell->plain)
		code = (uint32_t)cell->plain;
	else if (cell->drawn)
		code = '#';
	return (struct tile){ frame_cell_dots(frame, cell), (int)code,
			      is_byte_code(code) ? cell->code : code };
}

static void fit_as_text(struct fit *fit, const struct panel_spec *spec, const struct frame *frame,
			struct tile *tiles)
{
	for (int i = 0; i < spec->columns * spec->rows; i++)
		tiles[i] = text_tile(frame, &frame->cells[i]);
}

static uint8_t *put_border(uint8_t *out, int columns)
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
	uint8_t text[(MAX_ROWS + 2) * MAX_ROW_BYTES], *out = put_border(text, spec->columns);

	for (int y = 0; y < spec->rows; y++) {
		*out++ = '|';
		for (int x = 0; x < spec->columns; x++)
			out = put_cell(out, (uint32_t)picture->tiles[y * spec->columns + x].rom);
		out = mempcpy(out, "|\n", 2);
	}
	out = put_border(out, spec->columns);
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

static const struct controller_ops text_ops = {
	.size = sizeof(struct controller),
	.start = start,
	.paint = paint,
	.heal = heal,
};

const struct panel_family text_family = {
	.name = HD44780_NAME,
	.lacks_glyphs = true,
	.bus = BUS_TEXT,
	.fit = fit_as_text,
	.ops = &text_ops,
};
