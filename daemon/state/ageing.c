#include "state/ageing.h"

#include <math.h>

/* A smaller step sets nothing right. The kernel also reports one of 0 after a suspend. */
#define MIN_STEP_SECONDS 1

nanos restoration_downtime(double seconds)
{
	if (seconds <= 0)
		return 0;
	return (nanos)((seconds < MAX_MESSAGE_TTL ? seconds : MAX_MESSAGE_TTL) * (double)SECOND);
}

nanos restoration_correct(struct restoration *restoration, const struct state_timestamp *now)
{
	double step =
		(double)(now->calendar - now->uptime - restoration->boot_date) / (double)SECOND;

	if (!restoration->awaits_clock || fabs(step) < MIN_STEP_SECONDS)
		return 0;
	restoration->awaits_clock = false;
	return restoration_downtime(restoration->downtime + step) -
	       restoration_downtime(restoration->downtime);
}

static void shorten(nanos *expires_at, nanos time)
{
	if (*expires_at != NEVER)
		*expires_at -= time;
}

static void age_message(const struct restoration *restoration, struct scene *scene,
			struct message *message, nanos time)
{
	struct incident *incident = incident_find(&scene->incidents, message->screen->id);

	if (message->alert.began_at <= restoration->at)
		message->alert.began_at -= time;
	for (int row = 0; row <= MAX_ROWS; row++)
		if (message->restored_rows >> row & 1)
			shorten(&message->parts[row]->expires_at, time);
	for (int i = 0; incident && i < incident->facts.claims.count; i++)
		if (incident->facts.claims.item[i].is_restored)
			shorten(&incident->facts.claims.item[i].expires_at, time);
	message_update(message);
}

static void age_scene(const struct restoration *restoration, struct scene *scene, nanos time)
{
	struct message *message;
	struct tally *tally;

	TAILQ_FOREACH(message, &scene->messages.list, link)
		age_message(restoration, scene, message, time);
	TAILQ_FOREACH(tally, &scene->incidents.tallies.list, link)
		if (tally->facts.is_restored)
			shorten(&tally->facts.expires_at, time);
	/* These make each table look through its expiries again. */
	scene->messages.next_expiry = scene->incidents.next_expiry = LONG_AGO;
	scene->incidents.tallies.next_expiry = LONG_AGO;
	scene_expire(scene);
	alerts_choose_shown(&scene->incidents);
}

void restoration_age(const struct restoration *restoration, struct hub *hub, nanos time)
{
	if (!time)
		return;
	/* These expired while the daemon was down. Those from the file have only a date. */
	for (int i = 0; i < hub->history.count; i++) {
		struct history_event *event = hub->history.events[i];

		if (event->at != LONG_AGO && event->at <= restoration->at)
			event->at -= time;
	}
	history_note_clock_set(&hub->history);
	for (int i = 0; i < hub->scene_count; i++)
		age_scene(restoration, hub->scenes[i], time);
	for (int i = 0; i < hub->display_count; i++) {
		struct backlight *light = view_backlight(hub->displays[i]->view);

		if (light->override_until != NEVER &&
		    light->override_until == restoration->light_until[i])
			backlight_override(light, light->override, light->override_until - time);
	}
}
