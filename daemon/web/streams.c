#include "web/streams.h"

#include "hub/report.h"
#include "hub/shared_status.h"
#include "net/readers.h"
#include "util/log.h"
#include "util/output.h"
#include "util/timer.h"
#include "web/exchange.h"
#include "web/guard.h"
#include "web/http_connections.h"

#include <assert.h>
#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>

#define MAX_STREAMS 64
#define STATUS_PERIOD (300 * MILLISECOND)
#define PING_PERIOD (4 * SECOND) /* the promise is 5 s */

/* For the kernel's buffer. It is small, so that a slow reader skips events rather than lags. */
#define UNSENT_LIMIT 16384

#define STATUS_BIT (1U << MAX_DISPLAYS)
#define PING_BIT (STATUS_BIT << 1)

struct stream {
	LIST_ENTRY(stream) link;
	struct streams *streams;
	struct evhttp_request *http;
	unsigned pending; /* events to send: a bit for each display's snapshot, and those above */
	/*
	 * A chunk is being sent. Changes meanwhile only set bits in `pending`, so a slow reader
	 * skips to the latest state.
	 */
	bool sending;
	struct reader *reader; /* its place in the queue, while it waits to send what is pending */
	nanos asked_at;	       /* when it took that place */
};

struct streams {
	struct observer observer;
	struct event_base *base;
	struct hub *hub;
	struct http_connections *connections;
	struct event *status_timer, *ping_timer;
	LIST_HEAD(, stream) open;
	int count;
	uint64_t changes; /* the hub's count when STATUS_BIT was last set */
};

static_assert(offsetof(struct streams, observer) == 0, "on_change() casts from the observer");
static_assert(MAX_DISPLAYS < 31, "PING_BIT must fit in stream.pending");

static reader_fn send_pending;

static void ask_for_turn(struct stream *stream)
{
	struct streams *streams = stream->streams;

	if (!stream->pending || stream->sending || stream->reader)
		return;
	stream->asked_at = hub_now(streams->hub);
	stream->reader = readers_join(streams->base, &streams->hub->readers, send_pending, stream);
}

static void on_sent(struct evhttp_connection *connection, void *context)
{
	struct stream *stream = context;

	stream->sending = false;
	ask_for_turn(stream);
}

static void add_event(struct evbuffer *events, const char *name, const char *json)
{
	evbuffer_add_printf(events, "event: %s\ndata: ", name);
	output_add(events, json, strlen(json));
	evbuffer_add(events, "\n\n", 2);
}

static void add_status_event(struct evbuffer *events, const struct stream *stream)
{
	const struct streams *streams = stream->streams;
	struct hub_moment asked = { stream->asked_at, streams->changes };

	evbuffer_add_printf(events, "event: status\ndata: ");
	http_connections_add_report(streams->connections, stream->http, events,
				    shared_status_get(streams->hub, asked));
	evbuffer_add(events, "\n", 1);
}

static size_t send_pending(void *context)
{
	struct stream *stream = context;
	struct hub *hub = stream->streams->hub;
	struct evbuffer *events = must(evbuffer_new());

	if (stream->pending & STATUS_BIT)
		add_status_event(events, stream);
	for (int i = 0; i < hub->display_count; i++)
		if (stream->pending & (1U << i))
			add_event(events, "snapshot", report_snapshot(hub->displays[i]));
	if (stream->pending & PING_BIT) {
		char *time = report_time(hub);

		add_event(events, "ping", time);
		free(time);
	}
	size_t size = evbuffer_get_length(events);

	stream->reader = NULL;
	stream->pending = 0;
	stream->sending = true;
	evhttp_send_reply_chunk_with_cb(stream->http, events, on_sent, stream);
	evbuffer_free(events);
	return size;
}

static void queue_for_all(struct streams *streams, unsigned bit)
{
	struct stream *stream;

	LIST_FOREACH(stream, &streams->open, link) {
		stream->pending |= bit;
		ask_for_turn(stream);
	}
}

static void on_status_timer(evutil_socket_t fd, short what, void *context)
{
	struct streams *streams = context;

	streams->changes = streams->hub->changes;
	queue_for_all(streams, STATUS_BIT);
}

