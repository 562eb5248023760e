/* The transport for a display that a running LCDd drives. */
#include "config/transport.h"
#include "proto/number.h"

#include <string.h>

/* Takes HOST:PORT or [ADDRESS]:PORT. */
static bool parse_address(const char *text, struct wiring *wiring)
{
	const char *colon = strrchr(text, ':');
	long long port;

	if (!colon || !number_parse(colon + 1, 1, 65535, &port))
		return false;
	bool has_brackets = text[0] == '[' && colon[-1] == ']';

	snprintf(wiring->device, sizeof(wiring->device), "%.*s",
		 (int)(colon - text) - 2 * has_brackets, text + has_brackets);
	wiring->address = (int)port;
	return wiring->device[0] && (has_brackets || !strchr(wiring->device, ':'));
}

static int resolve(const struct section *section, struct display_config *display,
		   const struct connection_type *type)
{
	if (!parse_address(display->server_address, &display->wiring))
		return section_fail(section, "Address",
				    "give LCDd's host and port, such as Address=127.0.0.1:13667");
	for (const char *at = display->more_keys; *at; at++)
		if ((unsigned char)*at < ' ' || strchr("\"{}\\", *at))
			return section_fail(section, "Keys",
					    "give key names, with spaces between them");
	display->keypad = false;
	return 0;
}

static void describe(const struct display_config *display, FILE *out)
{
	fprintf(out, "  through LCDd at %s%s\n", display->server_address,
		transport_size_note(display));
}

static struct bus *open_bus(const struct display_config *display, uint32_t idle_levels,
			    struct failure *failure)
{
	return lcdd_bus_open(&display->wiring, display->more_keys, failure);
}

const struct transport tcp_transport = {
	.bus_kinds = BUS_LCDPROC,
	.is_remote = true,
	.may_come_late = true,
	.resolve = resolve,
	.describe = describe,
	.open = open_bus,
};
