/* A row in a table of config keys. It is this low so that each controller family can list its own.
 */
#ifndef UTIL_CONFIG_KEY_H
#define UTIL_CONFIG_KEY_H

#include "util/base.h"

#define SETTING_TEXT 201 /* the longest value, and its NUL */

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

/* The value of a word that LCDd has and we do not support. */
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
	const char *default_text;
	unsigned flags;
	int min, max;
	const struct word *words; /* for a boolean, those beyond yes and no */
	/* In place of words, for those that come from another table. False past the last. */
	bool (*word_at)(int index, struct word *word);
};

#endif
