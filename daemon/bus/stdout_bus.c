/* The bus for a text display, which writes to standard output. */
#include "bus/bus.h"
#include "render/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Errors are ignored, because a reader that has closed its end is not a failure of the display. */
static int stdout_write(struct bus *bus, const uint8_t *bytes, size_t count)
{
	if (isatty(STDOUT_FILENO)) {
		/* Clients' bytes must not be able to control the terminal. */
		char *raw = must(strndup((const char *)bytes, count)), *clean = text_clean(raw);

		fputs(clean, stdout);
		free(clean);
		free(raw);
	} else {
		fwrite(bytes, 1, count, stdout);
	}
	fflush(stdout);
	return 0;
}

static void stdout_close(struct bus *bus)
{
	free(bus);
}

struct bus *stdout_bus_open(const struct wiring *wiring, uint32_t idle, struct failure *failure)
{
	static const struct bus_ops ops = { .write = stdout_write, .close = stdout_close };
	struct bus *bus = alloc_zeroed(sizeof(*bus));

	bus_init(bus, &ops, wiring, idle);
	snprintf(bus->name, sizeof(bus->name), "standard output");
	return bus;
}
