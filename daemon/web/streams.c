#include "web/streams.h"

#include "hub/report.h"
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
#include <stdlib.h>
#include <string.h>

#define MAX_STREAMS 64
#define STATUS_PERIOD (300 * MILLISECOND)
#define PING_PERIOD (4 * SECOND) /* the promise is 5 s */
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
};

struct streams {
	struct observer observer;
	struct hub *hub;
	struct http_connections *connections;
	struct event *status_timer, *ping_timer;
	LIST_HEAD(, stream) open;
	int count;
};

static_assert(offsetof(struct streams, observer) == 0, "on_change() casts from the observer");
static_assert(MAX_DISPLAYS < 31, "PING_BIT must fit in stream.pending");

static void send_pending(struct stream *stream);

static void schedule_status(struct streams *streams)
{
	if (!timer_is_running(streams->status_timer))
		timer_start(streams->status_timer, STATUS_PERIOD);
}

static void on_sent(struct evhttp_connection *connection, void *context)
{
	struct stream *stream = context;

	stream->sending = false;
	send_pending(stream);
}

static void add_event(struct evbuffer *events, const char *name, const char *json)
{
	evbuffer_add_printf(events, "event: %s\ndata: ", name);
	output_add(events, json, strlen(json));
	evbuffer_add(events, "\n\n", 2);
}

static void send_pending(struct stream *stream)
{
	struct hub *hub = stream->streams->hub;

	if (stream->sending || !stream->pending)
		return;
	if (!http_connections_have_room(stream->streams->connections)) {
		schedule_status(stream->streams);
		return;
	}
	struct evbuffer *events = must(evbuffer_new());

	if (stream->pending & STATUS_BIT) {
		char *status = report_status(hub);

		add_event(events, "status", status);
		free(status);
	}
	for (int i = 0; i < hub->display_count; i++)
		if (stream->pending & (1U << i))
			add_event(events, "snapshot", report_snapshot(hub->displays[i]));
	if (stream->pending & PING_BIT) {
		char *time = report_time(hub);

		add_event(events, "ping", time);
		free(time);
	}
	stream->pending = 0;
	stream->sending = true;
	evhttp_send_reply_chunk_with_cb(stream->http, events, on_sent, stream);
	evbuffer_free(events);
}

static void queue_for_all(struct streams *streams, unsigned bit)
{
	struct stream *stream;

	LIST_FOREACH(stream, &streams->open, link) {
		stream->pending |= bit;
		send_pending(stream);
	}
}

static void on_status_timer(evutil_socket_t fd, short what, void *context)
{
	struct streams *streams = context;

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

	for (int i = 0; i < streams->hub->display_count; i++)
		if (streams->hub->displays[i] == display)
			queue_for_all(streams, 1U << i);
	schedule_status(streams);
}

static void on_close(void *context)
{
	struct stream *stream = context;
	struct streams *streams = stream->streams;

	assert(streams->count > 0);
	/*
	 * When the peer disconnects, libevent detaches the unfinished request from its connection,
	 * and we must free it. In every other case libevent frees it.
	 */
	if (!evhttp_request_get_connection(stream->http))
		evhttp_request_free(stream->http);
	LIST_REMOVE(stream, link);
	free(stream);
	if (!--streams->count) {
		LIST_REMOVE(&streams->observer, link);
		event_del(streams->status_timer);
		event_del(streams->ping_timer);
	}
}

/* Removes the read timeout. Reading stays enabled only to detect that the peer has closed. */
static void keep_open(struct evhttp_connection *connection)
{
	static const struct timeval write_timeout = { .tv_sec = 60 };
	struct bufferevent *socket = evhttp_connection_get_bufferevent(connection);

	bufferevent_disable(socket, EV_READ);
	bufferevent_set_timeouts(socket, NULL, &write_timeout);
	bufferevent_enable(socket, EV_READ);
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
		timer_start(streams->ping_timer, PING_PERIOD);
	}
	LIST_INSERT_HEAD(&streams->open, stream, link);
	http_connections_begin_stream(streams->connections, exchange->http, on_close, stream);
	exchange_add_header(exchange, "Content-Type", "text/event-stream");
	exchange_add_header(exchange, "X-Accel-Buffering", "no"); /* stops nginx buffering */
	evhttp_send_reply_start(exchange->http, HTTP_OK, NULL);
	keep_open(connection);
	send_pending(stream);
}

void streams_review_access(struct streams *streams)
{
	for (struct stream *stream = LIST_FIRST(&streams->open), *next; stream; stream = next) {
		struct exchange exchange;

		next = LIST_NEXT(stream, link);
		exchange_init(&exchange, stream->http, streams->hub);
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
