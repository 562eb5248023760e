/* Helpers for files, paths and device nodes. */
#ifndef UTIL_FILE_H
#define UTIL_FILE_H

#include "util/base.h"

/*
 * Returns the contents followed by a NUL, and stores their length in *size. Free the result with
 * free(). Returns NULL and sets errno on failure, to EFBIG if the file has more than limit bytes.
 */
char *file_read(const char *path, size_t limit, size_t *size);

/* For a device on which each write is a transfer. Returns 0, or -1 and errno; EIO if it is cut
 * short. */
int file_write_once(int fd, const void *bytes, size_t count);

/* Returns what follows the last slash. POSIX's basename() may change its argument. */
const char *file_base_name(const char *path);

/*
 * Sets problem to say why opening path failed with the errno value error, and returns -1. For a
 * permission error, the advice is to join the node's group, or usual_group if the node's is root or
 * unknown. For any other error, the advice is if_missing.
 */
int file_explain_device(struct problem *problem, const char *path, int error,
			const char *usual_group, const char *if_missing);

#endif
