/* Handles the routes for the page, snapshots and key presses. */
#include "commands/request.h"
#include "hub/report.h"
#include "web/exchange.h"

static const unsigned char page[] = {
#include "daemon/web/page.inc"
	0
};

void respond_page(struct exchange *exchange, int status)
{
	exchange_add_header(
		exchange, "Content-Security-Policy",
		"default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; "
		"connect-src 'self'; img-src data:; form-action 'none'; frame-ancestors 'none'");
	respond(exchange, status, "text/html; charset=utf-8", (const char *)page);
}

void get_page(struct exchange *exchange)
{
	respond_page(exchange, HTTP_OK);
}

/*
 * Returns the display that the query names, or the first if it names none. For an unknown name,
 * sends an error response and returns NULL.
 */
static struct display *choose_display(struct exchange *exchange)
{
	const char *name = evhttp_find_header(&exchange->query, "display");
	struct failure failure;

	if (!name)
		return exchange->hub->displays[0];
	struct display *display = hub_find_display(exchange->hub, name, &failure);

	if (!display)
		respond_error(exchange, HTTP_NOTFOUND, "display", "%s", failure.text);
	return display;
}

void get_snapshot(struct exchange *exchange)
{
	struct display *display = choose_display(exchange);

	if (display)
		respond_json(exchange, HTTP_OK, report_snapshot(display));
}

void post_key(struct exchange *exchange)
{
	struct display *display = choose_display(exchange);

	if (!display)
		return;
	scene_press_key(display->scene, &(struct key_press){ exchange->path_suffix, ORIGIN_REMOTE },
			NULL);
	respond_ok(exchange);
}
