/* The bus for a panel that is wired straight to GPIO lines. */
#include "bus/bus.h"
#include "bus/gpio_find.h"
#include "util/clock.h"

#include <assert.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(SIGNAL_COUNT <= MAX_GPIO_LINES, "all signals must fit in one request");

/*
 * Waits shorter than these are busy waits. Waking from a sleep takes tens of microseconds, which
 * would double the time of each character.
 */
#define MIN_SLEEP (100 * MICROSECOND)
#define MIN_LOW_PRIORITY_SLEEP (20 * MICROSECOND)

/*
 * The lines of one libgpiod request. Data and control lines are never in the same group, so that
 * changing the direction of the data lines cannot glitch a strobe.
 */
struct group {
	struct gpio_lines *lines;
	uint32_t pins;
	bool posted_writes; /* see flush_posted_writes() */
};

struct gpio_bus {
	struct bus bus;
	struct group groups[SIGNAL_COUNT]; /* the control lines' groups come first */
	int group_count;
	uint32_t inverted; /* the signals that are active low */
	uint32_t inputs;   /* new levels for these apply once they are outputs again */
	nanos ready_at;	   /* when the current wait ends, or 0 if there is none */
};

static uint32_t lowest_bit(uint32_t bits)
{
	return bits & -bits;
}

/*
 * Packs the levels of `pins` into consecutive bits, since a group's lines are its signals in rising
 * order. values_to_levels() does the reverse.
 */
static uint32_t levels_to_values(uint32_t levels, uint32_t pins)
{
	uint32_t values = 0;

	for (uint32_t bit = 1; pins; pins &= pins - 1, bit <<= 1)
		if (levels & lowest_bit(pins))
			values |= bit;
	return values;
}

static uint32_t values_to_levels(uint32_t values, uint32_t pins)
{
	uint32_t levels = 0;

	for (; pins; pins &= pins - 1, values >>= 1)
		if (values & 1)
			levels |= lowest_bit(pins);
	return levels;
}

static void await_ready(struct gpio_bus *gpio)
{
	nanos remaining = gpio->ready_at ? gpio->ready_at - clock_now() : 0;

	if (remaining >= (gpio->bus.low_priority ? MIN_LOW_PRIORITY_SLEEP : MIN_SLEEP))
		clock_sleep_until(gpio->ready_at);
	else
		while (remaining > 0)
			remaining = gpio->ready_at - clock_now();
	gpio->ready_at = 0;
}

static void gpio_wait(struct bus *bus, nanos duration)
{
	struct gpio_bus *gpio = (struct gpio_bus *)bus;

	gpio->ready_at = later(gpio->ready_at, clock_now()) + duration;
}

/*
 * The Pi 5's GPIO controller is behind PCIe, which may hold writes back and then deliver them all
 * at once, so that the waits between them are lost. A read cannot overtake them, and so flushes
 * them.
 */
static int flush_posted_writes(const struct group *group)
{
	if (!group->posted_writes)
		return 0;
	return gpio_lines_get(group->lines) < 0 ? -1 : 0;
}

static int gpio_set(struct bus *bus, uint32_t levels)
{
	struct gpio_bus *gpio = (struct gpio_bus *)bus;

	await_ready(gpio);
	for (int i = 0; i < gpio->group_count; i++) {
		const struct group *group = &gpio->groups[i];

		if ((levels ^ bus->levels) & group->pins & ~gpio->inputs &&
		    (gpio_lines_set(group->lines,
				    levels_to_values(levels ^ gpio->inverted, group->pins)) ||
		     flush_posted_writes(group)))
			return -1;
	}
	return 0;
}

static int gpio_set_data_input(struct bus *bus, bool input)
{
	struct gpio_bus *gpio = (struct gpio_bus *)bus;

	gpio->inputs = input ? DATA_PINS : 0;
	await_ready(gpio);
	for (int i = 0; i < gpio->group_count; i++) {
		const struct group *group = &gpio->groups[i];

		if (group->pins & DATA_PINS &&
		    (gpio_lines_set_direction(group->lines, input,
					      levels_to_values(bus->levels, group->pins)) ||
		     flush_posted_writes(group)))
			return -1;
	}
	return 0;
}

