/* Describes what a display shows, for snapshots, screenshots and the simulator's text frames. */
#ifndef HUB_DISPLAY_PREVIEW_H
#define HUB_DISPLAY_PREVIEW_H

#include "hub/display.h"
#include "preview/preview.h"

/* Fills in all but the pixels. The appearance's name is borrowed from the config. */
void display_preview(const struct display *display, struct preview *preview);

#endif
