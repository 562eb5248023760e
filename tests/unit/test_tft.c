/* The TFT driver on its model, its windows, and the keys that it shares with framebuffers. */
#include "panel/tft/windows.h"
#include "sim/sim_bus.h"
#include "tests/unit/unit.h"

#define ST7789 "Controller=st7789\n"
#define SMALL "Size=50x35\nColumnOffset=7\nRowOffset=100\n"

static struct sim_bus *sim;
static struct panel *panel;
static struct bus_ops watching_ops, real_ops;
static struct picture picture;
static uint64_t seed;
static int transfers, software_resets;
static bool has_light = true;

static const struct panel_spec *spec(void)
{
	return &world->config->displays[0].spec;
}

/* RGB565 moves a channel by up to 4. */
static bool is_near(uint32_t a, uint32_t b)
{
	for (int shift = 0; shift < 24; shift += 8)
		if (abs((int)(a >> shift & 0xff) - (int)(b >> shift & 0xff)) > 4)
			return false;
	return true;
}

static int count_wrong_pixels(void)
{
	int width = spec()->pixels.width, height = spec()->pixels.height, wrong = 0;
	uint32_t row[TFT_MODEL_ROWS];

	for (int y = 0; y < height; y++) {
		image_render(picture.image, (struct rectangle){ 0, y, width, 1 }, row);
		for (int x = 0; x < width; x++) {
			int across = x, down = y, side = height;

			for (int angle = 0; angle < spec()->rotation; angle += 90) {
				int turned = side - 1 - down;

				down = across;
				across = turned;
				side = width + height - side;
			}
			wrong += !is_near(row[x], tft_model_pixel(&sim->module, across, down));
		}
	}
	return wrong;
}

/* The RAM must have the picture by the time the glass is switched on. */
static int write_and_watch_for_noise(struct bus *bus, const uint8_t *bytes, size_t count)
{
	bool was_on = sim->module.tft.on;

	ck_assert_uint_le(count, 1 + MAX_SPI_TRANSFER);
	transfers++;
	software_resets += count == 2 && bytes[0] == BUS_COMMANDS && bytes[1] == 0x01;
	real_ops.write(bus, bytes, count);
	if (sim->module.tft.on && !was_on) {
		uint32_t levels = sim->module.pins.levels;

		sim->module.pins.levels |= PIN(BL);
		ck_assert_int_eq(count_wrong_pixels(), 0);
		sim->module.pins.levels = levels;
	}
	return 0;
}

static struct bus *open_bus(void *context, uint32_t idle, struct failure *failure)
{
	struct wiring wiring = world->config->displays[0].wiring;

	if (!has_light)
		wiring.wired &= ~PIN(BL);
	sim = sim_bus_open(&(struct sim_setup){ spec(), &wiring }, idle);
	watching_ops = real_ops = *sim->bus.ops;
	watching_ops.write = write_and_watch_for_noise;
	sim->bus.ops = &watching_ops;
	return &sim->bus;
}

static void start_picture(uint32_t background)
{
	image_unref(picture.image);
	picture.image =
		image_new(spec()->pixels.width, spec()->pixels.height, background, FULL_BRIGHTNESS);
}

static void add_box(uint32_t colour, struct rectangle box)
{
	image_add(picture.image, &(struct shape){ SHAPE_BOX, colour, box });
}

/* Returns how many steps it took. */
static int paint(void)
{
	int steps = 0;

	panel_show(panel, &picture);
	for (; panel_has_pending_picture(panel); steps++)
		panel_work(panel, sim->now);
	return steps;
}

static void paint_random_boxes(void)
{
	start_picture(random_below(&seed, 8) ? 0x102030 : 0xc08040);
	for (int i = random_below(&seed, 6); i > 0; i--)
		add_box((uint32_t)random_below(&seed, 1 << 24),
			(struct rectangle){ random_below(&seed, spec()->pixels.width),
					    random_below(&seed, spec()->pixels.height),
					    1 + random_below(&seed, 20),
					    1 + random_below(&seed, 20) });
	paint();
}

static void set_up(const char *config)
{
	begin("", config);
	seed = 1;
	picture.asleep = false;
	panel = panel_new(&(struct panel_setup){ "test", spec(), open_bus });
	ck_assert_int_eq(panel_open(panel, &(struct failure){ 0 }), 0);
	panel_set_heal_period(panel, 100 * SECOND);
}

static void tear_down(void)
{
	ck_assert_uint_eq(module_violations(&sim->module), 0);
	panel_free(panel);
	image_unref(picture.image);
	picture.image = NULL;
	has_light = true;
}

static void heal(void)
{
	sim->now += 100 * SECOND;
	while (panel_work(panel, sim->now) <= sim->now)
		continue;
}

