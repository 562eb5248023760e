/* Starts the daemon's modules in order, runs the event loop, and stops them again. */
#ifndef APP_DAEMON_H
#define APP_DAEMON_H

#include "config/options.h"

/*
 * Runs the daemon until a signal stops it, and returns 0. Returns -1 and sets failure if it cannot
 * start or the event loop fails. Borrows options and config for the whole call, and modifies config
 * on a reload. If a panel's writer thread does not end in time at shutdown, the process exits
 * instead of returning.
 */
int daemon_run(const struct options *options, struct config *config, struct failure *failure);

#endif
