/* The SSD1309, which has an external supply in place of a charge pump. */
#include "panel/oled/oled.h"

static const char *resolve(struct panel_spec *spec, int width, int height, struct failure *failure)
{
	/*
	 * Stop scrolling, all columns and pages, page addressing, the clock, the precharge time and
	 * the deselect level.
	 */
	static const struct oled_chip chip = {
		.ram_columns = 128,
		.can_be_locked = true,
		OLED_SETUP(0x2e, 0x21, 0, 127, 0x22, 0, 7, 0x20, 0x02, 0xd5, 0xa0, 0xd9, 0xf1, 0xdb,
			   0x40),
	};

	return oled_resolve(&chip, spec, width, height, failure);
}

const struct panel_family ssd1309_family = { OLED_FAMILY(64), .name = "ssd1309", .title = "SSD1309",
					     .resolve = resolve };
