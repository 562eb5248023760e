#include "panel/modules.h"

#include "panel/hd44780/hd44780.h"
#include "panel/t6963/t6963.h"
#include "panel/tft/tft.h"

#define CE0 "/dev/spidev0.0"
#define CE1 "/dev/spidev0.1"

/* A row for a TFT, with the members of its struct hat. */
#define HAT(name, family, width, height, ...) \
	{ \
		&(family), width, height, TFT_APPEARANCE(name), &(const struct hat) \
		{ \
			__VA_ARGS__ \
		} \
	}

/*
 * The proportions are from the modules' drawings. The LCM4004A's drawing gives none, so its row has
 * those of a common 40x4 module. The HATs' values are from their makers' drivers, with no clock
 * above the chip's rating.
 */
static const struct known_module modules[] = {
	{ &hd44780_family,
	  20,
	  4,
	  { "ASI-E-204CS", 92, 110, 98, 116, 110, 47, COLOURS_YELLOW_GREEN } },
	{ &hd44780_family,
	  20,
	  2,
	  { "ASI-202DS", 112, 112, 122, 122, 110, 122, COLOURS_YELLOW_GREEN } },
	{ &hd44780_family, 8, 2, { "ASI-E-82AS", 56, 66, 60, 70, 55, 34, COLOURS_REFLECTIVE } },
	{ &hd44780_family, 40, 4, { "LCM4004A", 50, 55, 57, 62, 68, 53, COLOURS_YELLOW_GREEN } },
	{ &t6963_family, 240, 128, { "ASI-B-24012BS", 43, 43, 45, 45, 0, 0, COLOURS_WHITE_EL } },
	HAT("pirate-audio", st7789_family, 240, 240, CE1, "9", NULL, "13", 60000, .inverts = true),
	HAT("display-hat-mini", st7789_family, 240, 320, CE1, "9", NULL, "13", 60000,
	    .rotation = 270, .inverts = true),
	HAT("mini-pitft-1.14", st7789_family, 135, 240, CE0, "25", NULL, "22", 40000,
	    .column_offset = 52, .row_offset = 40, .rotation = 90, .inverts = true),
	HAT("mini-pitft-1.3", st7789_family, 240, 240, CE0, "25", NULL, "22", 40000,
	    .inverts = true),
	HAT("waveshare-1.3-lcd", st7789_family, 240, 240, CE0, "25", "27", "24", 40000,
	    .rotation = 90, .inverts = true),
	HAT("waveshare-1.44-lcd", st7735_family, 128, 128, CE0, "25", "27", "24", 9000,
	    .column_offset = 2, .row_offset = 1, .rotation = 90, .is_bgr = true),
};

const struct known_module *known_module_at(int index)
{
	return index < COUNT(modules) ? &modules[index] : NULL;
}
