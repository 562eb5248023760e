/* Keeps two daemons from one panel, since the kernel lets any number of programs write to it. */
#ifndef BUS_DEVICE_LOCK_H
#define BUS_DEVICE_LOCK_H

#include "util/base.h"

/*
 * Takes an advisory lock on one unit of an open device, such as an I2C address, until fd is closed.
 * If another process has the lock, this returns -1 and sets failure to "in use by...". If locking
 * fails for any other reason, it returns 0 without the lock.
 */
int device_lock(int fd, int unit, struct failure *failure);

#endif
