/*
 * The table of a scene's incidents. An incident is a problem, which lasts until it is reported as
 * over, or a notice, which ends by itself. Each has a message with the same id, which holds its
 * text, its severity and its acknowledgement. The two are removed together.
 */
#ifndef SCENE_INCIDENTS_INCIDENT_H
#define SCENE_INCIDENTS_INCIDENT_H

#include "scene/incidents/claim.h"
#include "scene/incidents/history.h"
#include "scene/incidents/tally.h"
#include "scene/messages/message.h"

/* Each kind has its own limit. */
enum incident_kind {
	INCIDENT_NONE = -1, /* a plain message */
	INCIDENT_SCRIPT,    /* a problem from `show -severity` */
	INCIDENT_MONITOR,   /* a problem that a monitor has named */
	INCIDENT_NOTICE,    /* anything else from a monitor */
	INCIDENT_VALUE,	    /* a problem that a value of a page raises */
	INCIDENT_KIND_COUNT,
};

/* Indexed by enum incident_kind, and ends with NULL. */
extern const char *const incident_kind_names[];

/* What outlasts a restart. A new member needs only its row in state/records.c. */
struct incident_facts {
	enum incident_kind kind;
	struct claims claims;
};

struct incident {
	struct map_entry entry; /* has the id */
	TAILQ_ENTRY(incident) link;
	struct incidents *incidents;
	struct message *message;
	struct incident_facts facts;
	uint64_t report; /* the number of the last monitor's report that named it */
};

struct incidents {
	const char *display; /* the name for the history */
	struct messages *messages;
	struct history *history;

	TAILQ_HEAD(, incident) list; /* the oldest first */
	struct map by_id;
	int counts[INCIDENT_KIND_COUNT];
	struct tallies tallies;
	uint64_t reports;  /* how many have come from monitors */
	nanos next_expiry; /* none expires before this */
	bool has_changed;  /* since alerts_choose_shown() */
};

/* Borrows its arguments, which must outlive incidents. */
void incidents_init(struct incidents *incidents, const char *display, struct messages *messages,
		    struct history *history);

/* Empties the table, and leaves the messages. Nothing goes into the history or the log. */
void incidents_forget(struct incidents *incidents);

/* Returns the incident with this id, which is borrowed, or NULL. */
struct incident *incident_find(const struct incidents *incidents, const char *id);

/*
 * message_obtain(), for a message that is to be of this kind. An incident of another kind that has
 * the id is ended, with its message. Change the result, and then call incident_report() or, for a
 * plain message, message_update().
 */
struct message *incidents_obtain_message(struct incidents *incidents, const char *id,
					 enum incident_kind kind);

/* What a sender says about one incident. */
struct incident_report {
	enum incident_kind kind;
	enum severity severity;
	int priority; /* or MESSAGE_UNSET */
	struct claim claim;
};

/*
 * Begins the message's incident or renews it, and updates the message. It is announced if it is new
 * or has got worse.
 */
struct incident *incident_report(struct incidents *incidents, struct message *message,
				 const struct incident_report *reported);

/* Adds an incident from the state file, which is neither news nor an event. */
void incident_restore(struct incidents *incidents, struct message *message,
		      const struct incident_facts *facts);

/* Call after changing a member, or its message's alert. Updates the message. */
void incident_update(struct incident *incident);

/* Adds the event to the history, and a problem's to the log. */
void incident_record_event(const struct incident *incident, enum event_kind kind);

/* Records the event, and frees the incident and its message. */
void incident_end(struct incident *incident, enum event_kind event);

/* Call after removing a claim. It may free the incident. */
void incident_end_if_unclaimed(struct incident *incident);

/* For the messages' on_remove: ends the message's incident, if it has one. */
void incidents_note_removal(struct incidents *incidents, const struct message *message,
			    bool has_expired);

/* Ends the incidents and the tallies that have expired. Returns when to call again. */
nanos incidents_expire(struct incidents *incidents);

#endif
