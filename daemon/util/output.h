/* Queues bytes for a socket. */
#ifndef UTIL_OUTPUT_H
#define UTIL_OUTPUT_H

#include <event2/buffer.h>

/*
 * Copies bytes into buffer like evbuffer_add(), but in small blocks. libevent frees a block only
 * once all of it is sent, so one large block could hold far more memory than the buffer's length,
 * and the memory limits count only that length.
 */
static inline void output_add(struct evbuffer *buffer, const char *bytes, size_t size)
{
	const size_t block = 4000; /* with libevent's header, this fills an allocation of 4096 */

	for (size_t at = 0; at < size; at += block)
		evbuffer_add(buffer, bytes + at, size - at < block ? size - at : block);
}

#endif
