/* Handles the routes for the status, the history and screenshots, which wait among the readers. */
#include "hub/report.h"
#include "hub/screenshot.h"
#include "hub/shared_status.h"
#include "web/http_connections.h"
#include "web/queued_request.h"

#include <stdlib.h>
#include <string.h>

static size_t send_shared(struct exchange *exchange, struct shared_report *report, const char *type)
{
	http_connections_add_report(exchange->connections, exchange->http,
				    evhttp_request_get_output_buffer(exchange->http), report);
	respond(exchange, HTTP_OK, type, "");
	return report->size;
}

static size_t send_status(struct exchange *exchange, struct hub_moment asked, void *work)
{
	return send_shared(exchange, shared_status_get(exchange->hub, asked), "application/json");
}

void get_status(struct exchange *exchange)
{
	static const struct queued_route route = { .respond = send_status };

	exchange_queue(exchange, &route, NULL);
}

static size_t send_history(struct exchange *exchange, struct hub_moment asked, void *work)
{
	char *history = report_history(exchange->hub);
	size_t size = strlen(history);

	respond_json(exchange, HTTP_OK, history);
	free(history);
	return size;
}

void get_history(struct exchange *exchange)
{
	static const struct queued_route route = { .respond = send_history };

	exchange_queue(exchange, &route, NULL);
}

static bool advance_screenshot(void *work)
{
	return screenshot_advance(work);
}

static size_t send_screenshot(struct exchange *exchange, struct hub_moment asked, void *work)
{
	return send_shared(exchange, screenshot_advance(work), "image/png");
}

static void free_screenshot(void *work)
{
	screenshot_request_free(work);
}

void get_screenshot(struct exchange *exchange)
{
	static const struct queued_route route = { advance_screenshot, send_screenshot,
						   free_screenshot };
	const struct display *display = exchange_choose_display(exchange);
	struct failure failure;

	if (!display)
		return;
	struct screenshot_request *request =
		screenshot_request_new(exchange->hub, display, SCREENSHOT_FILE, &failure);

	if (request)
		exchange_queue(exchange, &route, request);
	else
		respond_error(exchange, HTTP_NOTIMPLEMENTED, "path", "%s", failure.text);
}
