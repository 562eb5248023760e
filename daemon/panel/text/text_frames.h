/* Driver=text: prints each picture as rows of text in a box, in the same format as LCDd. */
#ifndef PANEL_TEXT_TEXT_FRAMES_H
#define PANEL_TEXT_TEXT_FRAMES_H

#include "panel/family.h"

/*
 * This family replaces the HD44780 family once the size is resolved, and is reported under that
 * name. It cannot be chosen with Controller=, so it has no defaults, keys or signals.
 */
extern const struct panel_family text_family;

#endif
