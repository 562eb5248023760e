/* Colour TFT controllers on SPI. They share their commands, and so one driver. */
#ifndef PANEL_TFT_TFT_H
#define PANEL_TFT_TFT_H

#include "panel/family.h"

struct tft_chip {
	int ram_columns, ram_rows;
	nanos wake_time;	  /* from Sleep Out to the next command */
	bool is_mirrored, is_bgr; /* as most glass for it is */
};

/* What `resolve` leaves in the spec's settings, for the driver. The result points into spec. */
static inline const struct tft_chip *tft_chip(const struct panel_spec *spec)
{
	return (const void *)&spec->settings;
}

extern const struct panel_family st7789_family, st7735_family, ili9341_family;
extern const struct controller_ops tft_ops;

#endif
