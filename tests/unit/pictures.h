/*
 * Compares displays with the pictures in tests/pictures. Those are this program's own, and have
 * been looked at; with LCDMUX_REDRAW=1 a run writes them afresh.
 */
#ifndef TESTS_UNIT_PICTURES_H
#define TESTS_UNIT_PICTURES_H

#include "tests/unit/unit.h"

#define PICTURE_SIZE (240 * 64 * 4)

/* Dots are counted from 0. */
bool is_lit(const struct display *display, int x, int y);

/*
 * Returns a character panel's rows, or a graphic panel's dots with two to a character, one above
 * the other. The next call overwrites the result.
 */
const char *picture_of(const struct display *display);

/* Compares text with tests/pictures/NAME.txt. */
void assert_recorded(const char *name, const char *text);

/* The same for the picture of the first display. */
void assert_picture(const char *name);

#endif
