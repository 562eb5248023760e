/* The description of a panel, and the picture that it is to show. */
#ifndef PANEL_SPEC_H
#define PANEL_SPEC_H

#include "render/dots.h"
#include "util/base.h"

#define MAX_BRIGHTNESS 1000

struct panel_family;

/* Room for a struct that only the family knows, and that its config keys are read into. */
struct family_settings {
	_Alignas(8) unsigned char bytes[256];
};

/* This is worked out from the config and never changes afterwards, so any thread may read it. */
struct panel_spec {
	const struct panel_family *family;
	int columns, rows, cell_width;
	int chip_count; /* how many controllers share the glass */
	int busy_flag;	/* BusyFlag=: ask the controller when it is ready, instead of waiting */
	struct family_settings settings;

	/*
	 * Keys that several families use. Each is NOT_SET if it was left out, until `resolve` has
	 * run.
	 */
	int rotation; /* in degrees, clockwise */
	int column_offset, row_offset, com_pins, two_colour;
	int brightness, off_brightness; /* 0 to MAX_BRIGHTNESS, where the family uses them */
	int own_light; /* the controller can dim or darken the panel, with no backlight pin */

	bool wears_out; /* a still picture burns in */
	int gap_row;	/* two-colour glass has a gap below this row of cells; otherwise 0 */
	int spare_dots; /* columns of the glass beyond the last whole cell */
};

/* One cell: a character of the controller's ROM, or dots to be loaded into its RAM. */
struct tile {
	dots picture;  /* for a ROM character, the closest picture in our font */
	int rom;       /* its code, or TILE_DRAWN; for a text display, a character or BYTE_CODE() */
	uint32_t code; /* the character that a person reads there, for reports */
};

#define TILE_DRAWN (-1)

/* The tiles go row by row. They need no more glyphs than the controller can show at once. */
struct picture {
	bool backlight;
	bool asleep;  /* the light is off for its owner, and not just for a client */
	bool outline; /* for the test pattern: light the outermost dots of an OLED */
	int shift;    /* dots to the right, up to the spec's spare_dots */
	struct tile tiles[MAX_CELLS];
};

/* Copies only the cells that the panel has. */
void picture_copy(struct picture *to, const struct picture *from, const struct panel_spec *spec);
bool picture_equal(const struct picture *a, const struct picture *b, const struct panel_spec *spec);

#endif
