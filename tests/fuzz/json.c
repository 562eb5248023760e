/*
 * Fuzzes the readers of bodies. Each input is used as a message's body, as an
 * Alertmanager webhook, and as a notification of each content type.
 */
#include "state/format.h"
#include "tests/unit/world.h"
#include "util/json_scan.h"
#include "web/exchange.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/*
 * libevent frees a request that has no connection when it is answered, so a route that fails to
 * answer shows up as a leak.
 */
static void call_route(struct world *world, route_fn *route, const char *type, const char *body,
		       size_t size)
{
	struct exchange exchange = { .http = evhttp_request_new(NULL, NULL),
				     .hub = world->hub,
				     .path = (char[]){ "/api/notify" },
				     .path_suffix = "id",
				     .body = memcpy(alloc_zeroed(size + 1), body, size),
				     .body_size = size };

	TAILQ_INIT(&exchange.query);
	evhttp_add_header(evhttp_request_get_input_headers(exchange.http), "Content-Type", type);
	route(&exchange);
	free(exchange.body);
	world_run(world, 200 * MILLISECOND);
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
	struct problem problem;

	call_route(world, put_message, "text/plain", bytes, size);
	shorten(bytes, size);
	call_route(world, put_message, "application/json", bytes, size);
	call_route(world, post_alerts, "application/json", bytes, size);
	call_route(world, post_notify, "application/x-www-form-urlencoded", bytes, size);
	call_route(world, post_notify, "multipart/form-data; boundary=b", bytes, size);
	call_route(world, post_notify, "text/plain; charset=windows-1251", bytes, size);
	world_send(world, 0, "ack\nstatus\nhistory");
	world->now += 100 * SECOND; /* for an age in the corner */
	world_run(world, 200 * MILLISECOND);

	/* Whatever was accepted must be saved in a form that can be restored. */
	char *state = world_state(world, &moment);

	world_free(world);
	world = world_new("", displays[size % COUNT(displays)]);
	if (world_restore(world, state, strlen(state), &moment, &problem) < 0)
		abort();
	free(state);
	world_free(world);
	return 0;
}
