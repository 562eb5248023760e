/*
 * Fuzzes `set`, `unset` and `own_pages`, as far as the picture. The first byte of the input picks
 * the displays, and the rest is a script. Each line is a command, unless it is one of these:
 *   @t N  lets N milliseconds pass    @T N  jumps N seconds ahead
 *   @p N  switches to peer N          @x    makes that peer reconnect
 *   @r N  sends the next line N times, with each # as the count
 *   @b    restarts the daemon, with its files
 */
#include "hub/report.h"
#include "proto/number.h"
#include "tests/unit/world.h"

#include <stdlib.h>
#include <string.h>

#define MAX_COMMANDS 300 /* bounds the time of a run */

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const char *const setups[][2] = {
	{ "", "Size=20x4" },
	{ "ServerScreen=yes", "Size=16x2" },
	{ "", "Size=8x1\nCharMap=A02" },
	{ "", "Size=1x1" },
	{ "", "Controller=ssd1306" },
	{ "", "Controller=ssd1306\nSize=128x32" },
	{ "", "Controller=ssd1306\nTwoColor=yes" },
	{ "", "Controller=sh1106\nRotate=180" },
	{ "Driver=text\n[text]\nSize=2x3", "Module=ASI-B-24012BS\nFontWidth=8" },
	{ "Driver=small\n[small]\nController=ssd1306\nConnectionType=sim\nSize=64x48",
	  "Size=40x2" },
};

struct player {
	const char *const *setup;
	struct world *world;
	int peer, repeats, commands;
};

/* What the daemon has saved, it must restore. */
static void restart(struct player *player)
{
	static const struct state_timestamp now = { "boot", 100 * SECOND, 5000 * SECOND };
	char *state = world_state(player->world, &now), *values = world_values(player->world, &now);
	struct failure failure;

	world_free(player->world);
	player->world = world_new(player->setup[0], player->setup[1]);
	if (world_restore(player->world, state, strlen(state), &now, &failure) < 0 ||
	    world_restore_values(player->world, values, strlen(values), &now, &failure))
		abort();
	free(state);
	free(values);
}

static void run_directive(struct player *player, char letter, int number)
{
	if (letter == 't')
		world_run(player->world, number % 9000 * MILLISECOND);
	else if (letter == 'T')
		player->world->now += number % 200000 * SECOND;
	else if (letter == 'p')
		player->peer = number % WORLD_PEERS;
	else if (letter == 'r')
		player->repeats = number % 70;
	else if (letter == 'b')
		restart(player);
	else
		world_reconnect(player->world, player->peer);
	world_run(player->world, 0);
}

static void send_line(struct player *player, const char *line)
{
	int before = (int)strcspn(line, "#");

	for (int i = 0; i < max_int(player->repeats, 1); i++, player->commands++)
		if (line[before])
			world_send(player->world, player->peer, "%.*s%d%s", before, line, i,
				   line + before + 1);
		else
			world_send(player->world, player->peer, "%s", line);
	player->repeats = 0;
}

/* Once every value has gone, nothing may be left in the budgets. */
static void check_end(struct world *world)
{
	char *status = report_status(world->hub);

	if (!text_is_utf8(status) || strchr(status, '\n') ||
	    !text_is_utf8(report_snapshot(world->hub->displays[0])))
		abort();
	free(status);
	for (int peer = 0; peer < WORLD_PEERS; peer++)
		world_reconnect(world, peer);
	for (int i = 0; i < world->hub->scene_count; i++)
		pages_clear(&world->hub->scenes[i]->pages);
	if (world->hub->budgets.values.used || world->hub->budgets.owned_values.used)
		abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	if (!size)
		return 0;
	struct player player = { setups[data[0] % COUNT(setups)] };
	char *script = must(strndup((const char *)data + 1, size - 1)), *rest;

	player.world = world_new(player.setup[0], player.setup[1]);
	for (char *line = strtok_r(script, "\n", &rest); line && player.commands++ < MAX_COMMANDS;
	     line = strtok_r(NULL, "\n", &rest)) {
		if (line[0] == '@' && line[1])
			run_directive(&player, line[1], max_int(number_leading(line + 2), 0));
		else
			send_line(&player, line);
	}
	world_run(player.world, 300 * MILLISECOND);
	check_end(player.world);
	world_free(player.world);
	free(script);
	return 0;
}
