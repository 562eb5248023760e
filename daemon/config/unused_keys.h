/* Finds the keys of a display's section that have no effect on that display. */
#ifndef CONFIG_UNUSED_KEYS_H
#define CONFIG_UNUSED_KEYS_H

#include "config/config.h"
#include "config/section.h"

/*
 * Returns whether the key with this index has no effect on the display, which must be resolved. If
 * so, reason says what the key is for.
 */
bool key_is_unused(int index, const struct display_config *display, struct failure *reason);

/* Warns of each such key in the section, except in the lines that LCDd's sample config has. */
void display_warn_of_unused_keys(const struct section *section,
				 const struct display_config *display);

#endif
