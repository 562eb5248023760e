#include "web/http_connections.h"

#include "net/liveness.h"
#include "web/http_limits.h"

#include <assert.h>
#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <event2/http.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

/*
 * An estimate of the memory for parsed headers. libevent removes each header from the input buffer
 * in two pieces, and makes three allocations for it.
 */
#define MEMORY_PER_PIECE 64

#define READ_SIZE 65000 /* with libevent's header, this fills an allocation of 64 KiB */

/* What is read ahead may belong to the next request, so it must stay below BODY_MARGIN. */
#define MAX_READ_AHEAD (2 * (size_t)MAX_HTTP_BODY)

/* libevent's default of 16 KiB would take many system calls for a large status. */
#define WRITE_SIZE 262144

static struct http_connection *find_connection(const struct http_connections *all,
					       struct evhttp_request *request)
{
	struct http_connection *connection = TAILQ_LAST(&all->open, http_connection_list);

	while (connection && connection->http != evhttp_request_get_connection(request))
		connection = TAILQ_PREV(connection, http_connection_list, link);
	assert(connection);
	return connection;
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
	size_t unsent = http_connection_unsent(connection);
	size_t shared = connection->report ? connection->report->size : 0;

	budget_charge(&all->hub->budgets.requests, &connection->request_charge,
		      connection->received + connection->pieces * MEMORY_PER_PIECE);
	budget_charge(&all->hub->budgets.responses, &connection->response_charge,
		      unsent > shared ? unsent - shared : 0);
	TAILQ_REMOVE(&all->open, connection, link);
	TAILQ_INSERT_TAIL(&all->open, connection, link);
	if (http_limits_are_exceeded(connection))
		event_active(all->check, EV_TIMEOUT, 0);
}

/*
 * libevent 2.1 reads 4 KiB in each pass of the loop, so a large body would wait for every other
 * connection a thousand times. This takes more of what has arrived. The input can be added to
 * only while libevent is reading, and each addition calls on_input() again.
 */
static void read_ahead(struct http_connection *connection, struct evbuffer *input)
{
	int fd = bufferevent_getfd(connection->socket), waiting;
	size_t limit = connection->received + MAX_READ_AHEAD;
	struct evbuffer_iovec space;

	if (connection->received > http_connection_body_limit(connection))
		return;
	connection->is_reading_ahead = true;
	while (connection->received < limit &&
	       !budget_is_spent(&connection->all->hub->budgets.requests) &&
	       !ioctl(fd, FIONREAD, &waiting) && waiting > 0 &&
	       evbuffer_reserve_space(input, min_int(waiting, READ_SIZE), &space, 1) == 1) {
		ssize_t size = recv(fd, space.iov_base, space.iov_len, 0);

		if (size <= 0)
			break;
		space.iov_len = (size_t)size;
		evbuffer_commit_space(input, &space, 1);
	}
	connection->is_reading_ahead = false;
}

static void on_input(struct evbuffer *input, const struct evbuffer_cb_info *info, void *context)
{
	struct http_connection *connection = context;

	connection->received += info->n_added;
	if (info->n_deleted)
		connection->pieces++;
	if (info->n_added)
		note_start(connection, input);
	note_activity(connection);
	if (!info->n_added)
		return;
	/*
	 * This cannot wait for on_check(): before that runs, every other connection could read and
	 * parse more input.
	 */
	if (budget_is_spent(&connection->all->hub->budgets.requests))
		http_limits_enforce_memory(connection->all, connection);
	if (connection->received > MAX_HTTP_HEADERS && !connection->is_reading_ahead)
		read_ahead(connection, input);
}

/*
 * libevent sends its own error page for a request that it cannot parse, and has no callback for
 * that. This logs the status line found in the output, unless it is an interim 1xx response.
 * The page for headers that are too large does not name the limit, so on_check() replaces it.
 */
static void note_error_page(struct http_connection *connection, struct evbuffer *output)
{
	struct evbuffer_iovec start;
	char line[80];

	evbuffer_peek(output, 1, NULL, &start, 1);
	snprintf(line, sizeof(line), "%.*s", (int)start.iov_len, (const char *)start.iov_base);
	line[strcspn(line, "\r")] = '\0';
	const char *status = strchr(line, ' ');

	if (!status || status[1] == '1')
		return;
	if (!strncmp(status, " 400", 4) && connection->received > MAX_HTTP_HEADERS)
		connection->has_long_headers = true;
	else
		http_connection_log_refusal(connection, TOPIC_BAD_REQUEST, status + 1);
}

