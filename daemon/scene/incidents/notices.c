#include "scene/incidents/notices.h"

/* Returns the oldest notice but the newcomer, and passes over alerts if it can. */
static struct incident *oldest_notice(const struct incidents *incidents,
				      const struct incident *newcomer)
{
	struct incident *incident, *oldest_alert = NULL;

	TAILQ_FOREACH(incident, &incidents->list, link) {
		if (incident->facts.kind != INCIDENT_NOTICE || incident == newcomer)
			continue;
		if (!screen_is_alert(incident->message->screen))
			return incident;
		if (!oldest_alert)
			oldest_alert = incident;
	}
	return oldest_alert;
}

void notice_put(struct incidents *incidents, const char *id, char *text,
		struct incident_report reported)
{
	struct message *message = incidents_obtain_message(incidents, id, INCIDENT_NOTICE);
	struct content content = content_of_text("");

	reported.kind = INCIDENT_NOTICE;
	if (reported.claim.expires_at == NEVER)
		reported.claim.expires_at =
			context_now(incidents->messages->context) + DEFAULT_NOTICE_TTL;
	content_set_text(&content, text);
	if (content_is_blank(&content))
		content.text = message->screen->id;
	message_keep_only(message, 0, 0);
	message_put(message, 0, &content);
	struct incident *notice = incident_report(incidents, message, &reported);

	/* The same event happening again is news, unlike an alert that is still going on. */
	if (!screen_is_alert(message->screen))
		turns_announce(incidents->messages->turns, message->screen);
	TAILQ_REMOVE(&incidents->list, notice, link);
	TAILQ_INSERT_TAIL(&incidents->list, notice, link);
	if (incidents->counts[INCIDENT_NOTICE] > MAX_NOTICES)
		incident_end(oldest_notice(incidents, notice), EVENT_DROPPED);
}

void notices_withdraw(struct incidents *incidents, const struct claim *claim,
		      bool (*is_outdated)(const void *context, const char *text,
					  enum severity severity),
		      const void *context)
{
	for (struct incident *notice = TAILQ_FIRST(&incidents->list), *next; notice;
	     notice = next) {
		const struct content *body = notice->message->parts[0];

		next = TAILQ_NEXT(notice, link);
		if (notice->facts.kind == INCIDENT_NOTICE && body &&
		    claims_have_group(&notice->facts.claims, claim) &&
		    is_outdated(context, body->text, notice->message->alert.severity)) {
			claims_leave_group(&notice->facts.claims, claim);
			incident_end_if_unclaimed(notice);
		}
	}
}
