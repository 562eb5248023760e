/*
 * Reads buttons that are wired between a GPIO line and ground, or 3.3 V. To debounce them, an edge
 * only restarts a timer, and the level is read when that expires.
 */
#include "bus/gpio_find.h"
#include "input/button.h"
#include "util/log.h"
#include "util/timer.h"

#include <assert.h>
#include <errno.h>
#include <event2/event.h>
#include <stdlib.h>
#include <string.h>

#define DEBOUNCE_TIME (15 * MILLISECOND)
#define RETRY_PERIOD SECOND

struct gpio_key {
	struct event_base *base;
	const struct input_spec *spec;
	const struct key_binding *binding;
	struct button *button;
	struct event *debounce, *retry;
	uint64_t last_error;

	/* line and edge are NULL while the chip is absent, as a USB one can be. */
	struct gpio_lines *line;
	struct event *edge;
	bool has_level; /* the level has been read since the line was claimed */
};

struct gpio_keys {
	struct input input;
	int count;
	struct gpio_key keys[];
};

static void release_line(struct gpio_key *key)
{
	if (key->edge)
		event_free(key->edge);
	gpio_lines_free(key->line);
	key->edge = NULL;
	key->line = NULL;
}

static void handle_read_error(struct gpio_key *key)
{
	log_error("[gpio_keys] cannot read line %s (%s): %s; it will be tried every second",
		  key->binding->source.line, key->binding->name, strerror(errno));
	release_line(key);
	event_del(key->debounce);
	button_forget(key->button);
	timer_start(key->retry, RETRY_PERIOD);
}

static void on_edge(evutil_socket_t fd, short what, void *context)
{
	struct gpio_key *key = context;

	if (gpio_lines_read_edge(key->line))
		handle_read_error(key);
	else
		timer_start(key->debounce, DEBOUNCE_TIME);
}

static void on_debounced(evutil_socket_t fd, short what, void *context)
{
	struct gpio_key *key = context;
	int level = gpio_lines_get(key->line);

	if (level < 0)
		handle_read_error(key);
	else if (level == key->spec->active_high && !key->has_level)
		button_set_stuck(key->button);
	else
		button_set(key->button, level == key->spec->active_high);
	key->has_level = true;
}

static struct gpio_lines *request_line(const struct gpio_key *key,
				       const struct gpio_location *location)
{
	bool is_high = key->spec->active_high;
	struct gpio_lines *line = gpio_request_button(location->chip, location->offset,
						      is_high ? GPIO_PULL_DOWN : GPIO_PULL_UP);

	if (line || errno != EINVAL)
		return line;
	line = gpio_request_button(location->chip, location->offset, GPIO_PULL_NONE);
	if (line)
		log_warning("[gpio_keys] this kernel cannot pull line %s (%s) %s; unless the board "
			    "does, add 10 kΩ from the line to %s",
			    key->binding->source.line, key->binding->name, is_high ? "down" : "up",
			    is_high ? "ground" : "3.3 V");
	return line;
}

static int claim_line(struct gpio_key *key, struct failure *failure)
{
	const struct pin *pin = &key->binding->source;
	struct gpio_location location;

	assert(!key->line && !key->edge);
	if (gpio_find(key->spec->device, false, pin, &location, failure))
		return -1;
	key->line = request_line(key, &location);
	if (!key->line)
		return failure_set(
			failure,
			"key=%s (line %d): cannot watch that line of %s: %s; choose one that "
			"can raise interrupts",
			pin->line, pin->config_line, location.chip, strerror(errno));
	key->edge = must(
		event_new(key->base, gpio_lines_fd(key->line), EV_READ | EV_PERSIST, on_edge, key));
	event_add(key->edge, NULL);
	/* A line that is not at rest is read again later, since the pull may still be moving it. */
	key->has_level = gpio_lines_get(key->line) == !key->spec->active_high;
	if (!key->has_level)
		timer_start(key->debounce, DEBOUNCE_TIME);
	return 0;
}

static void on_retry(evutil_socket_t fd, short what, void *context)
{
	struct gpio_key *key = context;
	struct failure failure;

	if (!claim_line(key, &failure)) {
		log_warning("[gpio_keys] line %s (%s) is back", key->binding->source.line,
			    key->binding->name);
		key->last_error = 0;
		return;
	}
	log_if_changed(&key->last_error, "gpio_keys", failure.text);
	timer_start(key->retry, RETRY_PERIOD);
}

static void close_keys(struct input *input)
{
	struct gpio_keys *keys = (struct gpio_keys *)input;

	for (struct gpio_key *key = keys->keys; key < keys->keys + keys->count; key++) {
		release_line(key);
		event_free(key->debounce);
		event_free(key->retry);
		button_free(key->button);
	}
	free(keys);
}

struct input *gpio_keys_open(struct event_base *base, const struct input_spec *spec,
			     struct key_sink sink, struct failure *failure)
{
	struct gpio_keys *keys =
		alloc_zeroed(sizeof(*keys) + (size_t)spec->keys.count * sizeof(keys->keys[0]));

	keys->input.close = close_keys;
	while (keys->count < spec->keys.count) {
		const struct key_binding *binding = &spec->keys.item[keys->count];
		struct gpio_key *key = &keys->keys[keys->count++];

		*key = (struct gpio_key){ .base = base,
					  .spec = spec,
					  .binding = binding,
					  .button = button_new(base, binding->name,
							       binding->long_name, sink),
					  .debounce = must(evtimer_new(base, on_debounced, key)),
					  .retry = must(evtimer_new(base, on_retry, key)) };
		if (claim_line(key, failure)) {
			close_keys(&keys->input);
			return NULL;
		}
	}
	return &keys->input;
}
