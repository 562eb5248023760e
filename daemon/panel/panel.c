#include "panel/panel.h"

#include "panel/family.h"
#include "util/log.h"
#include "util/map.h"

#include <assert.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define FIRST_RETRY_DELAY (50 * MILLISECOND)
#define RETRY_PERIOD SECOND
#define BUTTON_PERIOD (30 * MILLISECOND) /* longer than contact bounce, so it debounces */
#define SETTLING_TIME (10 * SECOND)	 /* a fault that returns sooner was never over */
#define MAX_SHORT_RUNS 2
#define MAX_REPAINT_DELAY (64 * SECOND)
#define NOT_HEALING (-1)

struct panel {
	struct panel_setup setup;
	const struct controller_ops *ops;
	struct controller *controller;
	struct panel_status status;
	bool has_picture, unpainted, has_input;
	bool started_once, must_start, must_reopen;
	bool preloading;     /* the first start is under way */
	uint64_t last_error; /* for log_if_changed(); 0 while all is well */
	nanos retry_at, button_poll_at;
	nanos opened_at;
	int short_runs; /* starts in a row that worked, but for less than SETTLING_TIME */
	nanos repainted_at, repaint_delay; /* after the device has lost data */

	nanos heal_period;
	nanos heal_started_at; /* of the last healing; starting the controller counts as one */
	nanos heal_duration;   /* of the last complete healing */
	int heal_step;	       /* the next step, or NOT_HEALING */
	struct picture picture;
};

struct panel *panel_new(const struct panel_setup *setup)
{
	const struct controller_ops *ops = setup->spec->family->ops;
	struct panel *panel = alloc_zeroed(sizeof(*panel));

	assert(setup->open);
	assert(ops->size >= sizeof(struct controller));
	assert(ops->start && ops->paint && ops->heal);
	panel->setup = *setup;
	panel->ops = ops;
	panel->controller = alloc_zeroed(panel->ops->size);
	panel->controller->spec = setup->spec;
	panel->must_start = panel->must_reopen = true;
	panel->retry_at = panel->opened_at = panel->repainted_at = LONG_AGO;
	panel->heal_step = NOT_HEALING;
	return panel;
}

void panel_free(struct panel *panel)
{
	if (!panel)
		return;
	bus_close(panel->controller->bus);
	if (panel->ops->release)
		panel->ops->release(panel->controller);
	image_unref(panel->picture.image);
	free(panel->controller);
	free(panel);
}

/*
 * The spec is not this thread's to change. If the device has a geometry that the spec could take,
 * the panel asks its owner for that.
 */
static int check_geometry(struct panel *panel, struct failure *failure)
{
	const struct bus *bus = panel->controller->bus;
	struct geometry found = bus->geometry;
	struct panel_spec trial = *panel->setup.spec;

	if (!found.width || (!trial.geometry.is_assumed && found.width == trial.geometry.width &&
			     found.height == trial.geometry.height &&
			     found.is_monochrome == trial.geometry.is_monochrome &&
			     !strcmp(found.driver, trial.geometry.driver)))
		return 0;
	panel->status.geometry = found;
	panel->status.needs_resize = !panel_spec_resize(&trial, found, failure);
	return failure_set(failure, "%s is %dx%d: %s", bus->name, found.width, found.height,
			   panel->status.needs_resize ? "the display is being resized"
						      : failure->text);
}

static int open_bus(struct panel *panel, struct failure *failure)
{
	struct controller *controller = panel->controller;
	uint32_t levels = panel->ops->idle_levels ? panel->ops->idle_levels(controller->spec) : 0;

	if (panel->has_picture && !panel->picture.backlight)
		levels &= ~PIN(BL);
	bus_close(controller->bus);
	controller->bus = panel->setup.open(panel->setup.context, levels, failure);
	if (controller->bus && check_geometry(panel, failure)) {
		bus_close(controller->bus);
		controller->bus = NULL;
	}
	panel->must_reopen = !controller->bus;
	if (!controller->bus)
		return -1;
	const struct pixel_format *format = controller->bus->format;

	panel->status.is_rgb565 =
		format ? format->green.length == 6 : controller->spec->family->is_rgb565;
	return 0;
}

int panel_open(struct panel *panel, struct failure *failure)
{
	panel->status.online = !open_bus(panel, failure);
	panel->last_error = panel->status.online ? 0 : map_hash(failure->text);
	return panel->status.online ? 0 : -1;
}

