/* Checks the limits on what a client may store. */
#include "commands/command.h"

#include <assert.h>

bool refuse_if_too_many(struct session *session, int count, int limit, const char *what)
{
	if (count >= limit)
		reply_limit(session, "Too many %s (limit %d): delete or reuse one", what, limit);
	return count >= limit || refuse_if_out_of_memory(session, CLIENT_OBJECT_MEMORY);
}

bool refuse_if_out_of_memory(struct session *session, int added)
{
	const struct budget *budget = &session->hub->budgets.clients;

	assert(session->client);
	if (added <= 0)
		return false;
	size_t memory = (size_t)client_memory(session->client) + (size_t)added;

	if (budget_allows(budget, session->charge, budget_excess(budget, memory)))
		return false;
	reply_limit(session,
		    "Out of memory (limit %d MiB for all clients together): delete or shorten "
		    "something",
		    budget_limit_mib(budget));
	return true;
}

bool refuse_if_over_text_limit(struct session *session, size_t added, size_t removed)
{
	bool refused = added > removed &&
		       (size_t)session->client->text_bytes + added - removed > MAX_CLIENT_TEXT;

	if (refused)
		reply_limit(session,
			    "Too much text (limit 1 MiB for each client): delete or shorten some");
	return refused;
}

bool refuse_if_too_much_text(struct session *session, size_t added, size_t removed)
{
	return refuse_if_over_text_limit(session, added, removed) ||
	       refuse_if_out_of_memory(session, (int)added - (int)removed);
}
