/*
 * Fuzzes the values file. What it restores is shown, and must be saved in a form that can be
 * restored in full.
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

	if (world_restore_values(world, (const char *)data, size, &moment, &failure) >= 0) {
		world_run(world, SECOND);
		world_send(world, 0, "ack\nstatus\nset Disk=50%%");
		world->now += 400 * SECOND;
		world_run(world, SECOND);
		char *values = world_values(world, &moment);

		world_free(world);
		world = world_new("", "");
		if (world_restore_values(world, values, strlen(values), &moment, &failure))
			abort();
		free(values);
	}
	world_free(world);
	return 0;
}
