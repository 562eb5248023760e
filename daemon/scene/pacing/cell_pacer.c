#include "scene/pacing/cell_pacer.h"

#include <string.h>

/* A set of widgets, identified as in frame.owners. Each cell adds at most two. */
struct owner_set {
	int count;
	uint32_t item[2 * MAX_CELLS];
};

static bool owners_contain(const struct owner_set *owners, uint32_t owner)
{
	for (int i = 0; i < owners->count; i++)
		if (owners->item[i] == owner)
			return true;
	return false;
}

static void owners_add(struct owner_set *owners, uint32_t owner)
{
	if (owner && !owners_contain(owners, owner))
		owners->item[owners->count++] = owner;
}

static bool look_the_same(const struct cell *a, const struct cell *b)
{
	return a->code == b->code && a->picture == b->picture && a->drawn == b->drawn &&
	       a->byte == b->byte;
}

void cell_pacer_note_delivery(struct cell_pacer *pacer, const struct delivery *delivery, nanos now)
{
	for (int i = 0; i < pacer->shown.columns * pacer->shown.rows; i++) {
		last_change_update(&pacer->cells[i], delivery, now);
		pacer->last_change_at = later(pacer->last_change_at, pacer->cells[i].at);
	}
}

nanos cell_pacer_show(struct cell_pacer *pacer, const struct frame *wanted,
		      const struct delivery *delivery, nanos now, nanos response_time)
{
	struct frame *shown = &pacer->shown;
	int count = shown->columns * shown->rows;
	struct owner_set waiting;
	nanos due = NEVER;

	/* Find the widgets that would change a cell too soon. All of their cells have to wait. */
	waiting.count = 0;
	for (int i = 0; i < count; i++) {
		nanos ready_at = pacer->cells[i].at + response_time;

		if (now >= ready_at || look_the_same(&shown->cells[i], &wanted->cells[i]))
			continue;
		owners_add(&waiting, shown->owners[i]);
		owners_add(&waiting, wanted->owners[i]);
		due = earlier(due, ready_at);
	}
	shown->backlight = wanted->backlight;
	shown->tone = wanted->tone;
	memcpy(shown->glyphs_wanted, wanted->glyphs_wanted, sizeof(shown->glyphs_wanted));
	for (int i = 0; i < count; i++) {
		if (!look_the_same(&shown->cells[i], &wanted->cells[i])) {
			if (owners_contain(&waiting, shown->owners[i]) ||
			    owners_contain(&waiting, wanted->owners[i]))
				continue;
			pacer->cells[i] = last_change_now(delivery, now);
		}
		shown->cells[i] = wanted->cells[i];
		shown->owners[i] = wanted->owners[i];
	}
	return due;
}
