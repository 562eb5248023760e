/* Fuzzes the path of a message's text, from the decoder and the filters to the panel's cells. */
#include "commands/request.h"
#include "hub/report.h"
#include "monitors/markup.h"
#include "proto/encoding.h"
#include "proto/flatten.h"
#include "proto/reading.h"
#include "tests/unit/world.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The copy has exactly the text's size, so that ASan notices a filter that makes it longer. */
static void check_filter(const char *text, void (*filter)(char *text), const char *forbidden)
{
	char *copy = alloc_string(text);

	filter(copy);
	if ((text_is_utf8(text) && !text_is_utf8(copy)) || strpbrk(copy, forbidden))
		abort();
	free(copy);
}

static void show(const char *text, const char *display, int row, int text_size)
{
	struct world *world = world_new("", display);
	struct request request;
	char *copy = alloc_string(text);

	world_send(world, 0, "show -id other -priority alert x");
	request_init(&request, REQUEST_SHOW, world->hub, world->hub->displays[0]);
	request.content.priority = PRIORITY_ALERT;
	request.content.size = text_size;
	request.row = row;
	request_show(&request, copy);
	world_run(world, SECOND);
	if (!text_is_utf8(report_snapshot(world->hub->displays[0])))
		abort();
	free(copy);
	world_free(world);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char *const displays[] = { "Size=8x2",
						"Size=16x1\nCharMap=A02",
						"Size=40x4",
						"Size=20x4\nCharMap=none",
						"Controller=ssd1306",
						"Controller=t6963",
						"Controller=sh1106\nSize=96x16" };
	char *text = encoding_read_message((const char *)data, size, NULL);

	if (!text)
		return 0;
	check_filter(text, flatten_output, "\033\r\b\a");
	check_filter(text, markup_strip, "");
	reading_parse(text, &(double){ 0 });
	reading_unit(text, (char[READING_UNIT_SIZE]){ 0 });
	show(text, displays[size % COUNT(displays)], size % 3 ? 0 : 1, (int)(size % 5));
	free(text);
	return 0;
}
