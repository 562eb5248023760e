/* The SH1106, which has only page addressing, and two columns of RAM on each side of the glass. */
#include "panel/oled/oled.h"

static const char *resolve(struct panel_spec *spec, int width, int height, struct failure *failure)
{
	/*
	 * The clock, the DC-DC converter on, the precharge time and the deselect level. Glass of 32
	 * rows is wired to the middle ones.
	 */
	static const struct oled_chip chip = {
		.ram_columns = 132,
		OLED_SETUP(0xd5, 0x80, 0xad, 0x8b, 0xd9, 0xf1, 0xdb, 0x40),
		.own_glass = { 128, 32, 0x12, 2, 2, .row_offset = 16 },
	};

	return oled_resolve(&chip, spec, width, height, failure);
}

const struct panel_family sh1106_family = { OLED_FAMILY(64), .name = "sh1106", .title = "SH1106",
					    .resolve = resolve };
