/* The replies that one connection has yet to send, and their charge to the budget for replies. */
#ifndef NET_BACKLOG_H
#define NET_BACKLOG_H

#include "hub/shared_report.h"

struct backlog;

/* Borrows budget, which must outlive the result. Free it with backlog_free(). */
struct backlog *backlog_new(struct budget *budget);
void backlog_free(struct backlog *backlog);

size_t backlog_size(const struct backlog *backlog);

/* Whether the connection should run no more commands until its peer has read some. */
bool backlog_is_full(const struct backlog *backlog);

/* Whether it is so far beyond that, that even an event such as a key press should be dropped. */
bool backlog_overflows(const struct backlog *backlog);

/* Appends a copy of a line, which ends in a line feed. */
void backlog_add(struct backlog *backlog, const char *line, size_t size);

/* Appends the report. A large one is held until it has been sent, and not copied. */
void backlog_add_report(struct backlog *backlog, struct shared_report *report);

/* Sends what fd takes without waiting. Returns the number of bytes, or -1 and errno. */
int backlog_send(struct backlog *backlog, int fd);

void backlog_drop_all(struct backlog *backlog);

/*
 * Drops all but the first line, part of which may have been sent already, and adds their number to
 * *dropped. If that line is too large to keep, drops it too and returns false.
 */
bool backlog_keep_first_line(struct backlog *backlog, uint64_t *dropped);

#endif
