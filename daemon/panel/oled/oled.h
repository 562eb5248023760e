/*
 * Monochrome OLED controllers, whose RAM is pages of eight rows of dots. They share one
 * driver, and each family's file has only what differs.
 */
#ifndef PANEL_OLED_OLED_H
#define PANEL_OLED_OLED_H

#include "panel/family.h"

#define OLED_MAX_RAM_COLUMNS 132
#define OLED_PAGES 8

/* A size of glass, and how it is wired to its controller. */
struct oled_glass {
	int width, height;
	int com_pins;				    /* the argument of command DA */
	int first_column, first_column_upside_down; /* of the RAM */
	int row_offset;				    /* the argument of command D3 */
	bool internal_reference;		    /* it needs command AD 30 */
};

struct oled_chip {
	int ram_columns;
	bool can_be_locked; /* by command FD, after which it ignores all others */
	uint8_t setup[32];  /* its own commands, among them those for its supply and drive levels */
	int setup_size;

	/* Glass that only this chip has, or that it has wired otherwise. Its width is 0 if none. */
	struct oled_glass own_glass;
	bool has_only_own_glass;
};

#define OLED_SETUP(...) \
	.setup = { __VA_ARGS__ }, .setup_size = (int)sizeof((const uint8_t[]){ __VA_ARGS__ })

/* What `resolve` leaves in the spec's settings, for the driver. */
struct oled_settings {
	struct oled_chip chip;
	struct oled_glass glass;
};

_Static_assert(sizeof(struct oled_settings) <= sizeof(struct family_settings), "they must fit");

/* The result points into spec. */
static inline const struct oled_settings *oled_settings(const struct panel_spec *spec)
{
	return (const void *)&spec->settings;
}

/* A family's `resolve`, for this chip. */
const char *oled_resolve(const struct oled_chip *chip, struct panel_spec *spec, int width,
			 int height, struct failure *failure);

extern const struct controller_ops oled_ops;

/*
 * The members that every family's record here has in common. Healing sends every dot, which takes
 * a tenth of a second of a bus that is often shared, so it is done half as often as on an LCD.
 */
#define OLED_FAMILY(usual_height) \
	.graphic = true, .default_width = 128, .default_height = (usual_height), \
	.default_response_ms = RESPONSE_OF_THE_BUS, .default_refresh_seconds = 20, \
	.default_appearance = { "oled", 15, 15, 17, 17, 0, 0, COLOURS_WHITE_OLED }, \
	.is_oled = true, .rotation_step = 180, .i2c_address = 0x3c, .default_connection = "i2c", \
	.default_spi_khz = 8000, .max_spi_khz = 10000, .signal_names = { [SIGNAL_RS] = "DC" }, \
	.bus = BUS_BYTES, .fit = fit_as_dots, .ops = &oled_ops

extern const struct panel_family ssd1306_family, ssd1309_family, sh1106_family, ssd1305_family;

#endif
