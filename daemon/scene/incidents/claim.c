#include "scene/incidents/claim.h"

typedef bool claim_match_fn(const struct claim *old, const struct claim *claim);

static bool has_same_sender(const struct claim *old, const struct claim *claim)
{
	return old->sender == claim->sender || old->sender == SENDER_UNKNOWN;
}

static bool has_same_group(const struct claim *old, const struct claim *claim)
{
	return has_same_sender(old, claim) && old->group == claim->group;
}

static bool is_renewed_by(const struct claim *old, const struct claim *claim)
{
	return has_same_group(old, claim) || old->sender == SENDER_UNKNOWN;
}

static bool is_resolved_by(const struct claim *old, const struct claim *claim)
{
	return has_same_sender(old, claim) || (old->outage && old->outage == claim->outage);
}

static bool ends_by(const struct claim *old, const struct claim *claim)
{
	return old->expires_at <= claim->expires_at;
}

static bool remove_matches(struct claims *claims, claim_match_fn *matches,
			   const struct claim *claim)
{
	int count = claims->count;

	claims->count = 0;
	for (int i = 0; i < count; i++)
		if (!matches(&claims->item[i], claim))
			claims->item[claims->count++] = claims->item[i];
	return claims->count < count;
}

static void join(struct claim *old, const struct claim *claim)
{
	*old = (struct claim){ old->sender == claim->sender ? old->sender : SENDER_SEVERAL, 0,
			       old->outage == claim->outage ? old->outage : 0,
			       later(old->expires_at, claim->expires_at) };
}

void claims_add(struct claims *claims, const struct claim *claim, nanos now)
{
	remove_matches(claims, is_renewed_by, claim);
	remove_matches(claims, ends_by, &(struct claim){ .expires_at = now });
	if (claims->count < MAX_CLAIMS)
		claims->item[claims->count++] = *claim;
	else
		join(&claims->item[MAX_CLAIMS - 1], claim);
}

bool claims_resolve(struct claims *claims, const struct claim *claim)
{
	return remove_matches(claims, is_resolved_by, claim);
}

bool claims_have_group(const struct claims *claims, const struct claim *claim)
{
	for (int i = 0; i < claims->count; i++)
		if (has_same_group(&claims->item[i], claim))
			return true;
	return false;
}

void claims_leave_group(struct claims *claims, const struct claim *claim)
{
	remove_matches(claims, has_same_group, claim);
}

nanos claims_expire_at(const struct claims *claims)
{
	nanos expires_at = LONG_AGO;

	for (int i = 0; i < claims->count; i++)
		expires_at = later(expires_at, claims->item[i].expires_at);
	return expires_at;
}
