/*
 * Whole conversations, through to the glass. The first byte picks the display. Lines that start
 * with @ are directions: @t N lets N ms pass, @p N changes the peer, @x reconnects it, and @k
 * presses a key for each letter that follows.
 */
#include "hub/report.h"
#include "proto/number.h"
#include "sim/sim_bus.h"
#include "tests/unit/world.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const char *const setups[][2] = {
	{ "", "Size=20x4" },
	{ "Heartbeat=open\nServerScreen=yes\n[menu]\nLeftKey=Left\nRightKey=Right\nPermissiveGoto="
	  "yes",
	  "Size=8x2" },
	{ "Driver=text\nTitleSpeed=3", "Size=40x4\nCharMap=none\nBacklightTimeout=1" },
	{ "Driver=text\n[text]\nSize=2x3", "Module=ASI-B-24012BS\nFontWidth=8" },
	{ "Driver=big\n[big]\nModule=ASI-B-24012BS\nConnectionType=sim",
	  "Size=16x1\nResponseTime=0\nCharMap=A02" },
	{ "", "Size=1x1" },
};

static void press(struct world *world, int peer, const char *letters)
{
	static const char *const keys[] = { "Escape", "Enter", "Up", "Down",
					    "Left",   "Right", "7",  "A" };

	for (int i = 0; letters[i] && i < 64; i++)
		world_say(world, peer, "press %s", keys[letters[i] & 7]);
}

static void play(struct world *world, char *script)
{
	int peer = 0;
	char *rest;

	for (char *line = strtok_r(script, "\r\n", &rest); line;
	     line = strtok_r(NULL, "\r\n", &rest)) {
		if (line[0] != '@' || !line[1])
			world_say(world, peer, "%.*s", MAX_LINE, line);
		else if (line[1] == 't')
			world_run(world, abs(number_leading(line + 2)) % 3000 * MILLISECOND);
		else if (line[1] == 'p')
			peer = abs(number_leading(line + 2)) % WORLD_PEERS;
		else if (line[1] == 'k')
			press(world, peer, line + 2);
		else
			world_reconnect(world, peer);
	}
	world_run(world, 300 * MILLISECOND);
}

static struct bus *open_bus(void *sim, uint32_t idle, struct problem *problem)
{
	return sim;
}

/* The real driver must get the picture onto the model's glass. */
static void check_glass(const struct display *display)
{
	const struct panel_spec *spec = &display->config->spec;
	struct sim_bus *sim =
		sim_bus_open(&(struct sim_setup){ spec, &display->config->wiring }, PIN(WR));
	struct panel *panel = panel_new(&(struct panel_setup){ "fuzz", spec, open_bus, sim });

	panel_show(panel, &display->picture);
	panel_work(panel, 0);
	for (int cell = 0; cell < spec->columns * spec->rows; cell++) {
		struct tile shown = module_tile(&sim->module, cell),
			    wanted = display->picture.tiles[cell];

		if (shown.rom != wanted.rom ||
		    (wanted.rom == TILE_DRAWN && shown.picture != wanted.picture))
			abort();
	}
	panel_free(panel);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	if (!size)
		return 0;
	struct world *world =
		world_new(setups[data[0] % COUNT(setups)][0], setups[data[0] % COUNT(setups)][1]);
	char *script = must(strndup((const char *)data + 1, size - 1)), *status;

	world_say(world, 0, "hello\nclient_set -name fuzz\nscreen_add s");
	play(world, script);
	status = report_status(world->hub);
	if (!text_is_utf8(status) || strchr(status, '\n') ||
	    !text_is_utf8(report_snapshot(world->hub->displays[0])))
		abort();
	if (!world->hub->displays[0]->frame.graphic)
		check_glass(world->hub->displays[0]);
	free(status);
	free(script);
	world_free(world);
	return 0;
}
