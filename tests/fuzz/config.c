/* Fuzzes the config parser. A config that is accepted must also run and reload, and take a new
 * panel. */
#include "config/merge.h"
#include "hub/report.h"
#include "tests/unit/world.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* TokenFile would make the parser open whatever file the fuzzer names. */
static bool names_a_file(const char *bytes, size_t size)
{
	struct failure failure;
	struct ini ini = { 0 };

	ini_parse(&ini, "", bytes, size, &failure);
	bool found = ini_find(&ini, "server", "TokenFile");

	ini_clear(&ini);
	return found;
}

static nanos read_clock(void *context)
{
	return SECOND;
}

static void ignore_note(void *context, const char *note)
{
}

/* config is what the bytes mean, or NULL if they are refused. */
static void merge_a_panel(const char *bytes, size_t size, const struct config *config)
{
	static const char panel[] = "[panel]\nController=hd44780\nConnectionType=i2c\nPort=0x27\n";
	struct failure failure;
	char *text = config_merge(&(struct merge_file){ "old", bytes, size },
				  &(struct merge_file){ "new", panel, strlen(panel) }, ignore_note,
				  NULL, &failure);
	struct config *merged = text ? world_config(text, strlen(text), &failure) : NULL;

	if ((text || config) && !merged)
		abort();
	if (config && memcmp(&config->access, &merged->access, sizeof(config->access)) != 0)
		abort();
	free(merged);
	free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct failure failure = { "" };
	char text[8192];

	if (names_a_file((const char *)data, size))
		return 0;
	struct config *config = world_config((const char *)data, size, &failure);

	merge_a_panel((const char *)data, size, config);
	if (!config) {
		if (strncmp(failure.text, "test.conf:", strlen("test.conf:")) != 0)
			abort();
		return 0;
	}
	struct config *again = world_config((const char *)data, size, &failure);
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
