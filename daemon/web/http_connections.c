#include "web/http_connections.h"

#include "hub/report.h"
#include "net/liveness.h"
#include "net/refusals.h"
#include "util/log.h"
#include "util/timer.h"

#include <assert.h>
#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <event2/http.h>
#include <event2/listener.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/resource.h>

/* A body that is over its limit by less than this is refused without closing the connection. */
#define BODY_MARGIN (3 * (size_t)MAX_HTTP_BODY)

/*
 * An estimate of the memory for parsed headers. libevent removes each header from the input buffer
 * in two pieces, and makes three allocations for it.
 */
#define MEMORY_PER_PIECE 64

#define ACCEPT_PAUSE (10 * MILLISECOND)

/* Enough turns of the event loop to read a request, send its response and close. */
#define TURNS_TO_ANSWER 4

struct http_connection {
	TAILQ_ENTRY(http_connection) link;
	struct http_connections *all;
	struct bufferevent *socket;
	struct evhttp_connection *http;
	struct liveness *liveness;

	char start[32];		 /* the first bytes of the current request */
	size_t received, pieces; /* bytes and pieces of the current request */
	size_t charge;		 /* to the budget */
	bool responding;	 /* the output is ours, not a libevent error page */

	void (*on_stream_close)(void *context); /* set for a stream */
	void *context;
};

TAILQ_HEAD(http_connection_list, http_connection);

struct http_connections {
	struct evhttp *server;
	struct hub *hub;
	struct refusals *refusals;
	body_limit_fn *body_limit;
	struct http_connection_list open; /* the least recently active first */
	int count, max_count;
	struct budget *budget; /* the hub's */

	struct bufferevent *accepted; /* holds a reference until track_accepted() runs */
	struct event *check, *resume;
	int turns_left; /* before on_resume() may close a busy connection */
};

static void enforce_memory_limits(struct http_connections *all,
				  const struct http_connection *exempt);

static struct http_connection *find_connection(const struct http_connections *all,
					       struct evhttp_request *request)
{
	struct http_connection *connection = TAILQ_LAST(&all->open, http_connection_list);

	while (connection && connection->http != evhttp_request_get_connection(request))
		connection = TAILQ_PREV(connection, http_connection_list, link);
	assert(connection);
	return connection;
}

static size_t unsent(const struct http_connection *connection)
{
	return evbuffer_get_length(bufferevent_get_output(connection->socket));
}

static size_t body_limit(const struct http_connection *connection)
{
	const char *blank = strchr(connection->start, ' ');

	return connection->all->body_limit(blank ? blank + 1 : "");
}

static bool is_too_large(const struct http_connection *connection)
{
	return connection->received > BODY_MARGIN &&
	       connection->received - BODY_MARGIN > body_limit(connection);
}

/*
 * libevent does not tell which request it is reading, so the start is copied from the input. That
 * has the whole first line until libevent has parsed it.
 */
static void note_start(struct http_connection *connection, struct evbuffer *input)
{
	if (!strchr(connection->start, '\n') && !connection->start[sizeof(connection->start) - 2])
		evbuffer_copyout(input, connection->start, sizeof(connection->start) - 1);
}

/*
 * Updates the connection's memory use and marks it as the most recently active. A connection cannot
 * be freed inside the callbacks of its own buffers, so enforcing the limits is left to on_check().
 */
static void note_activity(struct http_connection *connection)
{
	struct http_connections *all = connection->all;

	budget_charge(all->budget, &connection->charge,
		      connection->received + connection->pieces * MEMORY_PER_PIECE +
			      unsent(connection));
	TAILQ_REMOVE(&all->open, connection, link);
	TAILQ_INSERT_TAIL(&all->open, connection, link);
	if (budget_is_spent(all->budget) || is_too_large(connection))
		event_active(all->check, EV_TIMEOUT, 0);
}

