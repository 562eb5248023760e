/* Handles GET /api/status and /api/history, which wait for their turn among the readers. */
#include "hub/report.h"
#include "net/readers.h"
#include "web/exchange.h"
#include "web/guard.h"
#include "web/http_connections.h"

#include <stdlib.h>
#include <string.h>

/* Responds, and returns the size of the report. */
typedef size_t report_fn(struct exchange *exchange, struct hub_moment asked);

struct waiting_request {
	struct evhttp_request *http;
	struct hub *hub;
	struct http_connections *connections;
	struct hub_moment asked;
	report_fn *send;
	struct reader *reader;
};

static size_t on_turn(void *context)
{
	struct waiting_request *request = context;
	struct exchange exchange;
	size_t size = 0;

	exchange_init(&exchange, request->http, request->hub, request->connections);
	http_connections_begin_response(request->connections, request->http);
	/* A reload may have ended its access while it waited. */
	if (!guard_check(&exchange))
		size = request->send(&exchange, request->asked);
	http_connections_end_response(request->connections, request->http);
	exchange_clear(&exchange);
	free(request);
	return size;
}

static void on_close(void *context)
{
	struct waiting_request *request = context;

	readers_leave(request->reader);
	free(request);
}

static void wait_for_turn(struct exchange *exchange, report_fn *send)
{
	struct evhttp_connection *connection = evhttp_request_get_connection(exchange->http);
	struct waiting_request *request = alloc_zeroed(sizeof(*request));

	*request = (struct waiting_request){ exchange->http, exchange->hub, exchange->connections,
					     hub_this_moment(exchange->hub), send };
	request->reader = readers_join(evhttp_connection_get_base(connection),
				       &exchange->hub->readers, on_turn, request);
	http_connections_hold(exchange->connections, exchange->http, false, on_close, request);
}

static size_t send_status(struct exchange *exchange, struct hub_moment asked)
{
	struct shared_status *status = shared_status_get(exchange->hub, asked);

	http_connections_add_status(exchange->connections, exchange->http,
				    evhttp_request_get_output_buffer(exchange->http), status);
	respond(exchange, HTTP_OK, "application/json", "");
	return status->size;
}

static size_t send_history(struct exchange *exchange, struct hub_moment asked)
{
	char *history = report_history(exchange->hub);
	size_t size = strlen(history);

	respond_json(exchange, HTTP_OK, history);
	free(history);
	return size;
}

void get_status(struct exchange *exchange)
{
	wait_for_turn(exchange, send_status);
}

void get_history(struct exchange *exchange)
{
	wait_for_turn(exchange, send_history);
}
