/* Makes the image for a display whose driver takes one. */
#ifndef HUB_DISPLAY_IMAGE_H
#define HUB_DISPLAY_IMAGE_H

#include "hub/display.h"

/* Gives a picture that is otherwise complete its colours, and a new reference to its image. */
void display_make_image(const struct display *display, struct picture *picture);

#endif
