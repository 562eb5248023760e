/* Sets up the process: runs it in the background, changes its user and raises its limits. */
#ifndef APP_PROCESS_H
#define APP_PROCESS_H

#include "util/base.h"

/*
 * Forks, and returns only in the child, with a descriptor to pass to process_report_ready(). The
 * parent waits for that call and then exits with success, or with failure if the child ends first.
 * Start-up errors therefore reach the terminal and the exit status. Returns -1 and sets failure if
 * it cannot fork.
 */
int process_daemonise(struct failure *failure);

/* Redirects the standard streams to /dev/null, lets the parent exit, and closes fd. */
void process_report_ready(int fd);

/*
 * The first checks that the user exists, and the second changes to that user and its groups. Both
 * do nothing unless the process runs as root and name is not "root". They return 0, or -1 and set
 * failure.
 */
int process_check_user(const char *name, struct failure *failure);
int process_drop_privileges(const char *name, struct failure *failure);

/* Raises the soft limit on open files to the hard limit. A failure is ignored. */
void process_raise_file_limit(void);

#endif
