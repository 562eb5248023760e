#include "scene/messages/monitor.h"

#include "scene/messages/alerts.h"

#include <strings.h>

static const struct {
	const char *word;
	enum severity severity;
} severity_words[] = {
	{ "emergency", SEVERITY_EMERGENCY }, { "fatal", SEVERITY_EMERGENCY },
	{ "disaster", SEVERITY_EMERGENCY },  { "critical", SEVERITY_CRITICAL },
	{ "crit", SEVERITY_CRITICAL },	     { "page", SEVERITY_CRITICAL },
	{ "error", SEVERITY_ERROR },	     { "high", SEVERITY_ERROR },
	{ "major", SEVERITY_ERROR },	     { "warning", SEVERITY_WARNING },
	{ "warn", SEVERITY_WARNING },	     { "medium", SEVERITY_WARNING },
	{ "minor", SEVERITY_WARNING },	     { "info", SEVERITY_INFO },
	{ "notice", SEVERITY_INFO },	     { "low", SEVERITY_INFO },
	{ "none", SEVERITY_INFO },	     { "debug", SEVERITY_INFO },
};

int severity_parse(const char *word)
{
	for (int i = 0; i < COUNT(severity_words); i++)
		if (!strcasecmp(severity_words[i].word, word))
			return (int)severity_words[i].severity;
	return -1;
}

/* Returns the group's entry, or else an unused one, or else the one with the lowest count. */
static struct monitor_group *find_group(struct messages *messages, uint64_t key)
{
	struct monitor_group *lowest = messages->groups;

	for (struct monitor_group *group = messages->groups;
	     group < messages->groups + MAX_MONITOR_GROUPS; group++) {
		if (group->missing && group->key == key)
			return group;
		if (group->missing < lowest->missing)
			lowest = group;
	}
	return lowest;
}

static int missing_in(struct messages *messages, uint64_t key)
{
	const struct monitor_group *group = find_group(messages, key);

	return group->key == key ? group->missing : 0;
}

void monitor_set_missing(struct messages *messages, uint64_t key, int missing, nanos expires_at)
{
	if (!missing && !missing_in(messages, key))
		return;
	*find_group(messages, key) =
		(struct monitor_group){ key, min_int(missing, MAX_MISSING_ALERTS), expires_at };
	messages->next_expiry = earlier(messages->next_expiry, expires_at);
	messages_note_change(messages);
}

static void put_alert(struct messages *messages, const struct monitor_report *report,
		      const struct monitor_alert *alert)
{
	struct message *message = message_obtain(messages, alert->id, SOURCE_MONITOR);
	struct content content = report->options;

	content.text = alert->text;
	message_keep_only(message, report->row, report->row);
	message_put(message, report->row, &content);
	if (alert->severity < message->severity)
		message->parts[report->row]->acknowledged = false;
	message->severity = alert->severity;
	message->group = report->group;
	message->report = messages->reports;
	message_update(message);
}

static struct message *find_alert(const struct messages *messages, const char *id)
{
	struct message *message = message_find(messages, id);

	return message && message->source == SOURCE_MONITOR ? message : NULL;
}

static void update_known_alerts(struct messages *messages, const struct monitor_report *report)
{
	const struct monitor_alert *end = report->alerts + report->count;
	struct message *message;

	for (const struct monitor_alert *alert = report->alerts; alert < end; alert++)
		if (!alert->text && (message = message_find(messages, alert->id)))
			message_remove(message);
	for (const struct monitor_alert *alert = report->alerts; alert < end; alert++)
		if (alert->text && find_alert(messages, alert->id))
			put_alert(messages, report, alert);
}

/*
 * An alert that is missing from a complete report has been silenced or inhibited, and no report of
 * its end will come, so it is removed. Returns how many stay that the report does not name.
 */
static int sweep_group(struct messages *messages, const struct monitor_report *report)
{
	int kept = 0;

	for (struct message *message = TAILQ_FIRST(&messages->list), *next; message;
	     message = next) {
		next = TAILQ_NEXT(message, link);
		if (message->group != report->group || message->report == messages->reports)
			continue;
		if (report->is_complete)
			message_remove(message);
		else
			kept++;
	}
	return kept;
}

