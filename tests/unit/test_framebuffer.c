/* The framebuffer's driver on pixels in memory: formats, and redrawing only what changed. */
#include "panel/pixels/shadow.h"
#include "tests/unit/unit.h"

#define SIDE 240

struct memory {
	struct bus bus;
	bool is_on;
	uint32_t pixels[SIDE][SIDE], glass[SIDE][SIDE];
};

static const struct pixel_format xrgb = { SIDE, SIDE, 32, { 16, 8 }, { 8, 8 }, { 0, 8 } };

/*
 * Linux's DRM helper passes on whole rows for a write that covers several. For one within a row it
 * takes both ends modulo the row's length, so it passes on nothing if that reaches the row's end.
 */
static int write_at(struct bus *bus, int y, size_t offset, const uint8_t *bytes, size_t count)
{
	struct memory *memory = (struct memory *)bus;
	const size_t row = sizeof(memory->pixels[0]);
	size_t first = (size_t)y * row + offset, end = first + count;

	ck_assert(offset < row && offset % 4 == 0 && count % 4 == 0 &&
		  end <= sizeof(memory->pixels));
	memcpy((uint8_t *)memory->pixels + first, bytes, count);
	if (offset + count > row) {
		first -= offset;
		end = (end + row - 1) / row * row;
	}
	if (offset + count != row)
		memcpy((uint8_t *)memory->glass + first, (uint8_t *)memory->pixels + first,
		       end - first);
	return 0;
}

static int read_row(struct bus *bus, int y, uint8_t *bytes)
{
	memcpy(bytes, ((struct memory *)bus)->pixels[y], sizeof(uint32_t[SIDE]));
	return 0;
}

/* As on a DRM device, switching it on leaves noise that cannot be read back. */
static int set_blank(struct bus *bus, bool blank)
{
	struct memory *memory = (struct memory *)bus;

	if (!blank && !memory->is_on)
		memset(memory->glass, 0x5a, sizeof(memory->glass));
	memory->is_on = !blank;
	return 0;
}

static void keep_open(struct bus *bus)
{
}

static struct bus *open_memory(void *context, uint32_t idle, struct failure *failure)
{
	static const struct bus_ops ops = { .write_at = write_at,
					    .read_row = read_row,
					    .set_blank = set_blank,
					    .close = keep_open };
	struct bus *bus = context;

	bus_init(bus, &ops, &(struct wiring){ 0 }, idle);
	bus->format = &xrgb;
	return bus;
}

static struct panel *new_panel(struct memory *memory)
{
	return panel_new(&(struct panel_setup){ "test", &world->config->displays[0].spec,
						open_memory, memory });
}

static void paint(struct panel *panel)
{
	panel_show(panel, &world->hub->displays[0]->picture);
	panel_work(panel, world->now);
}

static struct memory *paint_afresh(void)
{
	static struct memory memory;
	struct panel *panel = new_panel(&memory);

	paint(panel);
	panel_free(panel);
	return &memory;
}

START_TEST(painting_the_changes_gives_the_same_pixels_as_painting_everything)
{
	static const char *const options[] = {
		"",	   "-size 2",  "-size 3",	    "-row 2",
		"-bar 40", "-graph 3", "-severity warning", "-priority alert"
	};
	static struct memory memory;
	uint64_t seed = 1;

	begin("", _i ? "Controller=framebuffer\nScale=3" : "Controller=framebuffer");
	struct panel *panel = new_panel(&memory);

	for (int step = 0; step < 40; step++) {
		const char *option = options[step / 5];

		RUN("show %s x%c/%d" LINE_BREAK "W%d", option, 'a' + random_below(&seed, 26),
		    random_below(&seed, 9), random_below(&seed, 200));
		world_run(world, SECOND);
		paint(panel);
		ck_assert_msg(!memcmp(memory.glass, paint_afresh()->glass, sizeof(memory.glass)),
			      "step %d", step);
	}
	panel_free(panel);
}
END_TEST

/*
 * Compares the pixels from (x, y) on with rows in which '#' is white, ' ' is black, and '+' is
 * between.
 */
static void assert_pixels(int x, int y, const char *expected)
{
	world_run(world, SECOND);
	const struct memory *memory = paint_afresh();
	char text[512] = "";

	for (const char *row = expected; *row; row = strchr(row, '|') + 1, y++) {
		for (int i = 0; row[i] != '|'; i++) {
			uint32_t pixel = memory->glass[y][x + i];

			string_append(text, sizeof(text), "%c",
				      " +#"[(pixel != 0) + (pixel == 0xffffff)]);
		}
		string_append(text, sizeof(text), "|");
	}
	ck_assert_str_eq(text, expected);
}

