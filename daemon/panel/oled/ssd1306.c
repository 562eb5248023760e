/* The SSD1306, and the SSD1315 which is driven in the same way. */
#include "panel/oled/oled.h"

static const char *resolve(struct panel_spec *spec, int width, int height, struct problem *problem)
{
	/*
	 * Stop scrolling, all columns and pages, page addressing, the clock, and the charge pump
	 * on.
	 */
	static const struct oled_chip chip = { .ram_columns = 128,
					       .has_reference_switch = true,
					       .setup = { 0x2e, 0x21, 0, 127, 0x22, 0, 7, 0x20,
							  0x02, 0xd5, 0x80, 0x8d, 0x14 },
					       .setup_size = 13 };

	return oled_resolve(&chip, spec, width, height, problem);
}

const struct panel_family ssd1306_family = { OLED_FAMILY, .name = "ssd1306", .title = "SSD1306",
					     .resolve = resolve };
