/* Fuzzes the config parser. A config that is accepted must also run and reload. */
#include "hub/report.h"
#include "tests/unit/world.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* TokenFile would make the parser open whatever file the fuzzer names. */
static bool names_a_file(const char *bytes, size_t size)
{
	struct problem problem;
	struct ini ini = { 0 };

	ini_parse(&ini, "", bytes, size, &problem);
	bool found = ini_find(&ini, "server", "TokenFile");

	ini_clear(&ini);
	return found;
}

static nanos read_clock(void *context)
{
	return SECOND;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct problem problem = { "" };
	char text[8192];

	if (names_a_file((const char *)data, size))
		return 0;
	struct config *config = world_config((const char *)data, size, &problem);

	if (!config) {
		if (strncmp(problem.text, "test.conf:", strlen("test.conf:")) != 0)
			abort();
		return 0;
	}
	struct config *again = world_config((const char *)data, size, &problem);
	struct hub *hub = hub_new(config, &(struct hub_callbacks){ read_clock, read_clock });
	FILE *out = fmemopen(text, sizeof(text), "w");

	config_describe(config, out);
	fclose(out);
	hub_advance(hub, 2 * SECOND);
	config_reload(config, again);
	hub_configure(hub);
	scene_shut_down(hub->scenes[0]);
	hub_advance(hub, 3 * SECOND);
	report_snapshot(hub->displays[hub->display_count - 1]);
	hub_free(hub);
	free(again);
	free(config);
	return 0;
}
