/*
 * Fuzzes the readers of bodies. Each input is used as a message's body, as an
 * Alertmanager webhook, as a notification of each content type, and as a notification's query and
 * headers.
 */
#include "proto/json_scan.h"
#include "state/format.h"
#include "tests/unit/world.h"
#include "web/exchange.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

struct post {
	const char *type, *query;
	const char *header; /* the value of each of ntfy's */
	bool has_filename;
};

/*
 * libevent frees a request that has no connection when it is answered, so a route that fails to
 * answer shows up as a leak.
 */
static void call_route(struct world *world, route_fn *route, struct post post, const char *body,
		       size_t size)
{
	static const char *const ntfy_names[] = { "Title", "X-Message", "Priority", "Filename" };
	struct exchange exchange = { .http = evhttp_request_new(NULL, NULL),
				     .hub = world->hub,
				     .path = (char[]){ "/api/notify" },
				     .path_suffix = "id",
				     .body = memcpy(alloc_zeroed(size + 1), body, size),
				     .body_size = size };
	struct evkeyvalq *headers = evhttp_request_get_input_headers(exchange.http);

	evhttp_parse_query_str(post.query ? post.query : "", &exchange.query);
	evhttp_add_header(headers, "Content-Type", post.type);
	for (int i = 0; post.header && i < COUNT(ntfy_names) - !post.has_filename; i++)
		evhttp_add_header(headers, ntfy_names[i], post.header);
	route(&exchange);
	evhttp_clear_headers(&exchange.query);
	free(exchange.body);
	world_run(world, 200 * MILLISECOND);
}

/* The first line is the query or the headers, and the rest is the body. */
static void notify_with_first_line(struct world *world, const char *bytes, size_t size)
{
	const char *end = memchr(bytes, '\n', size);

	if (!end)
		return;
	char *line = must(strndup(bytes, (size_t)(end - bytes)));
	size_t rest = size - (size_t)(end + 1 - bytes);

	call_route(world, post_notify, (struct post){ "application/json", line }, end + 1, rest);
	call_route(world, post_notify, (struct post){ "", NULL, line, size % 2 }, end + 1, rest);
	/* As two notices in turn, the second may be the first one's recovery. */
	call_route(world, post_notify, (struct post){ "text/plain" }, line, strlen(line));
	call_route(world, post_notify, (struct post){ "text/plain" }, end + 1, rest);
	free(line);
}

/* No input is long enough to be shortened on the way in, so this is done at a smaller scale. */
static void shorten(const char *bytes, size_t size)
{
	char *text = memcpy(alloc_zeroed(size + 1), bytes, size);
	size_t length = strlen(text);

	json_shorten_strings(text, 8 + size % 8);
	if (strlen(text) != length)
		abort();
	free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char *const displays[] = { "Size=20x4", "Controller=ssd1306", "Size=8x2",
						"Controller=ssd1306\nSize=96x16", "Size=16x1" };
	static const struct state_timestamp moment = { "boot", 101 * SECOND, 5001 * SECOND };
	struct world *world = world_new("", displays[size % COUNT(displays)]);
	const char *bytes = (const char *)data;
	struct failure failure;

	call_route(world, put_message, (struct post){ "text/plain" }, bytes, size);
	shorten(bytes, size);
	call_route(world, put_message, (struct post){ "application/json" }, bytes, size);
	call_route(world, post_alerts, (struct post){ "application/json" }, bytes, size);
	call_route(world, post_notify, (struct post){ "application/x-www-form-urlencoded" }, bytes,
		   size);
	call_route(world, post_notify, (struct post){ "multipart/form-data; boundary=b" }, bytes,
		   size);
	call_route(world, post_notify, (struct post){ "text/plain; charset=windows-1251" }, bytes,
		   size);
	call_route(world, post_notify, (struct post){ "application/json" }, bytes, size);
	notify_with_first_line(world, bytes, size);
	world_send(world, 0, "ack\nstatus\nhistory");
	world->now += 100 * SECOND; /* for an age in the corner */
	world_run(world, 200 * MILLISECOND);

	/* Whatever was accepted must be saved in a form that can be restored. */
	char *state = world_state(world, &moment);

	world_free(world);
	world = world_new("", displays[size % COUNT(displays)]);
	if (world_restore(world, state, strlen(state), &moment, &failure) < 0)
		abort();
	free(state);
	world_free(world);
	return 0;
}
