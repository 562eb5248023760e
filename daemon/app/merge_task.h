/* --merge: prints the config with a new panel in it. It changes no file, and opens no device. */
#ifndef APP_MERGE_TASK_H
#define APP_MERGE_TASK_H

#include "config/options.h"

/*
 * Prints the new config to out, and logs a warning for each old line that no longer applies. A
 * missing config counts as an empty one. Returns 0, or -1 and sets failure.
 */
int merge_task_run(const struct options *options, FILE *out, struct failure *failure);

#endif
