/* Starts the parts in order, runs the loop, and stops them again. */
#ifndef APP_DAEMON_H
#define APP_DAEMON_H

#include "config/options.h"

/* Returns once a signal has ended it, or with -1 and problem if it cannot start or go on. A reload
 * changes config. */
int daemon_run(const struct options *options, struct config *config, struct problem *problem);

#endif
