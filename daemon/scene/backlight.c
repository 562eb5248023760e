#include "scene/backlight.h"

#include "scene/scene.h"
#include "util/config_key.h"

/* How long a key lights a display that is off, if it has no BacklightTimeout. */
#define KEY_LIGHT_TIME (30 * SECOND)

const char *const backlight_words[] = {
	[CHOICE_OFF] = "off", [CHOICE_ON] = "on", [CHOICE_OPEN] = "auto", NULL
};

void backlight_init(struct backlight *backlight, struct scene *scene)
{
	*backlight = (struct backlight){
		scene, { NEVER }, .override = CHOICE_OPEN, .override_until = NEVER
	};
}

void backlight_configure(struct backlight *backlight, const struct backlight_setup *setup)
{
	backlight->setup = *setup;
	backlight_note_clock_set(backlight);
}

void backlight_override(struct backlight *backlight, enum choice choice, nanos until)
{
	backlight->override = choice;
	backlight->override_until = choice == CHOICE_OPEN ? NEVER : until;
	context_note_lasting_change(&backlight->scene->context);
}

void backlight_switch(struct backlight *backlight, enum choice choice, nanos until)
{
	backlight_override(backlight, choice, until);
	if (choice == CHOICE_OFF)
		backlight->presses_before_off = backlight->scene->keys.presses;
	if (backlight->setup.alerts_glare)
		backlight->first_announcement_to_wake = backlight->scene->turns.announcements + 1;
}

void backlight_note_clock_set(struct backlight *backlight)
{
	backlight->hours_known_until = LONG_AGO;
	redraw_request(&backlight->scene->context.redraw);
}

static bool is_in_off_hours(struct backlight *backlight, nanos now, nanos *due)
{
	const struct time_source *time = backlight->scene->context.time;

	if (backlight->setup.off_hours.from == backlight->setup.off_hours.to)
		return false;
	if (now >= backlight->hours_known_until) {
		nanos calendar = time->read_calendar(time->context);
		time_t until;

		backlight->in_off_hours = daily_hours_contain(backlight->setup.off_hours,
							      (time_t)(calendar / SECOND), &until);
		backlight->hours_known_until = now + until * SECOND - calendar;
	}
	*due = earlier(*due, backlight->hours_known_until);
	return backlight->in_off_hours;
}

static bool has_waking_alert(const struct backlight *backlight)
{
	const struct schedule *schedule = &backlight->scene->schedule;
	uint64_t first_announcement =
		backlight->override == CHOICE_OFF ? backlight->first_announcement_to_wake : 0;
	const struct screen *screen;

	TAILQ_FOREACH(screen, &schedule->by_priority[PRIORITY_ALERT], priority_link)
		if (screen_is_alert(screen) && screen->announced >= first_announcement)
			return true;
	return false;
}

static bool may_be_woken(const struct scene *scene)
{
	return !scene->shutting_down && scene->options.backlight != CHOICE_OFF;
}

bool backlight_wakes_for_a_key(const struct backlight *backlight)
{
	return backlight->is_asleep && backlight->setup.can_switch &&
	       may_be_woken(backlight->scene);
}

/* Whether an alert, a question or a key lights a display that is otherwise off. */
static bool is_woken(const struct backlight *backlight, nanos now, nanos *due)
{
	const struct scene *scene = backlight->scene;
	nanos key_ends_at =
		scene->keys.last_key_at +
		(backlight->setup.timeout == NEVER ? KEY_LIGHT_TIME : backlight->setup.timeout);

	if (!may_be_woken(scene))
		return false;
	if (has_waking_alert(backlight) || scene->triggers.is_asking)
		return true;
	if (scene->keys.presses == backlight->presses_before_off)
		return false;
	if (now < key_ends_at)
		*due = earlier(*due, key_ends_at);
	return now < key_ends_at;
}

/* The user's option overrides the client's request, which overrides the screen's. */
static struct light requested_light(const struct scene *scene)
{
	const struct screen *screen = scene->schedule.current;

	if (scene->options.backlight != CHOICE_OPEN)
		return (struct light){ scene->options.backlight, LIGHT_STEADY };
	if (screen->client && !light_is_open(screen->client->light))
		return screen->client->light;
	return screen->light;
}

static bool has_timed_out(const struct backlight *backlight, nanos now, nanos *due)
{
	if (backlight->setup.timeout == NEVER || backlight->scene->alerting)
		return false;
	nanos timeout_at = backlight->scene->last_activity_at + backlight->setup.timeout;

	if (now < timeout_at)
		*due = earlier(*due, timeout_at);
	return now >= timeout_at;
}

static bool is_on_by_request(const struct scene *scene, nanos now, nanos *due)
{
	nanos tick = context_tick(&scene->context);
	int ticks_left = 0;
	bool is_on = light_at(requested_light(scene), now / tick, &ticks_left);

	if (ticks_left)
		*due = earlier(*due, (now / tick + ticks_left) * tick);
	return is_on;
}

/* A halted board keeps its supply, so the last picture may stay for months. */
static bool stays_lit_after_exit(const struct backlight *backlight)
{
	const struct scene_settings *settings = backlight->scene->context.settings;

	if (settings->goodbye_light != NOT_SET)
		return settings->goodbye_light;
	return !backlight->setup.wears_out || settings->goodbye.count;
}

bool backlight_update(struct backlight *backlight, nanos *due)
{
	const struct scene *scene = backlight->scene;
	nanos now = context_now(&scene->context);
	bool was_on = backlight->is_on, was_asleep = backlight->is_asleep, follows_requests = false;

	if (now >= backlight->override_until) {
		backlight->override = CHOICE_OPEN;
		backlight->override_until = NEVER;
	}
	*due = earlier(*due, backlight->override_until);
	if (scene->shutting_down && !stays_lit_after_exit(backlight)) {
		backlight->is_asleep = true;
	} else if (backlight->override == CHOICE_ON) {
		backlight->is_asleep = false;
	} else if (backlight->override == CHOICE_OFF || is_in_off_hours(backlight, now, due)) {
		backlight->is_asleep = !is_woken(backlight, now, due);
	} else {
		backlight->is_asleep = has_timed_out(backlight, now, due);
		follows_requests = true;
	}
	backlight->is_on =
		!backlight->is_asleep && (!follows_requests || is_on_by_request(scene, now, due));
	return backlight->is_on != was_on || backlight->is_asleep != was_asleep;
}
