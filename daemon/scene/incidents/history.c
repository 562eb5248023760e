#include "scene/incidents/history.h"

#include <stdlib.h>
#include <string.h>

const char *const event_names[] = { "began", "acknowledged", "ended", "expired", "dropped", NULL };

static void set_date(const struct history *history, struct history_event *event)
{
	const struct time_source *time = history->time;

	if (event->at != LONG_AGO)
		event->date = time->read_calendar(time->context) -
			      (time->read(time->context) - event->at);
}

static const char *append_string(char **end, const char *text)
{
	char *copy = *end;

	*end = stpcpy(copy, text) + 1;
	return copy;
}

static struct history_event *copy_event(const struct history_event *event)
{
	struct history_event *copy = alloc_zeroed(sizeof(*copy) + strlen(event->display) + 1 +
						  strlen(event->id) + 1 + strlen(event->text) + 1);
	char *end = (char *)(copy + 1);

	*copy = *event;
	copy->display = append_string(&end, event->display);
	copy->id = append_string(&end, event->id);
	copy->text = append_string(&end, event->text);
	return copy;
}

void history_add(struct history *history, const struct history_event *event)
{
	struct history_event **events = history->events;

	if (history->count == MAX_HISTORY_EVENTS) {
		free(events[0]);
		history->count--;
		for (int i = 0; i < history->count; i++)
			events[i] = events[i + 1];
	}
	int place = history->count++;

	/* What expired while the daemon was stopped is found in any order. */
	for (; place && event->at != LONG_AGO && events[place - 1]->at > event->at; place--)
		events[place] = events[place - 1];
	events[place] = copy_event(event);
	set_date(history, events[place]);
}

void history_note_clock_set(struct history *history)
{
	for (int i = 0; i < history->count; i++)
		set_date(history, history->events[i]);
}

void history_clear(struct history *history)
{
	while (history->count)
		free(history->events[--history->count]);
}
