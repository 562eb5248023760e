/* Measures how much of what was written to a socket its peer has not read yet. */
#ifndef NET_UNREAD_H
#define NET_UNREAD_H

#include "util/base.h"

struct unread {
	int64_t bytes;
	/*
	 * Whether every read of the peer changes the count, as it does for a TCP peer on this
	 * machine. Otherwise the count changes only when the peer's kernel has room for another
	 * large piece, which for a slow reader takes many seconds.
	 */
	bool exact;
};

/* Never fails: a queue that the kernel does not report counts as empty. */
struct unread unread_measure(int fd);

#endif
