/* Notices: what a monitor sends that names no problem. They are bounded, and end by themselves. */
#ifndef SCENE_INCIDENTS_NOTICES_H
#define SCENE_INCIDENTS_NOTICES_H

#include "scene/incidents/incident.h"

#define DEFAULT_NOTICE_TTL (SECOND * 600)

/*
 * Sets a notice, and drops the oldest if there are too many. The claim's expiry may be NEVER, for
 * the default. Uses text as scratch space.
 */
void notice_put(struct incidents *incidents, const char *id, char *text,
		struct incident_report reported);

/*
 * Takes this claim's sender and group off each notice whose text is outdated. A notice ends unless
 * another has sent it too.
 */
void notices_withdraw(struct incidents *incidents, const struct claim *claim,
		      bool (*is_outdated)(const void *context, const char *text,
					  enum severity severity),
		      const void *context);

#endif
