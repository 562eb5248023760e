#include "web/http_limits.h"

#include "hub/report.h"
#include "net/refusals.h"
#include "util/timer.h"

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

#define ACCEPT_PAUSE (10 * MILLISECOND)

/* Enough turns of the event loop to read a request, send its response and close. */
#define TURNS_TO_ANSWER 4

size_t http_connection_unsent(const struct http_connection *connection)
{
	return evbuffer_get_length(bufferevent_get_output(connection->socket));
}

size_t http_connection_body_limit(const struct http_connection *connection)
{
	const char *blank = strchr(connection->start, ' ');

	return connection->all->body_limit(connection->all->hub, blank ? blank + 1 : "");
}

static bool is_too_large(const struct http_connection *connection)
{
	return connection->received > BODY_MARGIN &&
	       connection->received - BODY_MARGIN > http_connection_body_limit(connection);
}

bool http_limits_are_exceeded(const struct http_connection *connection)
{
	const struct budgets *budgets = &connection->all->hub->budgets;

	return budget_is_spent(&budgets->requests) || budget_is_spent(&budgets->responses) ||
	       connection->has_long_headers || is_too_large(connection);
}

void http_connection_log_refusal(const struct http_connection *connection, enum log_topic topic,
				 const char *reason)
{
	char peer[NETWORK_TEXT_SIZE];

	connection->all->hub->refusals++;
	log_peer(topic, REPORT_WARNING, "refused an HTTP request from %s: %s",
		 network_describe_peer(evhttp_connection_get_addr(connection->http), peer), reason);
}

/* Frees the connection. First sends an error response, unless another response is in progress. */
static void refuse(struct http_connection *connection, const char *status, const char *field,
		   const char *reason)
{
	bool can_answer = connection->has_long_headers ||
			  (!connection->responding && !http_connection_unsent(connection));
	int fd = -1;

	if (can_answer)
		fd = fcntl(bufferevent_getfd(connection->socket), F_DUPFD_CLOEXEC, 0);
	http_connection_log_refusal(connection, TOPIC_LIMIT, reason);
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

static bool overdraws(const struct budget *budget, size_t charge)
{
	return budget_is_spent(budget) && budget_excess(budget, charge);
}

/* With thousands of values, one response can be larger than the budget. Closing it helps nobody. */
static bool is_the_only_response(const struct http_connection *connection, size_t report_size)
{
	const struct budget *budget = &connection->all->hub->budgets.responses;

	return budget->used <= connection->response_charge + report_size + budget->guaranteed;
}

/* May free the connection. */
static void enforce_memory(struct http_connection *connection)
{
	const struct budgets *budgets = &connection->all->hub->budgets;
	size_t report_size = connection->report ? connection->report->size : 0;
	char reason[128];

	if (connection->has_long_headers) {
		snprintf(reason, sizeof(reason),
			 "headers are too large (limit %d KiB, with the URL); send fewer cookies, "
			 "or put text in the body",
			 MAX_HTTP_HEADERS / 1024);
		refuse(connection, "431 Request Header Fields Too Large", "headers", reason);
	} else if (is_too_large(connection)) {
		snprintf(reason, sizeof(reason), "body is too large (limit %zu KiB)",
			 http_connection_body_limit(connection) / 1024);
		refuse(connection, "413 Content Too Large", "body", reason);
	} else if (overdraws(&budgets->requests, connection->request_charge)) {
		snprintf(reason, sizeof(reason),
			 "too many unfinished requests (limit %d MiB for all together); try again",
			 budget_limit_mib(&budgets->requests));
		refuse(connection, "503 Service Unavailable", "body", reason);
	} else if (overdraws(&budgets->responses, connection->response_charge + report_size) &&
		   !is_the_only_response(connection, report_size)) {
		snprintf(reason, sizeof(reason),
			 "too many unread responses (limit %d MiB for all together), and this one "
			 "was stalled longest",
			 budget_limit_mib(&budgets->responses));
		refuse(connection, "503 Service Unavailable", "connection", reason);
	}
}

void http_limits_enforce_memory(struct http_connections *all, const struct http_connection *exempt)
{
	for (struct http_connection *connection = TAILQ_FIRST(&all->open), *next; connection;
	     connection = next) {
		next = TAILQ_NEXT(connection, link);
		if (connection != exempt)
			enforce_memory(connection);
	}
}

static bool is_busy(const struct http_connection *connection)
{
	int waiting = 0;

	ioctl(bufferevent_getfd(connection->socket), FIONREAD, &waiting);
	return waiting || connection->held || http_connection_unsent(connection);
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
		if (connection->is_stream || (skip_busy && is_busy(connection)))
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

void http_limits_enforce_count(struct http_connections *all)
{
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

/* HTTP gets at most a quarter of the descriptors, which leaves most for the text protocol. */
static int connection_limit(void)
{
	struct rlimit files;

	if (getrlimit(RLIMIT_NOFILE, &files) || files.rlim_cur / 4 > MAX_HTTP_CONNECTIONS)
		return MAX_HTTP_CONNECTIONS;
	return max_int(1, (int)(files.rlim_cur / 4));
}

void http_limits_init(struct http_connections *all, struct event_base *base)
{
	all->refusals = refusals_new(base);
	all->max_count = connection_limit();
	all->resume = must(evtimer_new(base, on_resume, all));
}

void http_limits_clear(struct http_connections *all)
{
	refusals_free(all->refusals);
	event_free(all->resume);
}