static void on_input(struct evbuffer *input, const struct evbuffer_cb_info *info, void *context)
{
	struct http_connection *connection = context;

	connection->received += info->n_added;
	if (info->n_added)
		note_start(connection, input);
	if (info->n_deleted)
		connection->pieces++;
	note_activity(connection);
	/*
	 * This cannot wait for on_check(): before that runs, every other connection could read and
	 * parse more input.
	 */
	if (info->n_added && budget_is_spent(connection->all->budget))
		enforce_memory_limits(connection->all, connection);
}

static void log_refusal(const struct http_connection *connection, enum log_topic topic,
			const char *reason)
{
	char peer[NETWORK_TEXT_SIZE];

	connection->all->hub->refusals++;
	log_peer(topic, REPORT_WARNING, "refused an HTTP request from %s: %s",
		 network_describe_peer(evhttp_connection_get_addr(connection->http), peer), reason);
}

/*
 * libevent sends its own error page for a request that it cannot parse, and has no callback for
 * that. This logs the status line found in the output, unless it is an interim 1xx response.
 */
static void log_error_page(const struct http_connection *connection, struct evbuffer *output)
{
	struct evbuffer_iovec start;
	char line[80];

	evbuffer_peek(output, 1, NULL, &start, 1);
	snprintf(line, sizeof(line), "%.*s", (int)start.iov_len, (const char *)start.iov_base);
	line[strcspn(line, "\r")] = '\0';
	const char *status = strchr(line, ' ');

	if (status && status[1] != '1')
		log_refusal(connection, TOPIC_BAD_REQUEST, status + 1);
}

static void on_output(struct evbuffer *output, const struct evbuffer_cb_info *info, void *context)
{
	struct http_connection *connection = context;

	if (info->n_added && !info->orig_size && !connection->responding)
		log_error_page(connection, output);
	if (info->n_deleted)
		liveness_note_send(connection->liveness);
	note_activity(connection);
}

static void on_close(struct evhttp_connection *http, void *context)
{
	struct http_connection *connection = context;
	struct http_connections *all = connection->all;

	assert(all->count > 0);
	if (connection->on_stream_close)
		connection->on_stream_close(connection->context);
	evbuffer_remove_cb(bufferevent_get_input(connection->socket), on_input, connection);
	evbuffer_remove_cb(bufferevent_get_output(connection->socket), on_output, connection);
	liveness_free(connection->liveness);
	TAILQ_REMOVE(&all->open, connection, link);
	all->count--;
	budget_charge(all->budget, &connection->charge, 0);
	free(connection);
}

/* Frees the connection. First sends an error response, unless another response is in progress. */
static void refuse(struct http_connection *connection, const char *status, const char *field,
		   const char *reason)
{
	bool can_answer = !connection->responding && !unsent(connection);
	int fd = -1;

	if (can_answer)
		fd = fcntl(bufferevent_getfd(connection->socket), F_DUPFD_CLOEXEC, 0);
	log_refusal(connection, TOPIC_LIMIT, reason);
	if (fd >= 0) {
		char response[512], *body = report_refusal(field, reason);

		snprintf(response, sizeof(response),
			 "HTTP/1.1 %s\r\nContent-Type: application/json\r\nContent-Length: %zu\r\n"
			 "Connection: close\r\n\r\n%s\n",
			 status, strlen(body) + 1, body);
		refusals_send(connection->all->refusals, fd, response);
		free(body);
	}
	evhttp_connection_free(connection->http);
}

/*
 * Closes every connection whose request is too large. While the total memory is over its limit,
 * also closes those that use more than their guarantee, least recently active first. Never closes
 * `exempt`, which may be NULL.
 */
