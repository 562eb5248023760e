/* Counts the problems that are firing and that the table has no room for, or was not sent. */
#ifndef SCENE_INCIDENTS_TALLY_H
#define SCENE_INCIDENTS_TALLY_H

#include "scene/screens/screen_context.h"

#include <sys/queue.h>

#define MAX_TALLIES 4096 /* what does not fit is not counted */
#define MAX_TALLY_COUNT 1000000

struct tally_facts {
	uint64_t sender;
	uint64_t key; /* of a group, or of one problem that has no group */
	int count;
	nanos expires_at;
	int mild;	  /* how many of them would not take the panel over */
	bool is_restored; /* from the state file, and not counted afresh since */
};

struct tally {
	struct map_entry entry;
	TAILQ_ENTRY(tally) link;
	struct tally_facts facts;
	char name[33]; /* sender and key, for the map */
};

struct tallies {
	struct screen_context *context;
	TAILQ_HEAD(, tally) list;
	struct map by_name;
	int64_t total, mild_total;
	nanos next_expiry; /* none expires before this */
};

/* Borrows context, which must outlive tallies. */
void tallies_init(struct tallies *tallies, struct screen_context *context);
void tallies_clear(struct tallies *tallies);

/* If there is no such tally, the result has a count of 0 and never expires. */
struct tally_facts tally_get(const struct tallies *tallies, uint64_t sender, uint64_t key);

/* A count of 0 removes the tally. */
void tally_set(struct tallies *tallies, struct tally_facts facts);

/* Removes those that have expired. Returns when to call again. */
nanos tallies_expire(struct tallies *tallies);

#endif
