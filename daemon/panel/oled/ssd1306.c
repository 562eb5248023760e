/* The SSD1306, and the SSD1315 which is driven in the same way. */
#include "panel/oled/oled.h"

static const char *resolve(struct panel_spec *spec, int width, int height, struct failure *failure)
{
	/*
	 * Stop scrolling, no fading, no zoom, all columns and pages, page addressing, the clock,
	 * the charge pump on, the precharge time and the deselect level. Older chips lack 23, D6
	 * and FD, and take their arguments for column addresses, which does no harm.
	 */
	static const struct oled_chip chip = {
		.ram_columns = 128,
		.can_be_locked = true,
		OLED_SETUP(0x2e, 0x23, 0, 0xd6, 0, 0x21, 0, 127, 0x22, 0, 7, 0x20, 0x02, 0xd5, 0x80,
			   0x8d, 0x14, 0xd9, 0xf1, 0xdb, 0x40),
		.own_glass = { 72, 40, 0x12, 28, 28, .internal_reference = true },
	};

	return oled_resolve(&chip, spec, width, height, failure);
}

const struct panel_family ssd1306_family = { OLED_FAMILY(64), .name = "ssd1306", .title = "SSD1306",
					     .resolve = resolve };
