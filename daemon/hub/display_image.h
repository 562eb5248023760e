/* Turns what a display shows into an image, or a typeset screen into dots. */
#ifndef HUB_DISPLAY_IMAGE_H
#define HUB_DISPLAY_IMAGE_H

#include "hub/display.h"

/* Gives a picture that is otherwise complete its colours, and a new reference to its image. */
void display_make_image(const struct display *display, struct picture *picture);

/*
 * For a typeset screen without colours: gives each cell of the frame its dots, and keeps its code.
 */
void display_paint_dots(const struct display *display, struct frame *frame);

#endif
