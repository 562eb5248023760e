#include "app/devices.h"

#include "config/transport.h"
#include "input/button.h"
#include "input/repeat_detector.h"
#include "util/clock.h"
#include "util/log.h"

#include <assert.h>
#include <errno.h>
#include <event2/event.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define IDLE_WRITER_TIMEOUT (60 * SECOND)

struct display_io {
	struct devices *devices;
	struct display *display;
	struct panel *panel; /* owned here until the writer takes it over, then NULL */
	struct button *buttons[PLATE_BUTTONS];
	struct repeat_detector *relayed_keys; /* NULL unless the display is remote */
};

struct devices {
	struct devices_setup setup;
	int event_pipe[2]; /* carries panel events from the writer threads to the loop */
	struct event *event_readable;
	struct display_io ios[MAX_DISPLAYS];
	struct input *inputs[MAX_INPUTS], *keyboard;
};

struct panel_event {
	uint8_t display, buttons;
	char key[KEY_NAME_SIZE]; /* empty unless the event is a key press */
};

static void on_key_press(void *context, const struct key_press *press)
{
	const struct display_io *io = context;

	scene_press_key(io->display->scene, press, view_backlight(io->display->view));
}

/* This and the next two run on a writer thread. */
static void send_event(const struct display_io *io, struct panel_event *event)
{
	event->display = (uint8_t)(io - io->devices->ios);
	/* The pipe fills up only if the loop has stopped, and then a lost event does no harm. */
	(void)!write(io->devices->event_pipe[1], event, sizeof(*event));
}

static void send_status(void *context, unsigned buttons)
{
	send_event(context, &(struct panel_event){ .buttons = (uint8_t)buttons });
}

static void send_key(void *context, const char *name)
{
	struct panel_event event = { 0 };

	snprintf(event.key, sizeof(event.key), "%s", name);
	send_event(context, &event);
}

static void start_writer(struct display_io *io)
{
	assert(io->panel && !io->display->writer);
	io->display->writer = writer_start(io->panel, &io->display->config->spec, send_status, io);
	io->panel = NULL;
	display_configure(io->display);
}

/*
 * A framebuffer and LCDd report their size, and the panel stops if that is not the spec's. The loop
 * then ends the writer, calls this, and starts a new writer. The panel has tried this geometry on a
 * copy of the spec.
 */
static void resize(struct display_io *io, struct geometry geometry)
{
	const struct devices_setup *setup = &io->devices->setup;
	struct panel_spec *spec = &setup->config->displays[io - io->devices->ios].spec;
	int columns = spec->columns, rows = spec->rows;
	struct failure unused;

	panel_spec_resize(spec, geometry, &unused);
	log_notice("[%s] its device is %dx%d, which gives %dx%d cells", io->display->config->name,
		   geometry.width, geometry.height, spec->columns, spec->rows);
	display_resize(io->display);
	for (int i = 0; i < setup->hub->display_count; i++)
		display_configure(setup->hub->displays[i]);
	if (!io->display->config->is_mirror && (columns != spec->columns || rows != spec->rows))
		setup->on_resize(setup->context, io->display->scene);
	io->panel = display_make_panel(io->display, send_key, io);
}

/* The writer of a panel that needs resizing is idle, so it ends at once. */
static void resize_if_needed(struct display_io *io)
{
	struct panel_status status = display_status(io->display);

	if (!status.needs_resize)
		return;
	writer_ask_to_stop(io->display->writer);
	if (!writer_finish(io->display->writer, clock_now() + IDLE_WRITER_TIMEOUT))
		abort();
	io->display->writer = NULL;
	resize(io, status.geometry);
	start_writer(io);
}

static void on_panel_event(evutil_socket_t fd, short what, void *context)
{
	/*
	 * The KeyDirect number of each of the Adafruit plate's pins A0 to A4, which are its select,
	 * right, down, up and left buttons.
	 */
	static const int key_numbers[PLATE_BUTTONS] = { 1, 5, 3, 2, 4 };
	struct devices *devices = context;
	struct panel_event event;

	if (read(fd, &event, sizeof(event)) != sizeof(event))
		return;
	assert(event.display < devices->setup.hub->display_count);
	struct display_io *io = &devices->ios[event.display];

	for (int pin = 0; io->buttons[0] && pin < PLATE_BUTTONS; pin++)
		button_set(io->buttons[key_numbers[pin] - 1], event.buttons >> pin & 1);
	if (*event.key)
		repeat_detector_feed(io->relayed_keys, event.key);
	resize_if_needed(io);
	hub_notify(devices->setup.hub, NULL);
}

