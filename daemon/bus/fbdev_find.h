/* Finds out from the kernel which framebuffer a name means, and whether the console is on it. */
#ifndef BUS_FBDEV_FIND_H
#define BUS_FBDEV_FIND_H

#include "bus/wiring.h"

/*
 * device is a path, a node's name such as fb1, or the name in /sys/class/graphics. Fills in path
 * and returns 0, or returns -1 with failure set.
 */
int fbdev_find(const char *device, char path[WIRING_TEXT_SIZE], struct failure *failure);

/* fd is the framebuffer at path. */
bool fbdev_has_console(int fd, const char *path);

/* Reads the name of the device's driver, which is empty if sysfs does not say. */
void fbdev_read_driver(const char *path, char driver[DRIVER_NAME_SIZE]);

#endif