static void on_ping_timer(evutil_socket_t fd, short what, void *context)
{
	struct streams *streams = context;

	timer_start(streams->ping_timer, PING_PERIOD);
	queue_for_all(streams, PING_BIT);
}

static void on_change(struct observer *observer, struct display *display)
{
	struct streams *streams = (struct streams *)observer;

	for (int i = 0; display && i < streams->hub->display_count; i++)
		if (streams->hub->displays[i] == display)
			queue_for_all(streams, 1U << i);
	if (!timer_is_running(streams->status_timer))
		timer_start(streams->status_timer, STATUS_PERIOD);
}

static void on_close(void *context)
{
	struct stream *stream = context;
	struct streams *streams = stream->streams;

	assert(streams->count > 0);
	readers_leave(stream->reader);
	LIST_REMOVE(stream, link);
	free(stream);
	if (!--streams->count) {
		LIST_REMOVE(&streams->observer, link);
		streams->hub->change_observer = NULL;
		event_del(streams->status_timer);
		event_del(streams->ping_timer);
	}
}

/* A stream has no read timeout. Reading stays enabled only to detect that the peer has closed. */
static void set_up_socket(struct evhttp_connection *connection)
{
	static const struct timeval write_timeout = { .tv_sec = 60 };
	struct bufferevent *socket = evhttp_connection_get_bufferevent(connection);

	bufferevent_disable(socket, EV_READ);
	bufferevent_set_timeouts(socket, NULL, &write_timeout);
	bufferevent_enable(socket, EV_READ);
	setsockopt(bufferevent_getfd(socket), IPPROTO_TCP, TCP_NOTSENT_LOWAT,
		   &(int){ UNSENT_LIMIT }, sizeof(int));
}

void get_events(struct exchange *exchange)
{
	struct evhttp_connection *connection = evhttp_request_get_connection(exchange->http);
	struct streams *streams = exchange->streams;

	if (streams->count == MAX_STREAMS) {
		respond_error(exchange, HTTP_SERVUNAVAIL, "path",
			      "too many live views (limit %d); close one", MAX_STREAMS);
		return;
	}
	struct stream *stream = alloc_zeroed(sizeof(*stream));

	*stream =
		(struct stream){ .streams = streams, .http = exchange->http, .pending = ~PING_BIT };
	if (!streams->count++) {
		LIST_INSERT_HEAD(&streams->hub->observers, &streams->observer, link);
		streams->hub->change_observer = &streams->observer;
		timer_start(streams->ping_timer, PING_PERIOD);
	}
	streams->changes = streams->hub->changes;
	LIST_INSERT_HEAD(&streams->open, stream, link);
	http_connections_hold(streams->connections, exchange->http, true, on_close, stream);
	exchange_add_header(exchange, "Content-Type", "text/event-stream");
	exchange_add_header(exchange, "X-Accel-Buffering", "no"); /* stops nginx buffering */
	evhttp_send_reply_start(exchange->http, HTTP_OK, NULL);
	set_up_socket(connection);
	ask_for_turn(stream);
}

void streams_review_access(struct streams *streams)
{
	for (struct stream *stream = LIST_FIRST(&streams->open), *next; stream; stream = next) {
		struct exchange exchange;

		next = LIST_NEXT(stream, link);
		exchange_init(&exchange, stream->http, streams->hub, streams->connections);
		if (!guard_admits(&exchange)) {
			log_peer(TOPIC_ACCESS, REPORT_WARNING,
				 "closed the live view of %s, whose access the reload has ended",
				 exchange.peer);
			evhttp_connection_free(evhttp_request_get_connection(stream->http));
		}
		exchange_clear(&exchange);
	}
}

struct streams *streams_new(struct event_base *base, struct hub *hub,
			    struct http_connections *connections)
{
	struct streams *streams = alloc_zeroed(sizeof(*streams));

	streams->observer.notify = on_change;
	streams->base = base;
	streams->hub = hub;
	streams->connections = connections;
	streams->status_timer = must(evtimer_new(base, on_status_timer, streams));
	streams->ping_timer = must(evtimer_new(base, on_ping_timer, streams));
	return streams;
}

void streams_free(struct streams *streams)
{
	assert(LIST_EMPTY(&streams->open));
	event_free(streams->status_timer);
	event_free(streams->ping_timer);
	free(streams);
}
