/* The HD44780 and its clones: character panels of up to 40x4, with one or two controllers. */
#ifndef PANEL_HD44780_HD44780_H
#define PANEL_HD44780_HD44780_H

#include "panel/family.h"

#define CELLS_PER_CHIP 80

struct hd44780_settings {
	char vspan[SETTING_TEXT_SIZE];
	int variant;	  /* an index into variants[] in hd44780_family.c */
	int extended;	  /* the KS0073's four-line mode */
	int line_address; /* the distance between rows in that mode */
	int linear_row;	  /* a 16x1 that is not wired as 8x2 */
	int font_bank;
	int refresh_modes; /* healing initialises the chip again, and does not just repaint */
	bool is_ws0010, is_pt6314; /* from the variant */
	int top_rows; /* derived: the first controller's rows; the rest are the second's */
};

_Static_assert(sizeof(struct hd44780_settings) <= sizeof(struct family_settings), "they must fit");

/* The result points into spec. */
static inline const struct hd44780_settings *hd44780_settings(const struct panel_spec *spec)
{
	return (const void *)&spec->settings;
}

extern const struct panel_family hd44780_family;

/* These implement hd44780_family. See struct panel_family and struct controller_ops. */
void hd44780_fit(struct fit *fit, const struct panel_spec *spec, const struct frame *frame,
		 struct tile *tiles);
extern const struct controller_ops hd44780_ops;

/* The family's name. Text displays share it, since they take the same sizes and keys. */
#define HD44780_NAME "hd44780"

#endif