START_TEST(the_dots_of_a_bitmap_are_squares)
{
	begin_with_screen("", "Controller=framebuffer\nScale=5");
	RUN("widget_add s b bitmap\nwidget_set s b 0 0 2 2 8040");
	assert_pixels(3, 3, "##  |##  |  ##|  ##|");
}
END_TEST

START_TEST(every_pixel_is_written_after_the_device_is_switched_on)
{
	static struct memory memory;

	begin("", "Controller=framebuffer");
	struct panel *panel = new_panel(&memory);

	for (int step = 0; step < 3; step++) {
		RUN("light %s", step == 1 ? "off" : "on");
		world_run(world, SECOND);
		paint(panel);
		ck_assert_int_eq(memory.is_on, step != 1);
		ck_assert_ptr_null(memchr(memory.glass, 0x5a, sizeof(memory.glass)));
	}
	panel_free(panel);
}
END_TEST

START_TEST(a_repair_at_the_end_of_a_row_reaches_the_glass)
{
	static const int rows[] = { 0, 100, SIDE - 1 };
	static struct memory memory;

	begin("", "Controller=framebuffer");
	struct panel *panel = new_panel(&memory);

	panel_set_heal_period(panel, SECOND);
	paint(panel);
	memory.pixels[rows[_i]][SIDE - 1] = memory.glass[rows[_i]][SIDE - 1] = 0x123456;
	uint64_t before = panel_status(panel)->writes;

	panel_work(panel, world->now + 2 * SECOND);
	ck_assert_uint_eq(memory.glass[rows[_i]][SIDE - 1], 0);
	ck_assert_uint_eq(panel_status(panel)->writes - before,
			  rows[_i] < SIDE - 1 ? 8 : 4 * SIDE + 4);
	panel_free(panel);
}
END_TEST

static const struct {
	struct pixel_format format;
	uint32_t colour, value;
	bool inverts, is_bgr;
} encodings[] = {
	{ { 8, 1, 16, { 11, 5 }, { 5, 6 }, { 0, 5 } }, 0xff8008, 0xfc01 },
	{ { 8, 1, 16, { 10, 5 }, { 5, 5 }, { 0, 5 }, { 15, 1 } }, 0x00ff00, 0x83e0 },
	{ { 8, 1, 32, { 0, 8 }, { 8, 8 }, { 16, 8 }, { 24, 8 } }, 0x123456, 0xff563412 },
	{ { 8, 1, 32, { 20, 10 }, { 10, 10 }, { 0, 10 } }, 0xff0000, 0x3ff00000 },
	{ { 8, 1, 1 }, 0x000080, 1 },
	{ { 8, 1, 1 }, 0x7f7f7f, 0 },
	{ { 8, 1, 1, .one_is_black = true }, 0xffffff, 0 },
	{ { 8, 1, 1, .one_is_black = true }, 0xffffff, 1, .inverts = true },
	{ { 8, 1, 16, { 11, 5 }, { 5, 6 }, { 0, 5 } }, 0xff8008, 0x0c1f, .is_bgr = true },
	{ { 8, 1, 32, { 0, 8 }, { 8, 8 }, { 16, 8 }, { 24, 8 } },
	  0x123456,
	  0xffa9cbed,
	  .inverts = true },
};

START_TEST(a_colour_is_encoded_for_any_channels)
{
	const struct pixel_format *format = &encodings[_i].format;
	struct shadow *shadow =
		shadow_new(&(struct shadow_setup){ *format, .inverts = encodings[_i].inverts,
						   .swaps_red_and_blue = encodings[_i].is_bgr });
	struct image *image = image_new(8, 1, encodings[_i].colour, FULL_BRIGHTNESS);
	const uint8_t *bytes = shadow_bytes(shadow);

	shadow_update(shadow, image, NULL, NULL);
	if (format->depth == 1)
		ck_assert_uint_eq(*bytes, 0xff * encodings[_i].value);
	else if (format->depth == 16)
		ck_assert_mem_eq(bytes + 14, &(uint16_t){ (uint16_t)encodings[_i].value }, 2);
	else
		ck_assert_mem_eq(bytes + 28, &encodings[_i].value, 4);
	image_unref(image);
	shadow_free(shadow);
}
END_TEST

void add_framebuffer_tests(TCase *tests)
{
	tcase_add_loop_test(
		tests, painting_the_changes_gives_the_same_pixels_as_painting_everything, 0, 2);
	tcase_add_test(tests, the_dots_of_a_bitmap_are_squares);
	tcase_add_test(tests, every_pixel_is_written_after_the_device_is_switched_on);
	tcase_add_loop_test(tests, a_repair_at_the_end_of_a_row_reaches_the_glass, 0, 3);
	tcase_add_loop_test(tests, a_colour_is_encoded_for_any_channels, 0, COUNT(encodings));
}
