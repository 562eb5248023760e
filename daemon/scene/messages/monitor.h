/* Keeps the messages that come from monitoring tools current, bounded, and sure to end. */
#ifndef SCENE_MESSAGES_MONITOR_H
#define SCENE_MESSAGES_MONITOR_H

#include "scene/messages/message.h"

/* A little over a day, which is the longest interval at which monitors commonly repeat an alert. */
#define DEFAULT_ALERT_TTL (SECOND * 25 * 3600)
#define DEFAULT_NOTICE_TTL (SECOND * 600)

#define MAX_MISSING_ALERTS 1000000 /* in one group */

struct monitor_alert {
	const char *id;	  /* a valid message id */
	const char *text; /* of at most MAX_MONITOR_TEXT bytes; NULL if the alert is resolved */
	enum severity severity;
};

/* What a monitor says in one request. */
struct monitor_report {
	const struct monitor_alert *alerts;
	int count;
	uint64_t group;	  /* a key for the group that the alerts belong to, or 0 */
	bool is_complete; /* the group has no other alerts */
	int truncated;	  /* how many others it has */

	/* For every alert. The priority may be unset and the expiry NEVER, for the defaults. */
	struct content options;
	int row;
};

/*
 * Sets and removes the report's alerts. A repeat only extends an alert's life. Beyond
 * MAX_ALERTS_KEPT, the mildest alerts are dropped and counted. Keeps no pointer into report.
 */
void monitor_apply(struct messages *messages, const struct monitor_report *report);

/* Sets a notice, with the default expiry if content has none. Removes the oldest to make room. */
void monitor_put_notice(struct messages *messages, const char *id, const struct content *content);

/* Sets how many of a group's alerts have no message. The count ends at expires_at. */
void monitor_set_missing(struct messages *messages, uint64_t key, int missing, nanos expires_at);

/* Returns the severity that one of the usual words means, in any case, or -1. */
int severity_parse(const char *word);

#endif
