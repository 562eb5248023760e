/*
 * Records which senders say that a problem is firing. A sender ends only its own claim, and the
 * problem lasts for as long as any is left.
 */
#ifndef SCENE_INCIDENTS_CLAIM_H
#define SCENE_INCIDENTS_CLAIM_H

#include "util/base.h"

#define MAX_CLAIMS 8

/* The sender of what was saved in format 1 or 2. Any sender may repeat or end that. */
#define SENDER_UNKNOWN 0

/* The sender of a claim that stands for several. None may repeat or end that. */
#define SENDER_SEVERAL 4

/* The sender of a problem that a value of a page raises. */
#define SENDER_VALUE 5

/* The first three members are hashes. */
struct claim {
	uint64_t sender;
	uint64_t group;	  /* that the sender reports the problem in, or 0 */
	uint64_t outage;  /* of the time at which the sender says that it began, or 0 */
	nanos expires_at; /* or NEVER */
	bool is_restored; /* from the state file, and not renewed since */
};

/* It starts zeroed. */
struct claims {
	int count;
	struct claim item[MAX_CLAIMS];
};

/*
 * Adds the claim or renews it. If there is no room, it is joined with the last one. The result
 * lasts as long as either would, and can be ended early only by what would end both.
 */
void claims_add(struct claims *claims, const struct claim *claim, nanos now);

/*
 * Removes the claims of this claim's sender, and those of the same outage: in a cluster, one member
 * may report the start and another the end. Returns whether there were any.
 */
bool claims_resolve(struct claims *claims, const struct claim *claim);

/* Whether there is a claim with this claim's sender and group. */
bool claims_have_group(const struct claims *claims, const struct claim *claim);

/* Removes that claim. */
void claims_leave_group(struct claims *claims, const struct claim *claim);

/* Returns when the last claim ends, or LONG_AGO if there is none. */
nanos claims_expire_at(const struct claims *claims);

#endif
