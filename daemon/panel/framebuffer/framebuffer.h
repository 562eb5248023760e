/* Any panel that the kernel drives. */
#ifndef PANEL_FRAMEBUFFER_FRAMEBUFFER_H
#define PANEL_FRAMEBUFFER_FRAMEBUFFER_H

#include "panel/family.h"

extern const struct panel_family framebuffer_family;
extern const struct controller_ops framebuffer_ops;

#endif
