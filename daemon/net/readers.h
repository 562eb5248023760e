/*
 * The queue for reports that can be large: `status`, `history`, screenshots and the events of a
 * live view. Work that takes long is done in slices, with a turn for each. Its
 * readers are served in order, one in each pass of the event loop, and together they get at most a
 * fifth of the loop's time. So however many there are, they hardly delay a sender.
 */
#ifndef NET_READERS_H
#define NET_READERS_H

#include "hub/hub.h"

struct event_base;
struct reader;

/* Builds and queues the report. Returns the number of bytes that it has queued. */
typedef size_t reader_fn(void *context);

/*
 * Has the event loop call serve once, when its turn has come. The result is freed just before that
 * call, or by readers_leave(). Borrows base, queue and context until then.
 */
struct reader *readers_join(struct event_base *base, struct reader_queue *queue, reader_fn *serve,
			    void *context);

/* Gives up a place in the queue, and frees reader. Accepts NULL. */
void readers_leave(struct reader *reader);

#endif
