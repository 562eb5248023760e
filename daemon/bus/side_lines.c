#include "bus/side_lines.h"

#include "util/clock.h"

int side_lines_open(struct bus *bus, const struct wiring *wiring, struct failure *failure)
{
	if (!wiring->wired)
		return 0;
	bus->side_lines = gpio_bus_open(wiring, bus->levels, failure);
	return bus->side_lines ? 0 : -1;
}

static int set_some(struct bus *lines, uint32_t pins, uint32_t levels)
{
	bus_set(lines, (lines->levels & ~pins) | (levels & pins));
	return bus_flush(lines);
}

int side_lines_set(struct bus *bus, uint32_t levels)
{
	return set_some(bus->side_lines, ~PIN(RS), levels);
}

void side_lines_wait(struct bus *bus, nanos duration)
{
	clock_sleep_until(clock_now() + duration);
}

int side_lines_select(struct bus *bus, bool is_data)
{
	return set_some(bus->side_lines, PIN(RS), is_data ? PIN(RS) : 0);
}
