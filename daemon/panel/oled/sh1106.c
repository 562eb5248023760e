/* The SH1106, which has only page addressing, and two columns of RAM on each side of the glass. */
#include "panel/oled/oled.h"

static const char *resolve(struct panel_spec *spec, int width, int height, struct problem *problem)
{
	/* The clock, and the DC-DC converter on. */
	static const struct oled_chip chip = { .ram_columns = 132,
					       .setup = { 0xd5, 0x80, 0xad, 0x8b },
					       .setup_size = 4 };

	return oled_resolve(&chip, spec, width, height, problem);
}

const struct panel_family sh1106_family = { OLED_FAMILY, .name = "sh1106", .title = "SH1106",
					    .resolve = resolve };
