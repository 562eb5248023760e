/* The one table of config keys. */
#ifndef CONFIG_KEY_TABLE_H
#define CONFIG_KEY_TABLE_H

#include "util/base.h"

enum section_kind {
	IN_SERVER = 1,
	IN_MENU = 2,
	IN_PANEL = 4,
	IN_TERMINAL = 8, /* [text] and [curses] */
	IN_GPIO_KEYS = 16,
	IN_EVDEV = 32,
};

enum key_kind {
	KIND_IGNORED, /* LCDd's, with no meaning here */
	KIND_TEXT,
	KIND_NUMBER,
	KIND_TICKS, /* written in seconds */
	KIND_BOOLEAN,
	KIND_WORD,
	KIND_PIN,
	KIND_TEXTS, /* these last three repeat */
	KIND_NETWORKS,
	KIND_BINDINGS,
};

enum key_flag {
	KEY_LIVE = 1, /* a reload applies it */
	KEY_MAY_BE_EMPTY = 2,
	KEY_CLAMPED = 4,   /* LCDd takes any number, so one out of range is only a warning */
	KEY_RANGES = 8,	   /* networks may have a prefix length */
	KEY_MISSPELT = 16, /* a common mistake for the key that has "pin_" in front */
	KEY_OCTAL = 32,	   /* one of LCDd's, which reads a leading zero as octal */
};

#define MAX_TABLE_KEYS 256
#define WORD_REFUSED (-2)

struct word {
	const char *name;
	int value;
};

struct config_key {
	const char *name; /* a final * stands for anything */
	unsigned sections;
	enum key_kind kind;
	size_t offset; /* in the section's struct */
	const char *preset;
	unsigned flags;
	int min, max;
	const struct word *words; /* for a boolean, those beyond yes and no */
};

/* NULL past the last. */
const struct config_key *key_at(int index);
const struct config_key *key_find(unsigned section, const char *name);

/* The section's key that this is most likely a misspelling of, or NULL. */
const struct config_key *key_nearest(unsigned section, const char *name);

#endif
