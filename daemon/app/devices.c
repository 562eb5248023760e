#include "app/devices.h"

#include "input/button.h"
#include "scene/keys.h"
#include "util/clock.h"
#include "util/log.h"

#include <errno.h>
#include <event2/event.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct station {
	struct devices *devices;
	struct display *display;
	struct panel *panel; /* until its writer takes it over */
	struct button *buttons[PLATE_BUTTONS];
};

struct devices {
	struct hub *hub;
	int news_pipe[2]; /* from the writers' threads */
	struct event *news;
	struct station stations[MAX_DISPLAYS];
	struct input *inputs[MAX_INPUTS], *keyboard;
};

struct news {
	uint8_t station, buttons;
};

static void press(void *context, const char *name)
{
	const struct station *station = context;

	hub_set_time(station->devices->hub, clock_now());
	if (*name)
		keys_press(station->display->scene, name);
}

static void send_news(void *context, unsigned buttons)
{
	const struct station *station = context;
	struct news news = { (uint8_t)(station - station->devices->stations), (uint8_t)buttons };

	/* The pipe is full only if the loop has stopped, and then no news matters. */
	(void)!write(station->devices->news_pipe[1], &news, sizeof(news));
}

static void on_news(evutil_socket_t fd, short what, void *context)
{
	/* The plate's pins A0 to A4 are select, right, down, up and left; these are their KeyDirect
	 * numbers. */
	static const int numbers[PLATE_BUTTONS] = { 1, 5, 3, 2, 4 };
	struct devices *devices = context;
	struct news news;

	if (read(fd, &news, sizeof(news)) != sizeof(news))
		return;
	struct station *station = &devices->stations[news.station];

	for (int pin = 0; station->buttons[0] && pin < PLATE_BUTTONS; pin++)
		button_set(station->buttons[numbers[pin] - 1], news.buttons >> pin & 1);
	hub_notify(devices->hub, NULL);
}

static int open_inputs(struct devices *devices, struct event_base *base, struct problem *problem)
{
	const struct config *config = devices->hub->config;
	struct key_sink sink = { press, &devices->stations[0] };

	for (int i = 0; i < config->input_count; i++) {
		const struct input_config *input = &config->inputs[i];

		devices->inputs[i] = (input->is_evdev ? evdev_open : gpio_keys_open)(
			base, &input->spec, sink, problem);
		if (!devices->inputs[i])
			return problem_set(problem, "%s: [%s]: %s", config->path, input->name,
					   problem->text);
	}
	for (struct station *station = devices->stations;
	     station < devices->stations + config->display_count; station++) {
		const struct display_config *display = station->display->config;

		sink.context = station;
		for (int i = 0; display->keypad && i < PLATE_BUTTONS; i++)
			station->buttons[i] = button_new(base, display->key_names[i], sink);
		if (display->wiring.transport == TRANSPORT_SIM && !devices->keyboard)
			devices->keyboard = keyboard_open(base, sink);
	}
	return 0;
}

static int open_panels(struct devices *devices, struct problem *problem)
{
	const struct config *config = devices->hub->config;
	int opened = 0;

	for (int i = 0; i < config->display_count; i++) {
		struct station *station = &devices->stations[i];

		station->panel = display_make_panel(station->display);
		if (!panel_open(station->panel, problem)) {
			opened++;
			continue;
		}
		problem_set(problem, "%s: [%s]: %s", config->path, config->displays[i].name,
			    problem->text);
		if (opened || i < config->display_count - 1)
			log_error("%s", problem->text);
	}
	return opened ? 0 : -1;
}

struct devices *devices_open(struct event_base *base, struct hub *hub, struct problem *problem)
{
	struct devices *devices = alloc_zeroed(sizeof(*devices));

	if (pipe2(devices->news_pipe, O_CLOEXEC | O_NONBLOCK)) {
		problem_set(problem, "cannot make a pipe: %s", strerror(errno));
		free(devices);
		return NULL;
	}
	devices->hub = hub;
	devices->news = must(
		event_new(base, devices->news_pipe[0], EV_READ | EV_PERSIST, on_news, devices));
	event_add(devices->news, NULL);
	for (int i = 0; i < hub->display_count; i++)
		devices->stations[i] = (struct station){ devices, hub->displays[i] };
	if (!open_inputs(devices, base, problem) && !open_panels(devices, problem))
		return devices;
	devices_close(devices, 0);
	return NULL;
}

void devices_start(struct devices *devices)
{
	for (struct station *station = devices->stations;
	     station < devices->stations + devices->hub->display_count; station++) {
		station->display->writer = writer_start(
			station->panel, &station->display->config->spec, send_news, station);
		station->panel = NULL;
		display_configure(station->display);
	}
}

bool devices_are_stuck(const struct devices *devices, nanos since)
{
	for (int i = 0; i < devices->hub->display_count; i++) {
		const struct display *display = devices->hub->displays[i];

		if (writer_busy_since(display->writer) < since) {
			log_error(
				"[%s] is stuck in a bus transfer, so the watchdog goes unanswered",
				display->config->name);
			return true;
		}
	}
	return false;
}

bool devices_close(struct devices *devices, nanos deadline)
{
	struct station *end = devices->stations + devices->hub->display_count;
	bool all_ended = true;

	input_close(devices->keyboard);
	for (int i = 0; i < MAX_INPUTS; i++)
		input_close(devices->inputs[i]);
	for (struct station *station = devices->stations; station < end; station++)
		if (station->display->writer)
			writer_ask_to_stop(station->display->writer);
	for (struct station *station = devices->stations; station < end; station++) {
		if (station->display->writer)
			all_ended &= writer_finish(station->display->writer, deadline);
		station->display->writer = NULL;
		panel_free(station->panel);
		for (int i = 0; i < PLATE_BUTTONS; i++)
			button_free(station->buttons[i]);
	}
	if (!all_ended)
		return false;
	event_free(devices->news);
	close(devices->news_pipe[0]);
	close(devices->news_pipe[1]);
	free(devices);
	return true;
}
