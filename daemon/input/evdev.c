/*
 * Reads a keyboard, remote control or rotary encoder under /dev/input. The device may be unplugged
 * and plugged in again at any time.
 */
#include "input/button.h"
#include "proto/number.h"
#include "util/clock.h"
#include "util/file.h"
#include "util/log.h"
#include "util/timer.h"

#include <assert.h>
#include <errno.h>
#include <event2/event.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/input.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define RETRY_PERIOD SECOND
#define MAX_STEPS 16 /* the most key presses that one event can cause */
#define OPEN_FLAGS (O_RDONLY | O_NONBLOCK | O_CLOEXEC | O_NOCTTY)

#define NAME_SIZE 256

/* The values of an EV_KEY event. */
enum { VALUE_RELEASE, VALUE_PRESS, VALUE_REPEAT };

#define AXIS_COUNT (ABS_MISC + 1) /* the later ones are for fingers on a touch screen */

/* The state of an encoder that reports absolute positions instead of relative steps. */
struct axis {
	bool has_position;
	int position;
	int64_t range; /* from its least to its greatest position, or 0 if that is unknown */
};

struct evdev {
	struct input input;
	struct event_base *base;
	const struct input_spec *spec;
	struct key_sink sink;
	struct event *readable; /* NULL while the device is absent */
	struct event *retry;
	uint64_t last_error;
	struct axis axes[AXIS_COUNT];

	struct button *buttons[MAX_KEY_BINDINGS]; /* for each binding that has a long press */
	nanos released_at;			  /* of the last of the other keys */
};

static void send_press(const struct evdev *evdev, struct key_press press)
{
	evdev->sink.press(evdev->sink.context, &press);
}

/* Returns the index of the first binding for this key code, or -1. */
static int find_binding(const struct key_bindings *keys, int code)
{
	long long bound_code;

	for (int i = 0; i < keys->count; i++)
		if (number_parse(keys->item[i].source.line, code, code, &bound_code))
			return i;
	return -1;
}

static const char *default_name(int code)
{
	static const char *const names[] = {
		[KEY_ESC] = "Escape", [KEY_ENTER] = "Enter", [KEY_KPENTER] = "Enter",
		[KEY_UP] = "Up",      [KEY_LEFT] = "Left",   [KEY_RIGHT] = "Right",
		[KEY_DOWN] = "Down",
	};

	return code < COUNT(names) ? names[code] : NULL;
}

/* A key without a long press repeats as the device says. */
static void handle_key(struct evdev *evdev, int code, int value)
{
	int index = find_binding(&evdev->spec->keys, code);
	const char *name = index < 0 ? default_name(code) : evdev->spec->keys.item[index].name;

	if (index >= 0 && evdev->buttons[index]) {
		if (value != VALUE_REPEAT)
			button_set(evdev->buttons[index], value == VALUE_PRESS);
	} else if (name && value == VALUE_RELEASE) {
		evdev->released_at = clock_now();
	} else if (name) {
		send_press(evdev,
			   (struct key_press){ name, ORIGIN_BUTTON, value == VALUE_REPEAT,
					       clock_now() < evdev->released_at + BOUNCE_TIME });
	}
}

/* For when a release may have been lost, which would make a long press of a short one. */
static void forget_buttons(const struct evdev *evdev)
{
	for (int i = 0; i < evdev->spec->keys.count; i++)
		if (evdev->buttons[i])
			button_forget(evdev->buttons[i]);
}

static void press_for_steps(const struct evdev *evdev, int steps)
{
	for (int i = 0; i < abs(clamp_int(steps, -MAX_STEPS, MAX_STEPS)); i++)
		send_press(evdev, (struct key_press){ steps > 0 ? "Up" : "Down" });
}

static void handle_position(const struct evdev *evdev, struct axis *axis, int position)
{
	int64_t steps = (int64_t)position - axis->position;

	/*
	 * A long jump means that the position has wrapped round, which is one step the other way.
	 */
	if (llabs(steps) > later(2, axis->range / 2))
		steps = steps > 0 ? -1 : 1;
	if (axis->has_position)
		press_for_steps(evdev, (int)steps);
	axis->has_position = true;
	axis->position = position;
}

/*
 * Reads the current position of each axis. An event gives only the new position, so without this
 * the direction of the first event would be unknown.
 */
static void read_axes(struct evdev *evdev, int fd)
{
	int count = 0;

	for (int code = 0; code < AXIS_COUNT; code++) {
		struct input_absinfo info = { 0 };
		bool known = !ioctl(fd, EVIOCGABS(code), &info) && info.maximum > info.minimum;

		evdev->axes[code] =
			(struct axis){ known, info.value, (int64_t)info.maximum - info.minimum };
		if (known)
			count++;
	}
	if (count == 1)
		log_warning("[linux_input] %s reports positions, so it may stop at the ends of its "
			    "range; if it is a rotary-encoder overlay, add relative_axis=1",
			    evdev->spec->device);
}

static void handle_event(struct evdev *evdev, const struct input_event *event)
{
	if (event->type == EV_KEY) {
		handle_key(evdev, event->code, event->value);
	} else if (event->type == EV_SYN && event->code == SYN_DROPPED) {
		forget_buttons(evdev);
	} else if (event->type == EV_REL && event->code <= REL_MISC) {
		press_for_steps(evdev, event->value);
	} else if (event->type == EV_ABS && event->code < AXIS_COUNT) {
		handle_position(evdev, &evdev->axes[event->code], event->value);
	}
}

