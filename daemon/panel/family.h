/*
 * Describes a family of controllers. This record is all that the rest of the daemon knows about a
 * family. Each family has a folder here, and a row in families.c. The records and everything that
 * they point to are static.
 */
#ifndef PANEL_FAMILY_H
#define PANEL_FAMILY_H

#include "panel/controller.h"
#include "panel/fit.h"
#include "preview/preview.h"
#include "util/config_key.h"

#define MAX_FAMILIES_WITH_KEYS 4

/* A default_response_ms: as long as the bus takes over a whole picture. */
#define RESPONSE_OF_THE_BUS (-1)

struct panel_family {
	const char *name;  /* in Controller=, in Driver= and in `status` */
	const char *title; /* in errors */
	bool graphic;	   /* any dot can be set */
	bool is_rgb565;	   /* its driver sends 16 bits of each colour */
	bool lacks_glyphs; /* it has only the characters of its own font, and perhaps bars */

	/* The defaults for a section that names no module. The size is as in Size=. */
	int default_width, default_height, default_response_ms;
	const char *default_connection; /* as in ConnectionType=, or NULL if that must be given */
	int default_refresh_seconds;	/* 0 for the usual */
	struct appearance default_appearance;

	bool is_oled;	   /* it takes the keys for OLED glass */
	int rotation_step; /* Rotate may be any multiple of this; 0 if it cannot be turned */
	int i2c_address;   /* for BUS_BYTES: the usual one; the next is possible too */
	int default_spi_khz, max_spi_khz; /* for a family that works on SPI */
	enum bus_kind bus;
	bool works_on_expander;
	const char *signal_names[SIGNAL_COUNT]; /* where they are not the usual ones */

	/*
	 * Returns the signals to drive: all that the controller needs, and those optional ones that
	 * are in `given`, the set of pins that the config names. Only for BUS_LEVELS.
	 */
	uint32_t (*choose_signals)(const struct panel_spec *spec, uint32_t given);

	/*
	 * Its own config keys, whose offsets are within its struct family_settings. Every display
	 * section accepts them, so no other key may have the same name. Other families' displays
	 * warn of them.
	 */
	const struct config_key *keys;
	int key_count;

	/*
	 * Completes spec from its settings and from the size, which is as in Size=. On failure it
	 * returns the key to blame, and sets failure. Otherwise it returns NULL. If the
	 * family's bus reports a geometry, this runs again for that.
	 */
	const char *(*resolve)(struct panel_spec *spec, int width, int height,
			       struct failure *failure);

	/* Turns a frame's cells into tiles that the controller can show at the same time. */
	void (*fit)(struct fit *fit, const struct panel_spec *spec, const struct frame *frame,
		    struct tile *tiles);

	const struct controller_ops *ops;

	/*
	 * The family that replaces this one under Driver=text. If it is NULL, this family is
	 * simulated instead.
	 */
	const struct panel_family *as_text;
};

/* Returns NULL past the last family. The first is the default. */
const struct panel_family *panel_family_at(int index);

/* The inverse of panel_family_at(). The family must be one that it returns. */
int panel_family_index(const struct panel_family *family);

/* Which of the families that have keys it is, or -1 if it has none. */
int panel_family_settings_index(const struct panel_family *family);

/* Lists the values of Controller=: each family's name with its index. False past the last. */
bool panel_family_word_at(int index, struct word *word);

/*
 * For the `resolve` of a family that uses Brightness and OffBrightness: gives them these defaults,
 * and checks them.
 * Returns as `resolve` does.
 */
const char *panel_resolve_brightness(struct panel_spec *spec, int on, int off,
				     struct failure *failure);

/* The family that `--sim WxH` means. */
const struct panel_family *panel_family_for_size(int width, int height);

/* A signal's name in the config keys, such as "RS" or "D4". The string is static. */
const char *panel_signal_name(const struct panel_family *family, int signal);

#endif