static void enforce_memory_limits(struct http_connections *all,
				  const struct http_connection *exempt)
{
	char reason[128];

	for (struct http_connection *connection = TAILQ_FIRST(&all->open), *next; connection;
	     connection = next) {
		next = TAILQ_NEXT(connection, link);
		if (connection == exempt)
			continue;
		if (is_too_large(connection)) {
			snprintf(reason, sizeof(reason), "body is too large (limit %zu KiB)",
				 body_limit(connection) / 1024);
			refuse(connection, "413 Content Too Large", "body", reason);
		} else if (budget_is_spent(all->budget) &&
			   budget_excess(all->budget, connection->charge)) {
			snprintf(reason, sizeof(reason),
				 "too many unfinished requests (limit %d MiB for all together); "
				 "try again",
				 budget_limit_mib(all->budget));
			refuse(connection, "503 Service Unavailable", "body", reason);
		}
	}
}

static bool is_busy(const struct http_connection *connection)
{
	int waiting = 0;

	ioctl(bufferevent_getfd(connection->socket), FIONREAD, &waiting);
	return waiting || unsent(connection);
}

/*
 * Closes the least recently active connections until the count is within the limit, and returns
 * whether it is. Never closes a stream or the most recently active connection.
 */
static bool enforce_count_limit(struct http_connections *all, bool skip_busy)
{
	struct http_connection *connection = TAILQ_FIRST(&all->open), *next;
	char reason[128];

	for (; all->count > all->max_count && (next = TAILQ_NEXT(connection, link));
	     connection = next) {
		if (connection->on_stream_close || (skip_busy && is_busy(connection)))
			continue;
		snprintf(reason, sizeof(reason),
			 "too many HTTP connections (limit %d), and this one was idle longest; try "
			 "again",
			 all->max_count);
		refuse(connection, "503 Service Unavailable", "connection", reason);
	}
	return all->count <= all->max_count;
}

static void set_accepting(struct evhttp_bound_socket *bound, void *accepting)
{
	struct evconnlistener *listener = evhttp_bound_socket_get_listener(bound);

	if (*(const bool *)accepting)
		evconnlistener_enable(listener);
	else
		evconnlistener_disable(listener);
}

static void on_resume(evutil_socket_t fd, short what, void *context)
{
	struct http_connections *all = context;

	/* On a loaded machine the whole pause can pass without the loop having run. */
	if (!enforce_count_limit(all, all->turns_left > 0) && all->turns_left-- > 0) {
		timer_start(all->resume, MICROSECOND);
		return;
	}
	evhttp_foreach_bound_socket(all->server, set_accepting, &(bool){ true });
}

static void track(struct http_connections *all, struct bufferevent *socket,
		  struct evhttp_connection *http)
{
	struct http_connection *connection = alloc_zeroed(sizeof(*connection));

	*connection = (struct http_connection){ .all = all, .socket = socket, .http = http };
	connection->liveness = liveness_new(bufferevent_get_base(socket), bufferevent_getfd(socket),
					    evhttp_connection_get_addr(http));
	evhttp_connection_set_closecb(http, on_close, connection);
	must(evbuffer_add_cb(bufferevent_get_input(socket), on_input, connection));
	must(evbuffer_add_cb(bufferevent_get_output(socket), on_output, connection));
	TAILQ_INSERT_TAIL(&all->open, connection, link);
	all->count++;
	if (enforce_count_limit(all, true))
		return;
	/*
	 * The other connections are busy or are streams, so stop accepting briefly. A burst of
	 * genuine requests is answered in that time, while the kernel queues new connections.
	 */
	evhttp_foreach_bound_socket(all->server, set_accepting, &(bool){ false });
	all->turns_left = TURNS_TO_ANSWER;
	timer_start(all->resume, ACCEPT_PAUSE);
}

/*
 * libevent 2.1 has no callback for a new connection. It asks create_bufferevent() for a
 * bufferevent, and afterwards sets the connection as the argument of that bufferevent's callbacks.
 * This function reads the connection from there. That is not a documented interface: if it changes,
 * find_connection() asserts on the first request of any HTTP test.
 */
