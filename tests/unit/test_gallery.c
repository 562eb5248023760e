/* Every kind of layout on every kind of panel, with a file of pictures for each panel. */
#include "tests/unit/pictures.h"

#define TWO_ALERTS "show -id a -priority alert Fan\n"

static const char *const panels[][2] = {
	{ "8x2", "Size=8x2" },
	{ "16x1", "Size=16x1" },
	{ "16x2", "Size=16x2" },
	{ "20x4", "Size=20x4" },
	{ "128x32", "Controller=ssd1306\nSize=128x32" },
	{ "128x64", "Controller=ssd1306\nTwoColor=yes" },
};

struct exhibit {
	const char *title;
	const char *lines;
	int seconds;	    /* that pass before the picture is taken */
	const char *notify; /* a body for /api/notify, or NULL */
};

static const struct exhibit messages[] = {
	{ "short", "show Backup done" },
	{ "long",
	  "show The nightly backup of /srv/photos finished with 3 warnings after 41 minutes" },
	{ "bar", "show -bar 62 Disk 62%" },
	{ "graph", "show -graph 1 Load\nshow -graph 5 Load\nshow -graph 3 Load" },
	{ "row", "show first\tline\vand\tanother\nshow -row 1 -bar 35 CPU" },
	{ "old alert", "show -severity warning UPS\v41 min left", 130 },
	{ "old alert with a bar", "show -priority alert -bar 50 Disk", 130 },
	{ "old alert with a graph", "show -priority alert -graph 50 Load", 130 },
	{ "alert that scrolls", "show -priority alert -row 1 The cellar is under water again" },
	{ "alert as an image", "show -priority alert -image 8x4:ff8181ff" },
	{ "two alerts", TWO_ALERTS "show -id b -priority alert DiskFull\vnas: 97% of /srv" },
	{ "acknowledged", "show -severity critical RAID degraded\nack", 130 },
	{ "monitor's problem", "", 130,
	  "{\"id\":\"n\",\"status\":\"down\",\"title\":\"nas\",\"message\":\"No answer to "
	  "ping\"}" },
	{ "menu", "press Escape\npress Enter" },
};

static void assert_gallery(const char *kind, const char *const panel[2],
			   const struct exhibit *exhibits, int count)
{
	char name[64], *text;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	for (const struct exhibit *exhibit = exhibits; exhibit < exhibits + count; exhibit++) {
		begin("", panel[1]);
		if (exhibit->notify)
			POST(NULL, exhibit->notify);
		RUN("%s", exhibit->lines);
		world_run(world, exhibit->seconds * SECOND + 300 * MS);
		fprintf(out, "%s\n%s", exhibit->title, picture_of(world->hub->displays[0]));
	}
	fclose(out);
	snprintf(name, sizeof(name), "%s-%s", kind, panel[0]);
	assert_recorded(name, text);
	free(text);
}

START_TEST(messages_look_as_recorded)
{
	assert_gallery("messages", panels[_i], messages, COUNT(messages));
}
END_TEST

void add_gallery_tests(TCase *tests)
{
	tcase_add_loop_test(tests, messages_look_as_recorded, 0, COUNT(panels));
}
