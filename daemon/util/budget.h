/*
 * A memory budget that several users share. Each is guaranteed a small amount, so those that use up
 * the budget cannot lock out one that needs little. docs/promises.md lists the budgets.
 */
#ifndef UTIL_BUDGET_H
#define UTIL_BUDGET_H

#include "util/base.h"

#include <assert.h>

/* All sizes are in bytes. */
struct budget {
	size_t limit;
	size_t guaranteed; /* to each user, even when the limit has been reached */
	size_t used;
};

/* Returns how much of size is beyond the guarantee. */
static inline size_t budget_excess(const struct budget *budget, size_t size)
{
	return size > budget->guaranteed ? size - budget->guaranteed : 0;
}

/* Whether a user's charge may change from old to size. One that does not grow always may. */
static inline bool budget_allows(const struct budget *budget, size_t old, size_t size)
{
	return size <= old || budget->used - old + size <= budget->limit;
}

static inline bool budget_is_spent(const struct budget *budget)
{
	return budget->used >= budget->limit;
}

/* Changes a user's charge, which the user keeps in *charge, to size. This may pass the limit. */
static inline void budget_charge(struct budget *budget, size_t *charge, size_t size)
{
	assert(budget->used >= *charge);
	budget->used = budget->used - *charge + size;
	*charge = size;
}

/* For error messages. */
static inline int budget_limit_mib(const struct budget *budget)
{
	return (int)(budget->limit >> 20);
}

#endif
