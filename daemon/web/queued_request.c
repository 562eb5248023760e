#include "web/queued_request.h"

#include "net/readers.h"
#include "web/guard.h"
#include "web/http_connections.h"

#include <stdlib.h>

struct queued_request {
	struct evhttp_request *http;
	struct hub *hub;
	struct http_connections *connections;
	struct hub_moment asked;
	const struct queued_route *route;
	void *work;
	struct reader *reader;
};

static reader_fn on_turn;

static void ask_for_turn(struct queued_request *request)
{
	struct evhttp_connection *connection = evhttp_request_get_connection(request->http);

	request->reader = readers_join(evhttp_connection_get_base(connection),
				       &request->hub->readers, on_turn, request);
}

static void free_request(void *context)
{
	struct queued_request *request = context;

	readers_leave(request->reader);
	if (request->route->free)
		request->route->free(request->work);
	free(request);
}

static size_t on_turn(void *context)
{
	struct queued_request *request = context;
	struct exchange exchange;
	size_t size = 0;

	request->reader = NULL;
	if (request->route->advance && !request->route->advance(request->work)) {
		ask_for_turn(request);
		return 0;
	}
	exchange_init(&exchange, request->http, request->hub, request->connections);
	http_connections_begin_response(request->connections, request->http);
	/* A reload may have ended its access while it waited. */
	if (!guard_check(&exchange))
		size = request->route->respond(&exchange, request->asked, request->work);
	http_connections_end_response(request->connections, request->http);
	exchange_clear(&exchange);
	free_request(request);
	return size;
}

void exchange_queue(struct exchange *exchange, const struct queued_route *route, void *work)
{
	struct queued_request *request = alloc_zeroed(sizeof(*request));

	*request = (struct queued_request){ exchange->http,
					    exchange->hub,
					    exchange->connections,
					    hub_this_moment(exchange->hub),
					    route,
					    work };
	ask_for_turn(request);
	http_connections_hold(exchange->connections, exchange->http, false, free_request, request);
}
