#include "scene/messages/alert.h"

#include "scene/messages/content.h"

enum tone severity_tone(enum severity severity)
{
	if (severity == SEVERITY_NOT_GIVEN || !severity_is_alarming(severity))
		return TONE_NORMAL;
	return severity == SEVERITY_WARNING ? TONE_WARNING : TONE_CRITICAL;
}

enum severity alert_severity(const struct alert *alert)
{
	return alert_has_severity(alert) ? alert->severity : SEVERITY_CRITICAL;
}

/* Rule 3 of docs/turns.md. */
enum priority alert_full_priority(const struct alert *alert)
{
	if (alert->priority != MESSAGE_UNSET)
		return alert->priority;
	bool takes_over = alert_has_severity(alert) && severity_is_alarming(alert->severity);

	return takes_over ? PRIORITY_ALERT : PRIORITY_INFO;
}

bool alert_wants_the_panel(const struct alert *alert)
{
	return alert_full_priority(alert) == PRIORITY_ALERT && !alert->acknowledged;
}

void alert_acknowledge(struct alert *alert)
{
	alert->acknowledged = true;
	alert->acknowledged_rows = ~0U;
}

enum priority alert_priority(const struct alert *alert)
{
	enum priority priority = alert_full_priority(alert);

	if (alert->left_out)
		return PRIORITY_HIDDEN;
	return alert->acknowledged && priority == PRIORITY_ALERT ? PRIORITY_INFO : priority;
}