static bool keeps_failing(const struct panel *panel)
{
	return panel->short_runs > MAX_SHORT_RUNS;
}

/*
 * A device that may come and go is opened again without a word in the log, unless it goes as soon
 * as it has come, time after time. The error may differ each time, so it is logged only once.
 */
static void count_short_run(struct panel *panel, int error, nanos now)
{
	const struct bus *bus = panel->controller->bus;
	struct failure failure;

	if (now >= panel->opened_at + SETTLING_TIME) {
		panel->short_runs = 0;
	} else if (!keeps_failing(panel) && ++panel->short_runs > MAX_SHORT_RUNS) {
		failure_set(&failure,
			    "%s keeps hanging up or failing as soon as it is reached: %s; %s",
			    bus->name, strerror(error), bus->hint);
		log_if_changed(&panel->last_error, panel->setup.name, failure.text);
	}
}

/*
 * An adapter that is plugged in again comes back as a new device, and the old descriptor may report
 * any error. So the bus is reopened after every failure of the device, unless we no longer have
 * permission to open it.
 */
static void go_offline(struct panel *panel, int error, nanos now)
{
	const struct bus *bus = panel->controller->bus;
	struct failure failure;

	failure_set(&failure, "no answer from %s: %s; %s", bus->name, strerror(error), bus->hint);
	if (bus->device_failed && bus_reopen_is_denied(bus))
		string_append(failure.text, sizeof(failure.text),
			      ". The device cannot be opened afresh: %s; put the user in User= "
			      "into its group",
			      strerror(EACCES));
	else
		panel->must_reopen = bus->device_failed;
	if (panel->setup.may_come_late && !panel->must_start)
		count_short_run(panel, error, now);
	panel->retry_at = now + (panel->last_error ? RETRY_PERIOD : FIRST_RETRY_DELAY);
	if (keeps_failing(panel) ||
	    (panel->setup.may_come_late && panel->must_reopen && !panel->must_start))
		log_notice("[%s] %s", panel->setup.name, failure.text);
	else
		log_if_changed(&panel->last_error, panel->setup.name, failure.text);
	panel->status.online = false;
	panel->status.buttons = 0;
	panel->status.errors++;
}

void panel_set_heal_period(struct panel *panel, nanos period)
{
	panel->heal_period = period;
}

void panel_show(struct panel *panel, const struct picture *picture)
{
	picture_copy(&panel->picture, picture, panel->setup.spec);
	panel->has_picture = panel->unpainted = true;
}

/* Ends a piece of work. Returns whether it succeeded; if not, the panel has to start again. */
static bool flush_bus(struct panel *panel, nanos now)
{
	struct bus *bus = panel->controller->bus;

	panel->status.writes = panel->controller->writes;
	if (!bus_flush(bus))
		return true;
	if (errno == EMSGSIZE)
		panel->retry_at = now;
	else
		go_offline(panel, errno, now);
	panel->must_start = true;
	panel->preloading = panel->controller->has_more_to_paint = false;
	return false;
}

static bool paint(struct panel *panel, nanos now)
{
	panel->ops->paint(panel->controller, &panel->picture);
	bool has_worked = flush_bus(panel, now);

	panel->unpainted = !has_worked || panel_is_painting(panel);
	if (!panel->unpainted)
		panel->status.frames++;
	return has_worked;
}

static bool start_controller(struct panel *panel, nanos now)
{
	struct failure failure;

	if (panel->must_reopen)
		panel->opened_at = now;
	if (panel->must_reopen && open_bus(panel, &failure)) {
		if (!panel->status.needs_resize)
			log_if_changed(&panel->last_error, panel->setup.name, failure.text);
		panel->retry_at = panel->status.needs_resize ? NEVER : now + RETRY_PERIOD;
		return false;
	}
	panel->ops->start(panel->controller, !panel->started_once);
	panel->controller->bus->has_lost_data = false;
	return true;
}

static void note_recovery(struct panel *panel)
{
	if (panel->last_error)
		log_warning("[%s] the panel on %s is back", panel->setup.name,
			    panel->controller->bus->name);
	panel->last_error = 0;
}