/*
 * Old alerts must not keep a new outage off the panel, so they give way to an equal too. They do
 * not give way to a storm's equals, which would push out other problems with every repeat.
 */
static bool may_be_dropped(const struct message *message, const struct monitor_report *report,
			   enum severity severity)
{
	if (message->source != SOURCE_MONITOR)
		return false;
	if (message->report == message->messages->reports || report->count > MAX_ALERTS_SHOWN)
		return message->severity > severity;
	return alert_mildness(message) >= (int)severity;
}

/*
 * Drops the oldest of the mildest alerts. One in a group goes first, because it will be sent again.
 */
static bool make_room(struct messages *messages, const struct monitor_report *report,
		      enum severity severity)
{
	struct message *message, *chosen = NULL;
	int best = -1;

	if (messages->counts[SOURCE_MONITOR] < MAX_ALERTS_KEPT)
		return true;
	TAILQ_FOREACH(message, &messages->list, link) {
		if (!may_be_dropped(message, report, severity))
			continue;
		int score = 2 * alert_mildness(message) + (message->group ? 1 : 0);

		if (score > best) {
			chosen = message;
			best = score;
		}
	}
	if (!chosen)
		return false;
	monitor_set_missing(messages, chosen->group, missing_in(messages, chosen->group) + 1,
			    report->options.expires_at);
	message_remove(chosen);
	return true;
}

/* Adds the worst first. Returns how many there was no room for. */
static int add_new_alerts(struct messages *messages, const struct monitor_report *report)
{
	int dropped = 0;

	for (enum severity severity = 0; severity < SEVERITY_COUNT; severity++) {
		for (const struct monitor_alert *alert = report->alerts;
		     alert < report->alerts + report->count; alert++) {
			if (!alert->text || alert->severity != severity ||
			    find_alert(messages, alert->id))
				continue;
			if (!dropped && make_room(messages, report, severity))
				put_alert(messages, report, alert);
			else
				dropped++;
		}
	}
	return dropped;
}

void monitor_apply(struct messages *messages, const struct monitor_report *given)
{
	struct monitor_report report = *given;
	struct content *options = &report.options;

	if (options->priority == MESSAGE_UNSET)
		options->priority = PRIORITY_ALERT;
	if (options->expires_at == NEVER)
		options->expires_at = context_now(messages->schedule->context) + DEFAULT_ALERT_TTL;
	messages->reports++;
	update_known_alerts(messages, &report);
	if (report.group)
		monitor_set_missing(messages, report.group,
				    max_int(0, report.truncated - sweep_group(messages, &report)),
				    options->expires_at);
	int dropped = add_new_alerts(messages, &report);

	if (dropped)
		monitor_set_missing(messages, report.group,
				    missing_in(messages, report.group) + dropped,
				    options->expires_at);
	alerts_choose_shown(messages);
}

/* Returns the oldest notice but the newcomer, and passes over alerts if it can. */
static struct message *oldest_notice(const struct messages *messages,
				     const struct message *newcomer)
{
	struct message *message, *oldest_alert = NULL;

	TAILQ_FOREACH(message, &messages->list, link) {
		if (message->source != SOURCE_NOTICE || message == newcomer)
			continue;
		if (!screen_is_alert_message(message->screen))
			return message;
		if (!oldest_alert)
			oldest_alert = message;
	}
	return oldest_alert;
}

void monitor_put_notice(struct messages *messages, const char *id, const struct content *content)
{
	struct message *message = message_obtain(messages, id, SOURCE_NOTICE);
	struct content notice = *content;

	if (notice.expires_at == NEVER)
		notice.expires_at = context_now(messages->schedule->context) + DEFAULT_NOTICE_TTL;
	message_keep_only(message, 0, 0);
	message_put(message, 0, &notice);
	/* The same event happening again is news, unlike an alert that is still going on. */
	if (notice.priority != PRIORITY_ALERT)
		message->is_news = true;
	TAILQ_REMOVE(&messages->list, message, link);
	TAILQ_INSERT_TAIL(&messages->list, message, link);
	message_update(message);
	while (messages->counts[SOURCE_NOTICE] > MAX_NOTICES)
		message_remove(oldest_notice(messages, message));
}
