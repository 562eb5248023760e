#include "net/readers.h"

#include "util/clock.h"
#include "util/timer.h"

#include <event2/event.h>
#include <stdlib.h>

#define REST_FACTOR 4 /* the queue rests this many times as long as a reader has cost */

/* Bytes may be written after the reader's turn, where it is not measured. This stands for that. */
#define COST_PER_BYTE ((nanos)1)

struct reader {
	TAILQ_ENTRY(reader) link;
	struct reader_queue *queue;
	struct event *timer; /* runs only for the first in the queue */
	reader_fn *serve;
	void *context;
};

static void schedule_first(struct reader_queue *queue)
{
	if (!TAILQ_EMPTY(&queue->waiting))
		timer_start(TAILQ_FIRST(&queue->waiting)->timer, queue->rests_until - clock_now());
}

static void remove_reader(struct reader *reader)
{
	TAILQ_REMOVE(&reader->queue->waiting, reader, link);
	event_free(reader->timer);
	free(reader);
}

static void on_turn(evutil_socket_t fd, short what, void *context)
{
	const struct reader reader = *(struct reader *)context;
	nanos cpu_time_before = clock_read(CLOCK_THREAD_CPUTIME_ID);

	remove_reader(context);
	nanos cost = (nanos)reader.serve(reader.context) * COST_PER_BYTE;

	cost = later(cost, clock_read(CLOCK_THREAD_CPUTIME_ID) - cpu_time_before);
	reader.queue->rests_until = clock_now() + REST_FACTOR * cost;
	schedule_first(reader.queue);
}

struct reader *readers_join(struct event_base *base, struct reader_queue *queue, reader_fn *serve,
			    void *context)
{
	struct reader *reader = alloc_zeroed(sizeof(*reader));

	*reader = (struct reader){ .queue = queue,
				   .timer = must(evtimer_new(base, on_turn, reader)),
				   .serve = serve,
				   .context = context };
	TAILQ_INSERT_TAIL(&queue->waiting, reader, link);
	if (reader == TAILQ_FIRST(&queue->waiting))
		schedule_first(queue);
	return reader;
}

void readers_leave(struct reader *reader)
{
	if (!reader)
		return;
	struct reader_queue *queue = reader->queue;

	remove_reader(reader);
	schedule_first(queue);
}