static const char *const configs[] = {
	ST7789 SMALL,
	ST7789 SMALL "Rotate=90\nInvert=yes\npin_RESET=1",
	ST7789 SMALL "Rotate=180\nBgr=yes",
	ST7789 SMALL "Rotate=270\nMirror=yes",
	"Controller=st7735\n" SMALL "Rotate=270\npin_RESET=1",
	"Controller=st7735\n" SMALL "Rotate=180\nMirror=yes",
	("Controller=ili9341\n" SMALL),
	"Controller=ili9341\nSize=240x61\nRowOffset=259\nRotate=90",
};

START_TEST(the_glass_follows_random_pictures)
{
	set_up(configs[_i]);
	for (int i = 0; i < 40; i++) {
		paint_random_boxes();
		ck_assert_msg(!count_wrong_pixels(), "picture %d", i);
	}
	tear_down();
}
END_TEST

START_TEST(healing_never_darkens_a_sound_panel_and_mends_one_that_lost_power)
{
	set_up(configs[_i]);
	paint_random_boxes();
	heal();
	ck_assert_int_eq(sim->module.tft.blackouts, 0);
	ck_assert_int_eq(count_wrong_pixels(), 0);
	module_power_on(&sim->module, sim->now);
	paint_random_boxes();
	heal();
	ck_assert_int_eq(count_wrong_pixels(), 0);
	ck_assert_uint_eq(panel_status(panel)->heals, 2);
	tear_down();
}
END_TEST

/* Another program may have left settings that the driver never sends, such as a gamma curve. */
START_TEST(its_first_start_resets_it_by_the_line_or_else_by_a_command)
{
	bool has_line = strstr(configs[_i], "pin_RESET");

	software_resets = 0;
	set_up(configs[_i]);
	sim->module.tft.reset_at = LONG_AGO;
	paint_random_boxes();
	ck_assert_int_eq(software_resets, !has_line);
	ck_assert_int_eq(sim->module.tft.reset_at != LONG_AGO, has_line);
	tear_down();
}
END_TEST

START_TEST(healing_undoes_any_command)
{
	set_up(configs[1]);
	paint_random_boxes();
	for (int code = 0; code < 0x40; code++) {
		sim->now += SECOND;
		module_write(&sim->module, (uint8_t[]){ BUS_COMMANDS, (uint8_t)code }, 2, sim->now);
		module_write(&sim->module, (uint8_t[]){ BUS_DATA, 0xe8, 1, 2, 3, 4 }, 6, sim->now);
		heal();
		ck_assert_msg(!count_wrong_pixels(), "command %02x", code);
	}
	tear_down();
}
END_TEST

START_TEST(it_sleeps_only_if_its_light_can_be_switched_and_wakes_whole)
{
	has_light = _i % 2;
	set_up(configs[_i / 2]);
	paint_random_boxes();
	picture.asleep = true;
	start_picture(BLACK);
	paint();
	heal();
	ck_assert_int_eq(sim->module.tft.awake, !has_light);
	ck_assert_int_eq(!(sim->module.pins.levels & PIN(BL)), has_light);
	ck_assert_int_eq(count_wrong_pixels(), 0);
	if (has_light)
		module_power_on(&sim->module, sim->now);
	picture.asleep = false;
	paint_random_boxes();
	ck_assert_int_eq(count_wrong_pixels(), 0);
	tear_down();
}
END_TEST

/* The model counts a command that comes too soon after the last change, which differs by chip. */
START_TEST(it_may_sleep_and_wake_in_quick_succession)
{
	set_up(configs[_i]);
	for (int i = 0; i < 5; i++) {
		picture.asleep = i % 2;
		start_picture(picture.asleep ? BLACK : WHITE);
		paint();
		ck_assert_int_eq(sim->module.tft.awake, !picture.asleep);
		ck_assert_int_eq(count_wrong_pixels(), 0);
	}
	tear_down();
}
END_TEST

/* Two boxes appear. A window takes 11 bytes in 5 transfers, or 6 in 3 if it keeps a range. */
static const struct {
	struct rectangle first, second;
	int bytes, transfers;
} changes[] = {
	{ { 10, 10, 1, 1 }, { 10, 10, 1, 1 }, 11 + 2, 6 },
	{ { 10, 10, 5, 10 }, { 18, 10, 5, 10 }, 11 + 2 * 13 * 10, 6 },
	{ { 10, 10, 5, 10 }, { 200, 10, 5, 10 }, 11 + 6 + 2 * 100, 6 + 4 },
	{ { 10, 10, 5, 10 }, { 10, 200, 5, 10 }, 11 + 6 + 2 * 100, 6 + 4 },
	{ { 10, 8, 200, 8 }, { 10, 16, 4, 200 }, 11 + 11 + 2 * 2400, 6 + 6 },
};

START_TEST(changes_share_a_window_only_if_they_are_close)
{
	set_up(ST7789);
	start_picture(BLACK);
	paint();
	uint64_t before = panel_status(panel)->writes;

	start_picture(BLACK);
	add_box(BLACK, (struct rectangle){ 0, 0, 240, 240 });
	add_box(WHITE, changes[_i].first);
	add_box(WHITE, changes[_i].second);
	transfers = 0;
	paint();
	ck_assert_uint_eq(panel_status(panel)->writes - before, changes[_i].bytes);
	ck_assert_int_eq(transfers, changes[_i].transfers);
	tear_down();
}
END_TEST

