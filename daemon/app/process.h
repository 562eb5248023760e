/* The process itself: the background, its user and its limits. */
#ifndef APP_PROCESS_H
#define APP_PROCESS_H

#include "util/base.h"

/*
 * Forks. The parent stays until process_report_ready() is called with the returned descriptor, so
 * that errors at the start reach the terminal and the exit status. -1 and problem on failure.
 */
int process_daemonise(struct problem *problem);
void process_report_ready(int fd);

/* Both do nothing unless we are root. */
int process_check_user(const char *name, struct problem *problem);
int process_drop_privileges(const char *name, struct problem *problem);

void process_raise_file_limit(void);

#endif