static int gpio_read_data(struct bus *bus)
{
	struct gpio_bus *gpio = (struct gpio_bus *)bus;
	uint32_t data = 0;

	await_ready(gpio);
	for (int i = 0; i < gpio->group_count; i++) {
		const struct group *group = &gpio->groups[i];
		int values = group->pins & DATA_PINS ? gpio_lines_get(group->lines) : 0;

		if (values < 0)
			return -1;
		data |= values_to_levels((uint32_t)values, group->pins);
	}
	return (int)data;
}

static void gpio_close(struct bus *bus)
{
	struct gpio_bus *gpio = (struct gpio_bus *)bus;

	while (gpio->group_count)
		gpio_lines_free(gpio->groups[--gpio->group_count].lines);
	free(gpio);
}

static int find_locations(const struct wiring *wiring, struct gpio_location *locations,
			  struct failure *failure)
{
	for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
		const struct pin *pin = &wiring->pins[signal];
		struct gpio_location *location = &locations[signal];

		if (!(wiring->wired >> signal & 1))
			continue;
		if (gpio_find(wiring->chip, wiring->kernel_numbers, pin, location, failure))
			return -1;
		for (int other = 0; other < signal; other++)
			if (locations[other].offset == location->offset &&
			    !strcmp(locations[other].chip, location->chip))
				return failure_set(
					failure,
					"%s and %s are both line %u of %s; give each signal "
					"a line of its own",
					wiring->pins[other].key, pin->key, location->offset,
					location->chip);
	}
	return 0;
}

/* Requests these pins as outputs, with one group for each chip that they are on. */
static int request_groups(struct gpio_bus *gpio, const struct gpio_location *locations,
			  uint32_t pins, struct failure *failure)
{
	while (pins) {
		/* Each group takes at least one signal, and no signal is in two groups. */
		assert(gpio->group_count < COUNT(gpio->groups));
		const char *chip = locations[__builtin_ctz(pins)].chip;
		struct group *group = &gpio->groups[gpio->group_count++];
		unsigned offsets[SIGNAL_COUNT];
		int count = 0;

		for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
			if (pins >> signal & 1 && !strcmp(locations[signal].chip, chip)) {
				offsets[count++] = locations[signal].offset;
				group->pins |= 1U << signal;
			}
		}
		group->posted_writes =
			!strcmp(locations[__builtin_ctz(pins)].label, GPIO_PI_5_LABEL);
		group->lines = gpio_request_outputs(
			chip, offsets, count,
			levels_to_values(gpio->bus.levels ^ gpio->inverted, group->pins));
		if (!group->lines)
			return failure_set(
				failure,
				"cannot claim the lines of %s: %s; gpioinfo shows their owners",
				chip, strerror(errno));
		pins &= ~group->pins;
	}
	return 0;
}

struct bus *gpio_bus_open(const struct wiring *wiring, uint32_t idle, struct failure *failure)
{
	static const struct bus_ops ops = { .set = gpio_set,
					    .wait = gpio_wait,
					    .close = gpio_close,
					    .set_data_input = gpio_set_data_input,
					    .read_data = gpio_read_data };
	struct gpio_location locations[SIGNAL_COUNT] = { 0 };

	if (find_locations(wiring, locations, failure))
		return NULL;

	struct gpio_bus *gpio = alloc_zeroed(sizeof(*gpio));
	const char *chip = locations[__builtin_ctz(wiring->wired & ~DATA_PINS)].chip;

	bus_init(&gpio->bus, &ops, wiring, idle);
	snprintf(gpio->bus.name, sizeof(gpio->bus.name), "%s", chip);
	bus_record_device(&gpio->bus, chip);
	gpio->inverted = wiring->light_active_low ? PIN(BL) : 0;
	/*
	 * The control lines are claimed first, so that the controller has stopped driving the data
	 * lines before the host drives them.
	 */
	if (request_groups(gpio, locations, wiring->wired & ~DATA_PINS, failure) ||
	    request_groups(gpio, locations, wiring->wired & DATA_PINS, failure)) {
		gpio_close(&gpio->bus);
		return NULL;
	}
	return &gpio->bus;
}
