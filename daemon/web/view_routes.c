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

void get_snapshot(struct exchange *exchange)
{
	struct display *display = exchange_choose_display(exchange);

	if (display)
		respond_json(exchange, HTTP_OK, report_snapshot(display));
}

void post_key(struct exchange *exchange)
{
	struct display *display = exchange_choose_display(exchange);

	if (!display)
		return;
	scene_press_key(display->scene, &(struct key_press){ exchange->path_suffix, ORIGIN_REMOTE },
			NULL);
	respond_ok(exchange);
}
