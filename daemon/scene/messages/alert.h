/*
 * How urgent a message is, and whether somebody has seen it. Every message has one of these
 * records, and its place in the schedule follows from that alone.
 */
#ifndef SCENE_MESSAGES_ALERT_H
#define SCENE_MESSAGES_ALERT_H

#include "scene/messages/severity.h"
#include "scene/screens/screen.h"

struct alert {
	enum severity severity; /* SEVERITY_NOT_GIVEN unless it is a problem or a notice */
	int priority;		/* that the sender asked for, or MESSAGE_UNSET */
	bool acknowledged;
	/* In a plain message, a bit for each part whose alert somebody has acknowledged. */
	unsigned acknowledged_rows;
	bool left_out;	/* hidden, because there are too many problems to show them all */
	nanos began_at; /* for a plain message, when it was first set or last became an alert */
};

static inline bool alert_has_severity(const struct alert *alert)
{
	return alert->severity != SEVERITY_NOT_GIVEN;
}

/* How a colour panel shows something of this severity. */
enum tone severity_tone(enum severity severity);

/* An alert with no severity counts as critical. */
enum severity alert_severity(const struct alert *alert);

/* Returns the priority that it has unless it is acknowledged or left out. */
enum priority alert_full_priority(const struct alert *alert);

/* Whether it would take the panel over, if it were not left out. */
bool alert_wants_the_panel(const struct alert *alert);

void alert_acknowledge(struct alert *alert);

/* Returns the priority that it has now. */
enum priority alert_priority(const struct alert *alert);

#endif
