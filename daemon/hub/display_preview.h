/* Describes what a display shows, for snapshots, screenshots and the simulator's text frames. */
#ifndef HUB_DISPLAY_PREVIEW_H
#define HUB_DISPLAY_PREVIEW_H

#include "hub/display.h"
#include "preview/preview.h"

/* Fills in all but the pixels. The appearance's name is borrowed from the config. */
void display_preview(const struct display *display, struct preview *preview);

/* Whether a dot is lighter than the background, when there is no alert. */
bool display_has_light_ink(const struct display *display);

#endif
