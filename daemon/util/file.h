/* Helpers for files, paths and device nodes. */
#ifndef UTIL_FILE_H
#define UTIL_FILE_H

#include "util/base.h"

#include <sys/types.h>

/*
 * Returns the contents followed by a NUL, and stores their length in *size. Free the result with
 * free(). Returns NULL and sets errno on failure, to EFBIG if the file has more than limit bytes.
 */
char *file_read(const char *path, size_t limit, size_t *size);

/*
 * Takes the result of reading or writing count bytes of a device. Returns 0 if it is all of them,
 * or -1 with errno set, to EIO if the transfer was cut short.
 */
int file_check_count(ssize_t done, size_t count);

/* Returns what follows the last slash. POSIX's basename() may change its argument. */
const char *file_base_name(const char *path);

/*
 * Sets failure to say why opening path failed with the errno value error, and returns -1. For a
 * permission error, the advice is to join the node's group, or usual_group if the node's is root or
 * unknown. For any other error, the advice is if_missing.
 */
int file_explain_device(struct failure *failure, const char *path, int error,
			const char *usual_group, const char *if_missing);

#endif