START_TEST(a_slow_bus_gets_a_row_at_a_time_and_a_picture_comes_between_steps_of_healing)
{
	set_up(ST7789 SMALL);
	sim->bus.byte_time = MILLISECOND;
	start_picture(WHITE);
	ck_assert_int_eq(paint(), 35);
	ck_assert_uint_eq(panel_status(panel)->frames, 1);
	sim->now += 100 * SECOND;
	while (!panel_status(panel)->heals) {
		panel_work(panel, sim->now);
		paint_random_boxes();
		ck_assert_int_eq(count_wrong_pixels(), 0);
	}
	ck_assert_uint_gt(panel_status(panel)->frames, 35);
	tear_down();
}
END_TEST

START_TEST(more_changes_than_windows_are_all_covered)
{
	struct rectangle specks[4 * MAX_WINDOWS];
	struct windows windows = { 0 };

	for (int i = 0; i < COUNT(specks); i++) {
		specks[i] = (struct rectangle){ random_below(&seed, 2000),
						random_below(&seed, 2000), 1, 1 };
		windows_add(&windows, specks[i]);
	}
	ck_assert_int_gt(windows.count, MAX_WINDOWS / 2);
	for (int i = 0; i < COUNT(specks); i++) {
		bool is_covered = false;

		for (int j = 0; j < windows.count; j++)
			is_covered |= !rectangle_is_empty(
				rectangle_intersect(specks[i], windows.list[j]));
		ck_assert(is_covered);
	}
}
END_TEST

/* What the margins leave, and then the cells: their number, their scale and where they start. */
static const char *const margins[][2] = {
	{ ST7789, "0,0 240x240; 20x15 by 2 at 0,0" },
	{ ST7789 "Margin=10", "10,10 220x220; 18x13 by 2 at 12,16" },
	{ ST7789 "Margin=35,0,0,0", "0,35 240x205; 20x12 by 2 at 0,41" },
	{ ST7789 "Size=135x240\nRotate=90\nMargin=1, 2, 3, 100",
	  "100,1 138x131; 23x16 by 1 at 100,2" },
	{ ST7789 "Margin=round", "0,0 240x240; 14x10 by 2 at 36,40" },
	{ ST7789 "Size=240x320\nMargin=Round", "0,40 240x240; 14x10 by 2 at 36,80" },
	{ "Controller=framebuffer\nSize=80x160\nRotate=270\nMargin=0,0,0,16",
	  "16,0 144x80; 24x10 by 1 at 16,0" },
};

START_TEST(the_cells_lie_within_the_margin)
{
	char text[64];

	begin("", margins[_i][0]);
	const struct pixel_glass *glass = &spec()->pixels;

	snprintf(text, sizeof(text), "%d,%d %dx%d; %dx%d by %d at %d,%d", glass->inside.x,
		 glass->inside.y, glass->inside.width, glass->inside.height, spec()->columns,
		 spec()->rows, glass->scale, glass->left, glass->top);
	ck_assert_str_eq(text, margins[_i][1]);
}
END_TEST

START_TEST(a_margin_is_one_number_or_four)
{
	static const char *const wrong[] = { "",       "-1",	   "1,2",	 "1,2,3",
					     "1,2,3,", "1,2,3,4,", "1,2,3,4,5",	 "1,,3,4",
					     "5px",    "round,1",  "99999999999" };

	for (int i = 0; i < COUNT(wrong); i++)
		ck_assert_msg(!margin_parse(wrong[i], &(struct margin){ 0 }), "%s", wrong[i]);
}
END_TEST

void add_tft_tests(TCase *tests)
{
	tcase_add_loop_test(tests, the_glass_follows_random_pictures, 0, COUNT(configs));
	tcase_add_loop_test(tests,
			    healing_never_darkens_a_sound_panel_and_mends_one_that_lost_power, 0,
			    COUNT(configs));
	tcase_add_loop_test(tests, its_first_start_resets_it_by_the_line_or_else_by_a_command, 0,
			    2);
	tcase_add_test(tests, healing_undoes_any_command);
	tcase_add_loop_test(tests, it_sleeps_only_if_its_light_can_be_switched_and_wakes_whole, 0,
			    2 * COUNT(configs));
	tcase_add_loop_test(tests, it_may_sleep_and_wake_in_quick_succession, 0, COUNT(configs));
	tcase_add_loop_test(tests, changes_share_a_window_only_if_they_are_close, 0,
			    COUNT(changes));
	tcase_add_test(
		tests,
		a_slow_bus_gets_a_row_at_a_time_and_a_picture_comes_between_steps_of_healing);
	tcase_add_test(tests, more_changes_than_windows_are_all_covered);
	tcase_add_loop_test(tests, the_cells_lie_within_the_margin, 0, COUNT(margins));
	tcase_add_test(tests, a_margin_is_one_number_or_four);
}
