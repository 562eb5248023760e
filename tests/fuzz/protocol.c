/*
 * Fuzzes the text protocol, from the socket to the modelled panel. The first byte of the input
 * picks the display, and the rest is a script for play(). A line that starts with @ is a directive;
 * any other is sent as it is.
 */
#include "hub/report.h"
#include "sim/sim_bus.h"
#include "tests/fuzz/clients.h"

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
	{ "Driver=tft\n[tft]\nController=framebuffer\nConnectionType=sim\nSize=64x48", "Size=1x1" },
};

static void send_text(struct clients *clients, const char *text)
{
	clients_send(clients, text, strlen(text), 1);
}

static void press(struct clients *clients, const char *letters, size_t count)
{
	static const char *const keys[] = { "Escape", "Enter", "Up", "Down",
					    "Left",   "Right", "7",  "A" };
	char line[32];

	for (size_t i = 0; i < count && i < 64; i++) {
		snprintf(line, sizeof(line), "press %s\n", keys[letters[i] & 7]);
		send_text(clients, line);
	}
}

static int connect_client(struct loop *loop, int number, void *context)
{
	/* The last client is untrusted, so it has to send the token. */
	return loop_connect(loop, AF_UNIX, number != CLIENT_COUNT - 1);
}

/*
 * Plays a script. In addition to the directives of clients_play_line(), @k presses a key for each
 * letter that follows.
 */
static void play(struct clients *clients, const char *script, size_t size)
{
	for (size_t length; size; script += length, size -= length) {
		length = script_line_length(script, size);
		if (length > 2 && !memcmp(script, "@k", 2))
			press(clients, script + 2, length - 3);
		else
			clients_play_line(clients, script, length);
	}
	loop_run(clients->loop, 300 * MILLISECOND, 1);
}

static struct bus *open_bus(void *sim, uint32_t idle, struct failure *failure)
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
	struct clients clients = { .loop = loop_new(world), .connect = connect_client };

	memcpy(world->config->access.token, "word", sizeof("word"));
	send_text(&clients, "hello\nclient_set -name fuzz\nscreen_add s\n");
	play(&clients, (const char *)data + 1, size - 1);
	char *status = report_status(world->hub);

	if (!text_is_utf8(status) || strchr(status, '\n') ||
	    !text_is_utf8(report_snapshot(world->hub->displays[0])))
		abort();
	if (!world->hub->displays[0]->cells.shown.graphic)
		check_glass(world->hub->displays[0]);
	free(status);
	clients_close(&clients);
	loop_free(clients.loop);
	if (world->hub->connections || world->hub->budgets.clients.used ||
	    world->hub->budgets.replies.used)
		abort();
	world_free(world);
	return 0;
}
