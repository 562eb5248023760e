#include "tests/fuzz/send_pages.h"

#include "client/sysinfo/value_sender.h"
#include "tests/unit/world.h"

#include <stdlib.h>
#include <string.h>

void send_pages(struct fields *pages)
{
	struct world *world = world_new("", "Size=20x4");
	char *commands, *line;
	size_t size;
	FILE *out = open_memstream(&commands, &size);
	int count = value_sender_write(&(struct value_sender){ 0 }, pages, true, 0, out);

	fclose(out);
	world_send(world, 0, "own_pages fuzz");
	for (char *rest = commands; *(line = strsep(&rest, "\n")); count--) {
		const char *reply = world_send(world, 0, "%s", line);

		if (!count || strcmp(reply, "success\n") != 0) {
			fprintf(stderr, "%s\n%s", line, reply);
			abort();
		}
	}
	world_run(world, SECOND);
	free(commands);
	world_free(world);
}
