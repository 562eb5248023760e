/* The character ROMs that HD44780s and their clones come with. */
#ifndef PANEL_ROM_H
#define PANEL_ROM_H

#include "util/config_key.h"

enum rom { ROM_A00, ROM_A02, ROM_0B, ROM_KS0073, ROM_NONE };

/* The values of CharMap=. The list ends with a NULL name. */
extern const struct word rom_names[];
#define ROM_DEFAULT_NAME "hd44780_default"

/*
 * The ROM's code for a Unicode character or for one that looks the same, or -1 if it has neither.
 * The result is never the code of a glyph slot.
 */
int rom_find(enum rom rom, uint32_t code);

/*
 * The ROM code that LCDd sends for a client's byte. Clients use 0x10 to 0x1F, 0x7F to 0x9F, and
 * 0xFF to pick ROM characters, and a few of those are remapped; ASCII is returned as it is. Returns
 * -1 for a byte below 0x10, and for 0xA0 to 0xFE, which are Latin-1 characters unless the ROM is
 * ROM_NONE.
 */
int rom_code_of_byte(enum rom rom, int byte);

/* The Unicode character at a ROM code, or 0 if it is blank or unknown. */
uint32_t rom_character(enum rom rom, int index);

#endif
