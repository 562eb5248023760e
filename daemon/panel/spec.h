/* The description of a panel, and the picture that it is to show. */
#ifndef PANEL_SPEC_H
#define PANEL_SPEC_H

#include "bus/wiring.h"
#include "panel/pixels/pixel_settings.h"
#include "raster/glass.h"
#include "raster/image.h"
#include "render/dots.h"

#define MAX_BRIGHTNESS 1000

struct panel_family;

/* Room for a struct that only the family knows, and that its config keys are read into. */
struct family_settings {
	_Alignas(8) unsigned char bytes[256];
};

/*
 * This is worked out from the config. It changes only while its display has no writer thread, so
 * any thread may read it.
 */
struct panel_spec {
	const struct panel_family *family;
	struct geometry geometry; /* what `resolve` was given */
	bool size_is_given;	  /* by the config, so a device of another size is refused */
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
	struct pixel_settings pixel_settings;
	int own_light; /* the controller can dim or darken the panel, with no backlight pin */

	uint32_t features;	   /* a set of enum feature, from the family and the transport */
	struct pixel_glass pixels; /* a family that fills this in gets an image in each picture */
	bool has_colours;
	bool wears_out; /* a still picture burns in */
	int gap_row;	/* two-colour glass has a gap below this row of cells; otherwise 0 */
	int spare_dots; /* columns of the glass beyond the last whole cell */
};

/*
 * Works the spec out again, for the geometry that its device has reported. Returns 0, or -1 with
 * failure set, and then the spec is not usable.
 */
int panel_spec_resize(struct panel_spec *spec, struct geometry geometry, struct failure *failure);

/* One cell: a character of the controller's ROM, or dots to be loaded into its RAM. */
struct tile {
	dots picture;  /* for a ROM character, the closest picture in our font */
	int rom;       /* its code, or TILE_DRAWN; a family without a ROM has its own use for it */
	uint32_t code; /* the character that a person reads there, for reports */
};

#define TILE_DRAWN (-1)

/* The tiles go row by row. They need no more glyphs than the controller can show at once. */
struct picture {
	bool backlight;
	bool asleep;		  /* the light is off for its owner, and not just for a client */
	bool outline;		  /* for the test pattern: light the outermost dots of an OLED */
	bool is_typeset;	  /* in real type, so the tiles' characters are only a caption */
	int shift;		  /* dots to the right, up to the spec's spare_dots */
	uint32_t lit, unlit, ink; /* as in struct appearance, if the family has colours */
	struct image
		*image; /* a reference, if the spec has pixels; the tiles are then for reports */
	struct tile tiles[MAX_CELLS];
};

/*
 * Copies only the cells that the panel has, and takes a reference to the image. `to` is zeroed or
 * holds a picture, whose image is released.
 */
void picture_copy(struct picture *to, const struct picture *from, const struct panel_spec *spec);
bool picture_equal(const struct picture *a, const struct picture *b, const struct panel_spec *spec);

#endif
