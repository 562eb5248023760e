#include "scene/messages/alerts.h"

#include <stdio.h>

/* One for each severity, and again for the acknowledged alerts. */
#define MILDNESS_COUNT (2 * SEVERITY_COUNT)

static bool has_alert_part(const struct message *message, bool acknowledged)
{
	for (int row = 0; row <= message->screen->context->rows; row++) {
		const struct content *part = message->parts[row];

		if (part && part->priority == PRIORITY_ALERT && part->acknowledged == acknowledged)
			return true;
	}
	return false;
}

bool alert_is_acknowledged(const struct message *message)
{
	return has_alert_part(message, true) && !has_alert_part(message, false);
}

static int count_missing(const struct messages *messages)
{
	int missing = 0;

	for (int i = 0; i < MAX_MONITOR_GROUPS; i++)
		missing += messages->groups[i].missing;
	return missing;
}

void alerts_count(const struct messages *messages, struct alert_counts *counts)
{
	const struct message *message;

	counts->firing += count_missing(messages);
	counts->left_out += count_missing(messages);
	TAILQ_FOREACH(message, &messages->list, link) {
		bool acknowledged = alert_is_acknowledged(message);

		if (acknowledged || message->source == SOURCE_MONITOR ||
		    has_alert_part(message, false))
			counts->firing++;
		if (acknowledged)
			counts->acknowledged++;
		if (message->left_out)
			counts->left_out++;
	}
}

int alert_mildness(const struct message *message)
{
	return (int)message->severity +
	       (message_priority(message) < PRIORITY_ALERT ? SEVERITY_COUNT : 0);
}

void alerts_choose_shown(struct messages *messages)
{
	int to_leave_out[MILDNESS_COUNT] = { 0 }, room = MAX_ALERTS_SHOWN;
	struct message *message;

	TAILQ_FOREACH(message, &messages->list, link)
		if (message->source == SOURCE_MONITOR)
			to_leave_out[alert_mildness(message)]++;
	for (int mildness = 0; mildness < MILDNESS_COUNT; mildness++) {
		int shown = min_int(to_leave_out[mildness], room);

		to_leave_out[mildness] -= shown;
		room -= shown;
	}
	TAILQ_FOREACH(message, &messages->list, link) {
		if (message->source != SOURCE_MONITOR)
			continue;
		bool left_out = to_leave_out[alert_mildness(message)]-- > 0;

		if (left_out != message->left_out) {
			/* An old alert that gets another's place is not news. */
			bool was_news = message->is_news;

			message->left_out = left_out;
			message_update(message);
			message->is_news = was_news;
		}
	}
}

/* Of two equals the later one wins, unless they came in one report, which lists the first first. */
static bool is_more_urgent(const struct message *message, const struct message *earlier_one)
{
	const struct screen *screen = message->screen, *other = earlier_one->screen;

	if (screen->priority != other->priority)
		return screen->priority > other->priority;
	if (screen->rank != other->rank)
		return screen->rank < other->rank;
	return message->source != SOURCE_MONITOR || message->report != earlier_one->report;
}

void alerts_settle(struct messages *messages)
{
	struct message *message, *news = NULL;

	if (messages->settled_changes == messages->changes)
		return;
	alerts_choose_shown(messages);
	TAILQ_FOREACH(message, &messages->list, link) {
		if (message->is_news && (!news || is_more_urgent(message, news)))
			news = message;
		message->is_news = false;
	}
	if (news && news->screen->priority != PRIORITY_HIDDEN)
		turns_announce(messages->turns, news->screen);
	messages->settled_changes = messages->changes;
}

void alert_acknowledge(struct message *message)
{
	if (!has_alert_part(message, false))
		return;
	for (int row = 0; row <= MAX_ROWS; row++)
		if (message->parts[row] && message->parts[row]->priority == PRIORITY_ALERT)
			message->parts[row]->acknowledged = true;
	message->is_news = false;
	message_update(message);
	turns_note_ack(message->messages->turns, message->screen);
	turns_settle(message->messages->turns);
}

void alert_place(const struct message *message, char *text, size_t size)
{
	const struct messages *messages = message->messages;
	const struct message *other;
	const struct screen *screen;
	int place = 0, total = 0;

	*text = '\0';
	if (!screen_is_alert_message(message->screen))
		return;
	TAILQ_FOREACH(screen, &messages->schedule->by_priority[PRIORITY_ALERT], priority_link) {
		if (screen->is_message)
			total++;
		if (screen == message->screen)
			place = total;
	}
	total += count_missing(messages);
	TAILQ_FOREACH(other, &messages->list, link)
		if (other->left_out && message_priority(other) == PRIORITY_ALERT)
			total++;
	if (total > 1)
		snprintf(text, size, "%d/%d", place, total);
}
