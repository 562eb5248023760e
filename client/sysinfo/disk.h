/*
 * Measures how full a file system is. A network mount that hangs blocks statvfs() for ever, so
 * each file system is asked by a thread of its own.
 */
#ifndef CLIENT_SYSINFO_DISK_H
#define CLIENT_SYSINFO_DISK_H

#include "client/sysinfo/machine.h"

struct disk;

/* Copies path. Returns NULL, with errno set, on failure. Free the result with disk_free(). */
struct disk *disk_new(const struct machine *machine, const char *path);

/* Does not wait for the thread, which frees the rest when it can. Accepts NULL. */
void disk_free(struct disk *disk);

/*
 * Asks the file system, unless it has yet to answer the last question, and waits up to wait_ms for
 * the answer. Returns the percentage in use, rounded up as df does, or a negated errno: -ETIMEDOUT
 * while there is no answer. An answer that comes late is returned by the next call.
 */
int disk_percent_used(struct disk *disk, int wait_ms);

#endif
