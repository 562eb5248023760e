/* Buttons from GPIO lines to ground. An edge only starts a timer; the level is read once it is
 * quiet. */
#include "bus/gpio_find.h"
#include "input/button.h"
#include "util/log.h"
#include "util/timer.h"

#include <errno.h>
#include <event2/event.h>
#include <stdlib.h>
#include <string.h>

#define SETTLING_TIME (15 * MILLISECOND)

struct gpio_key {
	const struct key_binding *binding;
	struct gpio_lines *line;
	struct event *edge, *settled;
	struct button *button;
};

struct gpio_keys {
	struct input input;
	int count;
	struct gpio_key keys[];
};

static void on_edge(evutil_socket_t fd, short what, void *context)
{
	struct gpio_key *key = context;

	if (gpio_lines_take_edge(key->line)) {
		log_error("[gpio_keys] cannot read line %s (%s): %s; restart when its chip is back",
			  key->binding->source.line, key->binding->name, strerror(errno));
		event_del(key->edge);
	}
	timer_start(key->settled, SETTLING_TIME);
}

static void on_settled(evutil_socket_t fd, short what, void *context)
{
	struct gpio_key *key = context;

	button_set(key->button, gpio_lines_get(key->line) == 0);
}

static void close_keys(struct input *input)
{
	struct gpio_keys *keys = (struct gpio_keys *)input;

	for (struct gpio_key *key = keys->keys; key < keys->keys + keys->count; key++) {
		event_free(key->edge);
		event_free(key->settled);
		button_free(key->button);
		gpio_lines_free(key->line);
	}
	free(keys);
}

static struct gpio_lines *claim(const char *chip, const struct pin *pin, struct problem *problem)
{
	struct gpio_place place;

	if (gpio_find(chip, false, pin, &place, problem))
		return NULL;
	struct gpio_lines *line = gpio_request_button(place.chip, place.offset);

	if (!line)
		problem_set(problem,
			    "key=%s (line %d): cannot watch that line of %s: %s; choose one that "
			    "can raise interrupts",
			    pin->line, pin->config_line, place.chip, strerror(errno));
	return line;
}

struct input *gpio_keys_open(struct event_base *base, const struct input_spec *spec,
			     struct key_sink sink, struct problem *problem)
{
	struct gpio_keys *keys =
		alloc_zeroed(sizeof(*keys) + (size_t)spec->keys.count * sizeof(keys->keys[0]));

	keys->input.close = close_keys;
	for (; keys->count < spec->keys.count; keys->count++) {
		struct gpio_key *key = &keys->keys[keys->count];

		key->binding = &spec->keys.item[keys->count];
		key->line = claim(spec->device, &key->binding->source, problem);
		if (!key->line) {
			close_keys(&keys->input);
			return NULL;
		}
		key->button = button_new(base, key->binding->name, sink);
		key->settled = must(evtimer_new(base, on_settled, key));
		key->edge = must(event_new(base, gpio_lines_fd(key->line), EV_READ | EV_PERSIST,
					   on_edge, key));
		event_add(key->edge, NULL);
	}
	return &keys->input;
}
