/* Whole files and device nodes, with errors that say what to do. */
#ifndef UTIL_FILE_H
#define UTIL_FILE_H

#include "util/base.h"

/* The contents with a NUL after them, to free(). NULL and errno on failure; EFBIG past limit. */
char *file_read(const char *path, size_t limit, size_t *size);

/* Explains why a device did not open. if_missing is the advice for one that is not there. */
int file_explain_device(struct problem *problem, const char *path, int error,
			const char *usual_group, const char *if_missing);

#endif
