/* The SSD1305, as on Adafruit's 2.23-inch Bonnet. */
#include "panel/oled/oled.h"

static const char *resolve(struct panel_spec *spec, int width, int height, struct failure *failure)
{
	/*
	 * Stop scrolling, all columns and pages, page addressing, the clock, the external supply,
	 * monochrome at low power, the pulse widths, the precharge time and the deselect level.
	 */
	static const struct oled_chip chip = {
		.ram_columns = 132,
		OLED_SETUP(0x2e, 0x21, 0, 131, 0x22, 0, 7, 0x20, 0x02, 0xd5, 0x80, 0xad, 0x8e, 0xd8,
			   0x05, 0x91, 0x3f, 0x3f, 0x3f, 0x3f, 0xd9, 0xd2, 0xdb, 0x34),
		.own_glass = { 128, 32, 0x12, 4, 0 },
		.has_only_own_glass = true,
	};

	return oled_resolve(&chip, spec, width, height, failure);
}

const struct panel_family ssd1305_family = { OLED_FAMILY(32), .name = "ssd1305", .title = "SSD1305",
					     .resolve = resolve };
