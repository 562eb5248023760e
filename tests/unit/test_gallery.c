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

#define NAS(value) "set -page nas -warn 80 " value "\n"

static const struct exhibit pages[] = {
	{ "one value", "set Disk=62%" },
	{ "one with no bar", "set Living room=21.5°C" },
	{ "four, with a heading",
	  "set -page Home Cellar=21.5°C\nset -page Home Humidity=48%\n"
	  "set -page Home -min -3000 -max 3000 Grid=-1250 W\nset -page Home Door=shut" },
	{ "six, with marks and an unknown",
	  "set CPU=12%\nset Temp=49°C\nset Mem=38%\nset -warn 90 Disk=94%\nset UPS=\n"
	  "set -ok OK -alert never RAID=FAULT" },
	{ "fifteen, at the second sheet",
	  NAS("CPU=12%") NAS("Mem=48%") NAS("Root=61%") NAS("Media=94%") NAS("Backup=33%") NAS(
		  "Photos=70%") NAS("Swap=0%") NAS("UPS=10%") NAS("Fan=45%") NAS("Load=22%")
		  NAS("Cache=8%") NAS("Pool=67%") NAS("Tank=51%") NAS("GPU=5%") NAS("Inodes=19%"),
	  4 },
	{ "plot", "set -graph 1m -min -500 -max 500 Grid=-400 W\nset Battery=80%", 26 },
	{ "long labels",
	  "set Temperature of the living room=21.5°C\nset Temperature of the kitchen=19.0°C\n"
	  "set Song=Wish You Were Here by Pink Floyd" },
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

START_TEST(pages_look_as_recorded)
{
	assert_gallery("pages", panels[_i], pages, COUNT(pages));
}
END_TEST

void add_gallery_tests(TCase *tests)
{
	tcase_add_loop_test(tests, pages_look_as_recorded, 0, COUNT(panels));
	tcase_add_loop_test(tests, messages_look_as_recorded, 0, COUNT(panels));
}
