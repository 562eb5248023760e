#include "app/supervision.h"

#include "app/systemd.h"
#include "util/clock.h"
#include "util/timer.h"

#include <assert.h>
#include <event2/event.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#define STATUS_DELAY SECOND

struct supervision {
	struct observer observer;
	struct hub *hub;
	const struct devices *devices;
	struct event *watchdog_timer, *status_timer;
	nanos watchdog_timeout;
	char status[128];
};

static_assert(offsetof(struct supervision, observer) == 0, "on_change() casts the observer");

/* Writes the status line into status. Returns whether it differs from supervision->status. */
static bool format_status(const struct supervision *supervision, char *status, size_t size)
{
	const struct hub *hub = supervision->hub;
	struct hub_totals totals = hub_totals(hub);
	int online = 0;

	for (int i = 0; i < hub->display_count; i++)
		if (display_status(hub->displays[i]).online)
			online++;
	snprintf(status, size, "STATUS=Displays online: %d of %d. Clients: %d. Messages: %d.",
		 online, hub->display_count, totals.clients, totals.messages);
	return strcmp(status, supervision->status) != 0;
}

static void on_status_timer(evutil_socket_t fd, short what, void *context)
{
	struct supervision *supervision = context;

	format_status(supervision, supervision->status, sizeof(supervision->status));
	systemd_notify(supervision->status);
}

static void on_change(struct observer *observer, struct display *display)
{
	struct supervision *supervision = (struct supervision *)observer;
	char status[sizeof(supervision->status)];

	if (!display && !timer_is_running(supervision->status_timer) &&
	    format_status(supervision, status, sizeof(status)))
		timer_start(supervision->status_timer, STATUS_DELAY);
}

static void on_watchdog(evutil_socket_t fd, short what, void *context)
{
	struct supervision *supervision = context;

	if (!devices_are_stuck(supervision->devices,
			       clock_now() - supervision->watchdog_timeout / 2))
		systemd_notify("WATCHDOG=1");
	timer_start(supervision->watchdog_timer, supervision->watchdog_timeout / 3);
}

struct supervision *supervision_start(struct event_base *base, struct hub *hub,
				      const struct devices *devices)
{
	if (!getenv("NOTIFY_SOCKET"))
		return NULL;
	struct supervision *supervision = alloc_zeroed(sizeof(*supervision));
	char ready[160];

	*supervision = (struct supervision){
		.observer.notify = on_change,
		.hub = hub,
		.devices = devices,
		.watchdog_timer = must(evtimer_new(base, on_watchdog, supervision)),
		.status_timer = must(evtimer_new(base, on_status_timer, supervision)),
		.watchdog_timeout = systemd_watchdog_timeout(),
	};
	LIST_INSERT_HEAD(&hub->observers, &supervision->observer, link);
	format_status(supervision, supervision->status, sizeof(supervision->status));
	snprintf(ready, sizeof(ready), "READY=1\n%s", supervision->status);
	systemd_notify(ready);
	if (supervision->watchdog_timeout)
		timer_start(supervision->watchdog_timer, 0);
	return supervision;
}

void supervision_stop(struct supervision *supervision)
{
	if (!supervision)
		return;
	systemd_notify("STOPPING=1");
	LIST_REMOVE(&supervision->observer, link);
	event_free(supervision->watchdog_timer);
	event_free(supervision->status_timer);
	free(supervision);
}