/* While the controller is preloading, this takes one step for each call, and stays due. */
static void start(struct panel *panel, nanos now)
{
	if (!panel->preloading && !start_controller(panel, now))
		return;
	panel->preloading = !panel->started_once && panel->ops->preload &&
			    panel->ops->preload(panel->controller, &panel->picture);
	if (panel->preloading) {
		flush_bus(panel, now);
		return;
	}
	if (!paint(panel, now))
		return;
	if (!keeps_failing(panel))
		note_recovery(panel);
	panel->status.online = panel->started_once = true;
	panel->must_start = false;
	panel->heal_started_at = now;
	panel->heal_step = NOT_HEALING;
}

static void heal(struct panel *panel, nanos now)
{
	struct controller *controller = panel->controller;

	if (panel->heal_step == NOT_HEALING) {
		panel->heal_step = 0;
		panel->heal_started_at = now;
	}
	controller->bus->low_priority = true;
	if (!panel->ops->heal(controller, panel->heal_step++)) {
		panel->heal_step = NOT_HEALING;
		panel->heal_duration = now - panel->heal_started_at;
		panel->status.heals++;
	}
	controller->bus->low_priority = false;
	flush_bus(panel, now);
}

/*
 * The next healing starts somewhat before the period is over, so that a fault that came just after
 * the last one began is still repaired within one period.
 */
static nanos next_heal_at(const struct panel *panel)
{
	nanos margin = earlier(2 * panel->heal_duration + 60 * MILLISECOND, panel->heal_period / 4);

	if (panel->heal_step != NOT_HEALING)
		return LONG_AGO;
	return panel->heal_period ? panel->heal_started_at + panel->heal_period - margin : NEVER;
}

static nanos next_button_poll_at(const struct panel *panel)
{
	return panel->setup.has_buttons ? panel->button_poll_at : NEVER;
}

static void read_buttons(struct panel *panel, nanos now)
{
	panel->status.buttons = bus_read_buttons(panel->controller->bus);
	panel->button_poll_at = now + BUTTON_PERIOD;
	flush_bus(panel, now);
}

static void receive(struct panel *panel, nanos now)
{
	panel->has_input = false;
	bus_receive(panel->controller->bus, panel->setup.on_key, panel->setup.key_context);
	flush_bus(panel, now);
}

static nanos next_repaint_at(const struct panel *panel)
{
	return panel->controller->bus->has_lost_data ? panel->repainted_at + panel->repaint_delay
						     : NEVER;
}

/* The repaint itself may be what the device refuses, so each in a row waits twice as long. */
static void repaint(struct panel *panel, nanos now)
{
	bool is_repeated = now < next_repaint_at(panel) + SETTLING_TIME;

	panel->repaint_delay =
		is_repeated ? earlier(2 * panel->repaint_delay, MAX_REPAINT_DELAY) : RETRY_PERIOD;
	panel->repainted_at = now;
	start(panel, now);
}

static nanos settled_at(const struct panel *panel)
{
	return keeps_failing(panel) ? panel->opened_at + SETTLING_TIME : NEVER;
}

nanos panel_work(struct panel *panel, nanos now)
{
	if (!panel->has_picture)
		return NEVER;
	if (panel->has_input && !panel->must_start)
		receive(panel, now);
	if (panel->must_start) {
		if (now >= panel->retry_at)
			start(panel, now);
	} else if (now >= settled_at(panel)) {
		panel->short_runs = 0;
		note_recovery(panel);
		return now;
	} else if (now >= next_repaint_at(panel)) {
		repaint(panel, now);
	} else if (now >= next_button_poll_at(panel)) {
		read_buttons(panel, now);
		if (!panel->must_start && panel->unpainted)
			paint(panel, now);
	} else if (panel->unpainted) {
		paint(panel, now);
	} else if (now >= next_heal_at(panel)) {
		heal(panel, now);
	}
	if (panel->must_start)
		return panel->retry_at;
	if (panel_is_painting(panel))
		return now;
	return earlier(earlier(next_heal_at(panel), next_button_poll_at(panel)),
		       earlier(next_repaint_at(panel), settled_at(panel)));
}

int panel_input_fd(const struct panel *panel)
{
	return panel->must_start ? -1 : panel->controller->bus->input_fd;
}

void panel_note_input(struct panel *panel)
{
	panel->has_input = true;
}

bool panel_has_pending_picture(const struct panel *panel)
{
	return panel->unpainted && panel->status.online;
}

bool panel_is_painting(const struct panel *panel)
{
	return panel->controller->has_more_to_paint;
}

const struct panel_status *panel_status(const struct panel *panel)
{
	return &panel->status;
}
