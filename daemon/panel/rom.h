/* The character ROMs that HD44780s and their clones come with. */
#ifndef PANEL_ROM_H
#define PANEL_ROM_H

#include "util/config_key.h"

enum rom { ROM_A00, ROM_A02, ROM_0B, ROM_KS0073, ROM_NONE };

/* The values of CharMap=. The list ends with a NULL name. */
extern const struct word rom_names[];
#define ROM_DEFAULT_NAME "hd44780_default"

/* The ROM's code for a character or for one that looks the same, or -1. Never a glyph slot's code.
 */
int rom_find(enum rom rom, uint32_t code);

/*
 * The code that LCDd sends for a byte that clients use to pick a ROM character: 0x10 to 0x1F, 0x7F
 * to 0x9F, and 0xFF. For any other byte, which is a Latin-1 character, -1.
 */
int rom_code_of_byte(enum rom rom, int byte);

/* The character at a code, or 0 if it is blank or unknown. */
uint32_t rom_character(enum rom rom, int index);

#endif
