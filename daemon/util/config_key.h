/*
 * Describes one row in a table of config keys. It is in util/, and not in config/, so that each
 * controller family can list its own keys.
 */
#ifndef UTIL_CONFIG_KEY_H
#define UTIL_CONFIG_KEY_H

#include "util/base.h"

#define SETTING_TEXT_SIZE 201 /* bytes for the longest value and its NUL */

#define MAX_SETTING_LIST 16

/* The values of a key that may be repeated. */
struct text_list {
	int count;
	char item[MAX_SETTING_LIST][SETTING_TEXT_SIZE];
};

/* The value of a number, boolean or word that was left out and has no default. */
#define NOT_SET (-1)

static inline void set_if_unset(int *setting, int value)
{
	if (*setting == NOT_SET)
		*setting = value;
}

/* The kinds of section. They are bits, because a key can be valid in several kinds. */
enum section_kind {
	IN_SERVER = 1,
	IN_MENU = 2,
	IN_PANEL = 4,
	IN_TERMINAL = 8, /* [text] and [curses] */
	IN_GPIO_KEYS = 16,
	IN_EVDEV = 32,
};

enum key_kind {
	KIND_IGNORED, /* one of LCDd's keys that has no meaning here */
	KIND_TEXT,
	KIND_NUMBER,
	KIND_TICKS, /* written in seconds, and stored in eighths of a second */
	KIND_BOOLEAN,
	KIND_WORD, /* one of a list of words, stored as that word's value */
	KIND_PIN,
	KIND_COLOUR, /* written as RRGGBB */
	KIND_HOURS,  /* a struct daily_hours */
	KIND_MARGIN, /* a struct margin */
	KIND_TEXTS,  /* this kind and those after it are lists: the key may be repeated */
	KIND_NETWORKS,
	KIND_BINDINGS,
};

enum key_flag {
	KEY_LIVE = 1,	      /* a reload applies a new value, with no restart */
	KEY_MAY_BE_EMPTY = 2, /* for most other keys, a line with no value counts as left out */
	KEY_CLAMPED = 4, /* LCDd takes any number, so one out of range is clamped with a warning */
	KEY_RANGES = 8,	 /* networks may have a prefix length */
	KEY_MISSPELT = 16, /* a common mistake: the name of a pin_ key without "pin_" */
	KEY_OCTAL = 32,	   /* a leading zero means octal, as it does for this key in LCDd */
	/*
	 * Most panels ignore the key, so a bad number is stored as INT_MAX, for the others to
	 * refuse.
	 */
	KEY_CHECKED_LATER = 64,
	/* It decides who gets in, or with what rights. Its default must never apply by mistake. */
	KEY_ACCESS = 128,
	KEY_NEEDS_VALUE = 256, /* an empty value is an error, as for KEY_ACCESS */
	/*
	 * It says which panel this is, or how it is wired, so it is never taken over for another.
	 */
	KEY_HARDWARE = 512,
};

/*
 * What a display must have for a key to take effect. Its family and its transport set the features
 * that only they know of in its spec, and config/unused_keys.c works out the others.
 */
enum feature {
	FEATURE_ALWAYS,
	FEATURE_GPIO_CHIP,
	FEATURE_GPIO_LINE,    /* the key's own signal must be wired, too */
	FEATURE_EXPANDER_BIT, /* likewise */
	FEATURE_DEVICE,
	FEATURE_I2C_ADDRESS,
	FEATURE_I2C_CLOCK,
	FEATURE_BACKPACK,
	FEATURE_SPI_CLOCK,
	FEATURE_REMOTE,
	FEATURE_BUTTONS,
	FEATURE_BUTTON_NAMES,
	FEATURE_WAITS,
	FEATURE_HEALING,
	FEATURE_LIGHT_CHOICE, /* it can do what Backlight= asks */
	FEATURE_LIGHT_POLARITY,
	FEATURE_SWITCHED_LIGHT,
	FEATURE_BRIGHTNESS,
	FEATURE_DIMMING,
	FEATURE_ROTATION,
	FEATURE_OLED_GLASS,
	FEATURE_RAM_OFFSETS,
	FEATURE_PIXELS,
	FEATURE_GLYPH_SLOTS,
	FEATURE_FONTS,
	FEATURE_BUSY_FLAG,
	FEATURE_EXTENDED_MODE,
	FEATURE_FONT_BANKS,
	FEATURE_COUNT,
};

/* A set of features is a uint32_t with a bit for each. */
#define FEATURE(name) (1U << FEATURE_##name)
_Static_assert(FEATURE_COUNT <= 32, "each feature has a bit");

/* The value of a word that LCDd has and we do not support. */
#define WORD_UNSUPPORTED (-2)

struct word {
	const char *name;
	int value;
};

/* The members are narrow, because the tables hold pointers and so take private memory. */
struct config_key {
	const char *name;	/* a final * matches any ending */
	unsigned sections : 16; /* a set of enum section_kind */
	enum key_kind kind : 16;
	uint32_t offset;	  /* of the field in the section's struct */
	const char *default_text; /* the default as it would be written in the file, or NULL */
	uint16_t flags;		  /* a set of enum key_flag */
	int16_t min;
	int max;

	/*
	 * The words that the key accepts, ending with a NULL name. For a boolean or a number,
	 * these are in addition to the usual forms.
	 */
	const struct word *words;

	/*
	 * Replaces words when they come from another table. Returns false if index is past the last
	 * word.
	 */
	bool (*word_at)(int index, struct word *word);

	enum feature needs; /* for a display's key; on a display without it, the key is warned of */
};

#endif
