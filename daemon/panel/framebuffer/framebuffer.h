/* Any panel that the kernel drives. */
#ifndef PANEL_FRAMEBUFFER_FRAMEBUFFER_H
#define PANEL_FRAMEBUFFER_FRAMEBUFFER_H

#include "panel/family.h"

#define MAX_SCALE 64

struct framebuffer_settings {
	int given_scale, foreground, background, colour;
};

extern const struct panel_family framebuffer_family;
extern const struct controller_ops framebuffer_ops;

#endif