static int open_inputs(struct devices *devices, struct event_base *base, struct failure *failure)
{
	const struct config *config = devices->setup.hub->config;
	struct key_sink sink = { on_key_press, &devices->ios[0] };

	for (int i = 0; i < config->input_count; i++) {
		const struct input_config *input = &config->inputs[i];

		if (input->is_evdev)
			devices->inputs[i] = evdev_open(base, &input->spec, sink, failure);
		else
			devices->inputs[i] = gpio_keys_open(base, &input->spec, sink, failure);
		if (!devices->inputs[i])
			return failure_set(failure, "%s: [%s]: %s", config->path, input->name,
					   failure->text);
	}
	for (struct display_io *io = devices->ios; io < devices->ios + config->display_count;
	     io++) {
		const struct display_config *display = io->display->config;

		sink.context = io;
		for (int i = 0; display->keypad && i < PLATE_BUTTONS; i++)
			io->buttons[i] = button_new(base, display->key_names[i], "", sink);
		if (display->transport->is_remote)
			io->relayed_keys = repeat_detector_new(base, sink);
		if (display->transport->simulated && !devices->keyboard)
			devices->keyboard = keyboard_open(base, sink);
	}
	return 0;
}

/* Leaves one that may block to its writer. */
static int open_panel(struct display_io *io, struct failure *failure)
{
	io->panel = display_make_panel(io->display, send_key, io);
	if (io->display->config->transport->is_remote)
		return 0;
	while (panel_open(io->panel, failure)) {
		struct panel_status status = *panel_status(io->panel);

		if (!status.needs_resize)
			return -1;
		panel_free(io->panel);
		resize(io, status.geometry);
	}
	return 0;
}

/*
 * Fails only if no panel opens, and none is waited for. In that case the last error is left in
 * failure for the caller to report, and all the other errors are logged here.
 */
static int open_panels(struct devices *devices, struct failure *failure)
{
	const struct config *config = devices->setup.hub->config;
	int opened = 0;

	for (int i = 0; i < config->display_count; i++) {
		struct display_io *io = &devices->ios[i];

		if (!open_panel(io, failure)) {
			opened++;
			continue;
		}
		opened += devices->setup.may_wait && config->displays[i].transport->may_come_late;
		failure_set(failure, "%s: [%s]: %s", config->path, config->displays[i].name,
			    failure->text);
		if (opened || i < config->display_count - 1)
			log_error("%s%s", failure->text,
				  opened ? ". It will be tried every second" : "");
	}
	return opened ? 0 : -1;
}

struct devices *devices_open(struct event_base *base, const struct devices_setup *setup,
			     struct failure *failure)
{
	struct devices *devices = alloc_zeroed(sizeof(*devices));
	struct hub *hub = setup->hub;

	if (pipe2(devices->event_pipe, O_CLOEXEC | O_NONBLOCK)) {
		failure_set(failure, "cannot make a pipe: %s", strerror(errno));
		free(devices);
		return NULL;
	}
	devices->setup = *setup;
	devices->event_readable = must(event_new(base, devices->event_pipe[0], EV_READ | EV_PERSIST,
						 on_panel_event, devices));
	event_add(devices->event_readable, NULL);
	for (int i = 0; i < hub->display_count; i++)
		devices->ios[i] = (struct display_io){ devices, hub->displays[i] };
	if (!open_inputs(devices, base, failure) && !open_panels(devices, failure))
		return devices;
	devices_close(devices, 0);
	return NULL;
}

void devices_start(struct devices *devices)
{
	for (struct display_io *io = devices->ios;
	     io < devices->ios + devices->setup.hub->display_count; io++)
		start_writer(io);
}

bool devices_are_stuck(const struct devices *devices, nanos since)
{
	for (int i = 0; i < devices->setup.hub->display_count; i++) {
		const struct display *display = devices->setup.hub->displays[i];

		assert(display->writer);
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
	struct display_io *end = devices->ios + devices->setup.hub->display_count;
	bool all_joined = true;

	input_close(devices->keyboard);
	for (int i = 0; i < MAX_INPUTS; i++)
		input_close(devices->inputs[i]);
	for (struct display_io *io = devices->ios; io < end; io++)
		if (io->display->writer)
			writer_ask_to_stop(io->display->writer);
	for (struct display_io *io = devices->ios; io < end; io++) {
		if (io->display->writer)
			all_joined &= writer_finish(io->display->writer, deadline);
		io->display->writer = NULL;
		panel_free(io->panel);
		repeat_detector_free(io->relayed_keys);
		for (int i = 0; i < PLATE_BUTTONS; i++)
			button_free(io->buttons[i]);
	}
	if (!all_joined)
		return false;
	event_free(devices->event_readable);
	close(devices->event_pipe[0]);
	close(devices->event_pipe[1]);
	free(devices);
	return true;
}
