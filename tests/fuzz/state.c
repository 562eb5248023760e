/*
 * Fuzzes the state file. What it restores is shown, and must be saved in a form that can be
 * restored.
 */
#include "tests/unit/world.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char *const displays[] = { "Size=20x4", "Controller=ssd1306", "Size=8x2" };
	static const struct state_timestamp moment = { "boot", 101 * SECOND, 5001 * SECOND };
	struct world *world = world_new("", displays[size % COUNT(displays)]);
	struct failure failure;

	if (world_restore(world, (const char *)data, size, &moment, &failure) >= 0) {
		world_run(world, 5 * SECOND);
		world_send(world, 0, "ack\nstatus\nhistory\npress Right");
		world_run(world, SECOND);
		char *state = world_state(world, &moment);

		world_free(world);
		world = world_new("", "");
		if (world_restore(world, state, strlen(state), &moment, &failure) < 0)
			abort();
		free(state);
	}
	world_free(world);
	return 0;
}
