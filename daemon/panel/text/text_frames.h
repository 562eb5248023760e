/* Driver=text: prints each picture as rows of text in a box, in the form in which LCDd prints them.
 */
#ifndef PANEL_TEXT_TEXT_FRAMES_H
#define PANEL_TEXT_TEXT_FRAMES_H

#include "panel/family.h"

/*
 * It takes an HD44780's place once the size is resolved, and is reported under that name. It cannot
 * be chosen with Controller=, so it has no defaults, keys or signals.
 */
extern const struct panel_family text_family;

#endif
