/*
 * Makes PNG files of what the displays show. The readers that wait for one take turns at making it,
 * a slice each, so each picture is encoded once and the event loop is never held for long.
 */
#ifndef HUB_SCREENSHOT_H
#define HUB_SCREENSHOT_H

#include "hub/shared_report.h"

enum screenshot_form {
	SCREENSHOT_FILE,
	SCREENSHOT_LINE, /* {"png":"HEX"} and a line feed */
};

/* One reader's wait for a screenshot. */
struct screenshot_request;

/*
 * Asks for the picture that is on show, or a later one. Returns NULL with failure set if libpng is
 * missing. Free the result with screenshot_request_free(), before the hub.
 */
struct screenshot_request *screenshot_request_new(struct hub *hub, const struct display *display,
						  enum screenshot_form form,
						  struct failure *failure);
void screenshot_request_free(struct screenshot_request *request); /* accepts NULL */

/*
 * Does a slice of the work, if any is left. Returns NULL until the screenshot is complete. The hub
 * owns the result, which is valid until the next call of a function here unless the caller holds
 * it.
 */
struct shared_report *screenshot_advance(struct screenshot_request *request);

/* Frees the screenshots of earlier pictures that nobody waits for. */
void screenshots_drop_stale(struct hub *hub);

/* Frees all that the hub keeps of screenshots. */
void screenshots_clear(struct hub *hub);

#endif