static void release_report(struct http_connection *connection)
{
	if (connection->report)
		shared_report_release(connection->report, &connection->report->responses);
	connection->report = NULL;
}

static void on_output(struct evbuffer *output, const struct evbuffer_cb_info *info, void *context)
{
	struct http_connection *connection = context;

	if (info->n_added && !info->orig_size && !connection->responding)
		note_error_page(connection, output);
	if (info->n_deleted)
		liveness_note_send(connection->liveness);
	if (!evbuffer_get_length(output))
		release_report(connection);
	note_activity(connection);
}

static void on_close(struct evhttp_connection *http, void *context)
{
	struct http_connection *connection = context;
	struct http_connections *all = connection->all;

	assert(all->count > 0);
	if (connection->held) {
		connection->on_close(connection->context);
		/*
		 * When the peer disconnects, libevent detaches the unfinished request from its
		 * connection, and we must free it. In every other case libevent frees it.
		 */
		if (!evhttp_request_get_connection(connection->held))
			evhttp_request_free(connection->held);
	}
	evbuffer_remove_cb(bufferevent_get_input(connection->socket), on_input, connection);
	evbuffer_remove_cb(bufferevent_get_output(connection->socket), on_output, connection);
	liveness_free(connection->liveness);
	TAILQ_REMOVE(&all->open, connection, link);
	all->count--;
	release_report(connection);
	budget_charge(&all->hub->budgets.requests, &connection->request_charge, 0);
	budget_charge(&all->hub->budgets.responses, &connection->response_charge, 0);
	free(connection);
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
	http_limits_enforce_count(all);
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
	bufferevent_set_max_single_write(all->accepted, WRITE_SIZE);
	bufferevent_incref(all->accepted);
	/* on_check() runs before the loop polls again, so before the socket is first read. */
	event_active(all->check, EV_TIMEOUT, 0);
	return all->accepted;
}

static void on_check(evutil_socket_t fd, short what, void *context)
{
	track_accepted(context);
	http_limits_enforce_memory(context, NULL);
}

struct http_connections *http_connections_new(struct event_base *base, struct evhttp *server,
					      struct hub *hub, body_limit_fn *limit)
{
	struct http_connections *all = alloc_zeroed(sizeof(*all));

	all->server = server;
	all->hub = hub;
	all->body_limit = limit;
	http_limits_init(all, base);
	all->check = must(evtimer_new(base, on_check, all));
	TAILQ_INIT(&all->open);
	evhttp_set_bevcb(server, create_bufferevent, all);
	return all;
}

void http_connections_free(struct http_connections *all)
{
	assert(!all->count && !all->hub->budgets.requests.used &&
	       !all->hub->budgets.responses.used);
	if (all->accepted)
		bufferevent_decref(all->accepted);
	http_limits_clear(all);
	event_free(all->check);
	free(all);
}

void http_connections_begin_response(struct http_connections *all, struct evhttp_request *request)
{
	struct http_connection *connection = find_connection(all, request);

	connection->responding = true;
	connection->held = NULL;
	if (http_limits_are_exceeded(connection))
		http_limits_enforce_memory(all, connection);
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
	if (connection->is_stream)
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

void http_connections_hold(struct http_connections *all, struct evhttp_request *request,
			   bool is_stream, void (*on_held_close)(void *context), void *context)
{
	struct http_connection *connection = find_connection(all, request);

	connection->held = request;
	connection->is_stream = is_stream;
	connection->on_close = on_held_close;
	connection->context = context;
}

void http_connections_add_report(struct http_connections *all, struct evhttp_request *request,
				 struct evbuffer *buffer, struct shared_report *report)
{
	struct http_connection *connection = find_connection(all, request);

	assert(!connection->report);
	connection->report = report;
	shared_report_hold(report, &report->responses);
	/*
	 * libevent frees a closed connection's buffers late, so the connection holds the report.
	 */
	evbuffer_add_reference(buffer, report->bytes, report->size, NULL, NULL);
}
