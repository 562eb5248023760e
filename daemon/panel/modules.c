#include "panel/modules.h"

#include "panel/hd44780/hd44780.h"
#include "panel/t6963/t6963.h"

/*
 * The proportions are from the modules' drawings. The LCM4004A's drawing gives none, so its row has
 * those of a common 40x4 module.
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
};

const struct known_module *known_module_at(int index)
{
	return index < COUNT(modules) ? &modules[index] : NULL;
}