static void detach(struct evdev *evdev)
{
	if (!evdev->readable)
		return;
	int fd = event_get_fd(evdev->readable);

	forget_buttons(evdev);
	event_free(evdev->readable);
	close(fd);
	evdev->readable = NULL;
}

static void on_readable(evutil_socket_t fd, short what, void *context)
{
	struct evdev *evdev = context;
	struct input_event events[32];
	ssize_t size = read(fd, events, sizeof(events));

	for (ssize_t i = 0; i < size / (ssize_t)sizeof(events[0]); i++)
		handle_event(evdev, &events[i]);
	if (size > 0 || (size < 0 && (errno == EAGAIN || errno == EINTR)))
		return;
	log_warning("[linux_input] %s has gone; it will be looked for every second",
		    evdev->spec->device);
	detach(evdev);
	timer_start(evdev->retry, RETRY_PERIOD);
}

/*
 * Returns a descriptor for the first device with this name, or -1. errno is then EACCES if
 * permission was denied for any device, and ENOENT otherwise.
 */
static int open_by_name(const char *wanted)
{
	int fd = -1, error = ENOENT;
	glob_t paths;

	if (!glob("/dev/input/event*", 0, NULL, &paths)) {
		for (size_t i = 0; i < paths.gl_pathc && fd < 0; i++) {
			char name[NAME_SIZE] = "";

			fd = open(paths.gl_pathv[i], OPEN_FLAGS);
			if (fd < 0) {
				if (errno == EACCES)
					error = EACCES;
			} else if (ioctl(fd, EVIOCGNAME(sizeof(name) - 1), name) < 0 ||
				   strcmp(name, wanted) != 0) {
				close(fd);
				fd = -1;
			}
		}
		globfree(&paths);
	}
	errno = error;
	return fd;
}

/* A node's number depends on the order of detection, so it may be another device than was meant. */
static void log_device_name(const struct evdev *evdev, int fd)
{
	const char *device = evdev->spec->device;
	char name[NAME_SIZE] = "";

	ioctl(fd, EVIOCGNAME(sizeof(name) - 1), name);
	if (device[0] == '/' && !strstr(device, "/by-"))
		log_warning(
			"[linux_input] %s is \"%s\"; its number may change, so set Device= to the "
			"name that you mean, or to its link in /dev/input/by-path",
			device, name);
	else
		log_notice("[linux_input] %s is \"%s\"", device, name);
}

/* Opens the device and starts to watch it. Returns 0, or -1 and sets errno. */
static int attach(struct evdev *evdev)
{
	assert(!evdev->readable);
	const char *device = evdev->spec->device;
	int fd = device[0] == '/' ? open(device, OPEN_FLAGS) : open_by_name(device);

	if (fd < 0)
		return -1;
	evdev->readable =
		must(event_new(evdev->base, fd, EV_READ | EV_PERSIST, on_readable, evdev));
	if (event_add(evdev->readable, NULL)) {
		detach(evdev);
		errno = ENOTTY;
		return -1;
	}
	log_device_name(evdev, fd);
	read_axes(evdev, fd);
	if (evdev->spec->grab && ioctl(fd, EVIOCGRAB, 1UL))
		log_warning("[linux_input] cannot grab %s: %s; stop the program that has it, or "
			    "remove Grab=",
			    device, strerror(errno));
	return 0;
}

static bool is_absent(int error)
{
	return error == ENOENT || error == ENODEV;
}

static void explain_open_error(const struct evdev *evdev, int error, struct failure *failure)
{
	file_explain_device(failure, evdev->spec->device, error, "input",
			    "set Device= to a node under /dev/input, or to its name");
}

static void on_retry(evutil_socket_t fd, short what, void *context)
{
	struct evdev *evdev = context;
	struct failure failure;

	if (!attach(evdev)) {
		log_warning("[linux_input] %s is there now", evdev->spec->device);
		evdev->last_error = 0;
		return;
	}
	if (!is_absent(errno)) {
		explain_open_error(evdev, errno, &failure);
		log_if_changed(&evdev->last_error, "linux_input", failure.text);
	}
	timer_start(evdev->retry, RETRY_PERIOD);
}

static void close_evdev(struct input *input)
{
	struct evdev *evdev = (struct evdev *)input;

	detach(evdev);
	for (int i = 0; i < evdev->spec->keys.count; i++)
		button_free(evdev->buttons[i]);
	event_free(evdev->retry);
	free(evdev);
}

struct input *evdev_open(struct event_base *base, const struct input_spec *spec,
			 struct key_sink sink, struct failure *failure)
{
	struct evdev *evdev = alloc_zeroed(sizeof(*evdev));

	*evdev = (struct evdev){ .input.close = close_evdev,
				 .base = base,
				 .spec = spec,
				 .sink = sink,
				 .retry = must(evtimer_new(base, on_retry, evdev)),
				 .released_at = LONG_AGO };
	for (int i = 0; i < spec->keys.count; i++) {
		const struct key_binding *binding = &spec->keys.item[i];

		if (*binding->long_name)
			evdev->buttons[i] =
				button_new(base, binding->name, binding->long_name, sink);
	}
	if (!attach(evdev))
		return &evdev->input;
	if (!is_absent(errno)) {
		explain_open_error(evdev, errno, failure);
		close_evdev(&evdev->input);
		return NULL;
	}
	log_warning("[linux_input] %s is not there; it will be looked for every second",
		    spec->device);
	timer_start(evdev->retry, RETRY_PERIOD);
	return &evdev->input;
}