static void track_accepted(struct http_connections *all)
{
	struct bufferevent *socket = all->accepted;
	void *http = NULL;

	if (!socket)
		return;
	all->accepted = NULL;
	bufferevent_getcb(socket, NULL, NULL, NULL, &http);
	if (http)
		track(all, socket, http);
	bufferevent_decref(socket);
}

static struct bufferevent *create_bufferevent(struct event_base *base, void *context)
{
	struct http_connections *all = context;

	track_accepted(all);
	all->accepted = must(bufferevent_socket_new(base, -1, 0));
	bufferevent_incref(all->accepted);
	/* on_check() runs before the loop polls again, so before the socket is first read. */
	event_active(all->check, EV_TIMEOUT, 0);
	return all->accepted;
}

static void on_check(evutil_socket_t fd, short what, void *context)
{
	track_accepted(context);
	enforce_memory_limits(context, NULL);
}

/* HTTP gets at most a quarter of the descriptors, which leaves most for the text protocol. */
static int connection_limit(void)
{
	struct rlimit files;

	if (getrlimit(RLIMIT_NOFILE, &files) || files.rlim_cur / 4 > MAX_HTTP_CONNECTIONS)
		return MAX_HTTP_CONNECTIONS;
	return max_int(1, (int)(files.rlim_cur / 4));
}

struct http_connections *http_connections_new(struct event_base *base, struct evhttp *server,
					      struct hub *hub, body_limit_fn *limit)
{
	struct http_connections *all = alloc_zeroed(sizeof(*all));

	all->server = server;
	all->hub = hub;
	all->budget = &hub->budgets.http;
	all->body_limit = limit;
	all->refusals = refusals_new(base);
	all->max_count = connection_limit();
	all->check = must(evtimer_new(base, on_check, all));
	all->resume = must(evtimer_new(base, on_resume, all));
	TAILQ_INIT(&all->open);
	evhttp_set_bevcb(server, create_bufferevent, all);
	return all;
}

void http_connections_free(struct http_connections *all)
{
	assert(!all->count && !all->budget->used);
	if (all->accepted)
		bufferevent_decref(all->accepted);
	refusals_free(all->refusals);
	event_free(all->check);
	event_free(all->resume);
	free(all);
}

void http_connections_begin_response(struct http_connections *all, struct evhttp_request *request)
{
	struct http_connection *connection = find_connection(all, request);

	connection->responding = true;
	if (budget_is_spent(all->budget))
		enforce_memory_limits(all, connection);
}

static void on_response_sent(struct evhttp_request *request, void *context)
{
	struct http_connection *connection = context;

	connection->pieces = 0;
	note_activity(connection);
}

void http_connections_end_response(struct http_connections *all, struct evhttp_request *request)
{
	struct http_connection *connection = find_connection(all, request);
	struct evbuffer *body = evhttp_request_get_input_buffer(request);

	/* Free the body early, because libevent keeps the request until the response is sent. */
	evbuffer_drain(body, evbuffer_get_length(body));
	connection->received = evbuffer_get_length(bufferevent_get_input(connection->socket));
	memset(connection->start, 0, sizeof(connection->start));
	note_start(connection, bufferevent_get_input(connection->socket));
	note_activity(connection);
	if (connection->on_stream_close)
		return;
	connection->responding = false;
	/*
	 * Stop reading while the response is being sent. Otherwise libevent would buffer further
	 * requests, and treat a half-close as the end of the connection. It enables reading again
	 * once the response is sent.
	 */
	bufferevent_disable(connection->socket, EV_READ);
	evhttp_request_set_on_complete_cb(request, on_response_sent, connection);
}

void http_connections_begin_stream(struct http_connections *all, struct evhttp_request *request,
				   void (*on_stream_close)(void *context), void *context)
{
	struct http_connection *connection = find_connection(all, request);

	assert(on_stream_close);
	connection->on_stream_close = on_stream_close;
	connection->context = context;
}

bool http_connections_have_room(const struct http_connections *all)
{
	return !budget_is_spent(all->budget);
}
