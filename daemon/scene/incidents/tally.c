#include "scene/incidents/tally.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

void tallies_init(struct tallies *tallies, struct screen_context *context)
{
	*tallies = (struct tallies){ context, .next_expiry = NEVER };
	TAILQ_INIT(&tallies->list);
}

static void make_name(struct tally *tally, uint64_t sender, uint64_t key)
{
	snprintf(tally->name, sizeof(tally->name), "%016" PRIx64 "%016" PRIx64, sender, key);
}

static struct tally *find_tally(const struct tallies *tallies, uint64_t sender, uint64_t key)
{
	struct tally wanted;

	make_name(&wanted, sender, key);
	return MAP_GET(&tallies->by_name, wanted.name, struct tally);
}

static void remove_tally(struct tallies *tallies, struct tally *tally)
{
	tallies->total -= tally->facts.count;
	tallies->mild_total -= tally->facts.mild;
	map_remove(&tallies->by_name, &tally->entry);
	TAILQ_REMOVE(&tallies->list, tally, link);
	free(tally);
	context_note_lasting_change(tallies->context);
}

void tallies_clear(struct tallies *tallies)
{
	for (struct tally *tally = TAILQ_FIRST(&tallies->list), *next; tally; tally = next) {
		next = TAILQ_NEXT(tally, link);
		remove_tally(tallies, tally);
	}
}

struct tally_facts tally_get(const struct tallies *tallies, uint64_t sender, uint64_t key)
{
	const struct tally *tally = find_tally(tallies, sender, key);

	return tally ? tally->facts : (struct tally_facts){ sender, key, 0, NEVER };
}

void tally_set(struct tallies *tallies, struct tally_facts facts)
{
	struct tally *tally = find_tally(tallies, facts.sender, facts.key);

	if (tally)
		remove_tally(tallies, tally);
	if (!facts.count || tallies->by_name.count == MAX_TALLIES)
		return;
	tally = alloc_zeroed(sizeof(*tally));
	tally->facts = facts;
	tally->facts.count = min_int(facts.count, MAX_TALLY_COUNT);
	tally->facts.mild = min_int(facts.mild, tally->facts.count);
	make_name(tally, facts.sender, facts.key);
	map_add(&tallies->by_name, &tally->entry, tally->name);
	TAILQ_INSERT_TAIL(&tallies->list, tally, link);
	tallies->total += tally->facts.count;
	tallies->mild_total += tally->facts.mild;
	tallies->next_expiry = earlier(tallies->next_expiry, facts.expires_at);
	context_note_lasting_change(tallies->context);
}

nanos tallies_expire(struct tallies *tallies)
{
	nanos now = context_now(tallies->context), due = NEVER;

	if (now < tallies->next_expiry)
		return tallies->next_expiry;
	for (struct tally *tally = TAILQ_FIRST(&tallies->list), *next; tally; tally = next) {
		next = TAILQ_NEXT(tally, link);
		if (tally->facts.expires_at <= now)
			remove_tally(tallies, tally);
		else
			due = earlier(due, tally->facts.expires_at);
	}
	return tallies->next_expiry = due;
}
