#include "panel/slots.h"

int slots_find(const struct slot *slots, int count, dots picture)
{
	for (int i = 0; i < count; i++)
		if (slots[i].picture == picture && slots[i].loaded)
			return i;
	return -1;
}

void slots_mark_wanted(struct slot *slots, int count, const struct tile *tiles, int tile_count,
		       uint64_t paint_number)
{
	for (int i = 0; i < count; i++)
		slots[i].wanted = false;
	for (int i = 0; i < tile_count; i++) {
		if (tiles[i].rom != TILE_DRAWN)
			continue;
		int found = slots_find(slots, count, tiles[i].picture);

		if (found >= 0) {
			slots[found].wanted = true;
			slots[found].last_wanted = paint_number;
		}
	}
}

int slots_assign(struct slot *slots, int count, dots picture, uint64_t paint_number)
{
	int best = -1;

	for (int i = 0; i < count; i++)
		if (!slots[i].wanted && !slots[i].shown &&
		    (best < 0 || slots[i].last_wanted < slots[best].last_wanted))
			best = i;
	if (best >= 0)
		slots[best] = (struct slot){ .picture = picture,
					     .loaded = true,
					     .wanted = true,
					     .last_wanted = paint_number };
	return best;
}

void slots_invalidate_hidden(struct slot *slots, int count)
{
	for (int i = 0; i < count; i++)
		if (!slots[i].shown)
			slots[i] = (struct slot){ 0 };
}
