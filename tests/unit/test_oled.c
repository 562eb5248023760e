/* The OLED driver on its model, and the character panels that give their own light. */
#include "panel/oled/oled.h"
#include "sim/sim_bus.h"
#include "tests/unit/unit.h"

#include <errno.h>

static struct sim_bus *sim;
static struct panel *panel;
static struct bus_ops watching_ops, real_ops;
static uint64_t seed;
static bool is_unplugged;
static int sleeps;
static int rows_of_an_older_picture; /* at the moment of switching on */

static struct display *display(void)
{
	return world->hub->displays[0];
}

static int count_wrong_dots_from(int first_row)
{
	const struct panel_spec *spec = &display()->config->spec;
	const struct picture *picture = &display()->picture;
	int width = spec->columns * spec->cell_width, wrong = 0;

	for (int y = first_row * CELL_HEIGHT; y < spec->rows * CELL_HEIGHT; y++) {
		for (int x = -picture->shift; x < width + spec->spare_dots - picture->shift; x++) {
			bool wanted = false;

			if (x >= 0 && x < width)
				wanted = dots_row(picture->tiles[y / 8 * spec->columns + x / 6]
							  .picture,
						  y % 8) >>
						 (5 - x % 6) &
					 1;
			if (wanted != oled_model_dot(&sim->module, x + picture->shift, y))
				wrong++;
		}
	}
	return wrong;
}

static int count_wrong_dots(void)
{
	return count_wrong_dots_from(0);
}

static int write_and_watch_for_noise(struct bus *bus, const uint8_t *bytes, size_t count)
{
	bool was_on = sim->module.oled.on;

	errno = EREMOTEIO;
	if (is_unplugged)
		return -1;
	real_ops.write(bus, bytes, count);
	sleeps += count == 2 && !bytes[0] && bytes[1] == 0xae;
	if (sim->module.oled.on && !was_on && bytes[1] == 0xaf)
		ck_assert_int_eq(count_wrong_dots_from(rows_of_an_older_picture), 0);
	return 0;
}

static struct bus *open_bus(void *context, uint32_t idle, struct failure *failure)
{
	sim = sim_bus_open(
		&(struct sim_setup){ &display()->config->spec, &display()->config->wiring }, idle);
	watching_ops = real_ops = *sim->bus.ops;
	watching_ops.write = write_and_watch_for_noise;
	sim->bus.ops = &watching_ops;
	return &sim->bus;
}

static void open_panel(void)
{
	panel = panel_new(&(struct panel_setup){ "test", &display()->config->spec, open_bus });
	ck_assert_int_eq(panel_open(panel, &(struct failure){ 0 }), 0);
	panel_set_heal_period(panel, 10 * SECOND);
}

static void set_up(const char *config)
{
	begin_with_screen("", config);
	RUN("widget_add s t string\nwidget_set s t 1 1 {0 cpu             : 0}");
	open_panel();
}

static void show(void)
{
	world_run(world, 300 * MS);
	panel_show(panel, &display()->picture);
}

static void paint(void)
{
	show();
	while (panel_has_pending_picture(panel))
		panel_work(panel, sim->now);
}

static void heal(void)
{
	sim->now += 10 * SECOND;
	while (panel_work(panel, sim->now) <= sim->now)
		continue;
}

static void send_random_commands(void)
{
	uint8_t bytes[30] = { 0 };

	for (int i = 1; i < COUNT(bytes); i++)
		bytes[i] = (uint8_t)random_below(&seed, 256);
	module_write(&sim->module, bytes, sizeof(bytes), sim->now);
}

static const char *const chips[] = { "Controller=ssd1306",
				     "Controller=ssd1309\nSize=128x32",
				     "Controller=sh1106",
				     "Controller=ssd1305",
				     "Controller=sh1106\nSize=128x32",
				     "Controller=ssd1306\nSize=72x40\npin_RESET=4" };

START_TEST(it_starts_and_heals_from_any_state_and_shows_no_noise)
{
	set_up(chips[_i]);
	seed = 1;
	for (int round = 0; round < 60; round++) {
		panel_free(panel);
		open_panel();
		send_random_commands();
		paint();
		ck_assert_int_eq(count_wrong_dots(), 0);
		if (round % 4)
			send_random_commands();
		else
			module_power_on(&sim->module, sim->now);
		heal();
		ck_assert_int_eq(count_wrong_dots(), 0);
		ck_assert_uint_eq(module_violations(&sim->module), 0);
	}
	panel_free(panel);
}
END_TEST

static const struct {
	const char *config;
	uint8_t noise[3];
} upsets[] = {
	{ "Controller=ssd1306", { 0, 0x23, 0x20 } },		 /* fade out */
	{ "Controller=ssd1306", { 0, 0xd6, 0x01 } },		 /* zoom in */
	{ "Controller=ssd1306\nSize=72x40", { 0, 0xad, 0x00 } }, /* the external reference */
	{ "Controller=ssd1305", { 0, 0xad, 0x8f } },		 /* a supply that it lacks */
};

START_TEST(noise_that_changes_a_rare_mode_is_healed)
{
	set_up(upsets[_i].config);
	paint();
	module_write(&sim->module, upsets[_i].noise, sizeof(upsets[_i].noise), sim->now);
	ck_assert_int_gt(count_wrong_dots(), 0);
	heal();
	ck_assert_int_eq(count_wrong_dots(), 0);
	panel_free(panel);
}
END_TEST

START_TEST(a_locked_chip_is_healed_and_can_be_put_to_sleep)
{
	static const uint8_t invert_and_lock[] = { 0, 0xa7, 0xfd, 0x16 };

	set_up(chips[_i]);
	paint();
	module_write(&sim->module, invert_and_lock, sizeof(invert_and_lock), sim->now);
	heal();
	ck_assert_int_eq(count_wrong_dots(), 0);
	module_write(&sim->module, invert_and_lock, sizeof(invert_and_lock), sim->now);
	RUN("light off");
	paint();
	ck_assert(!sim->module.oled.on);
	panel_free(panel);
}
END_TEST

/* Another program may have left it on, and its RAM is about to be written in other modes. */
START_TEST(it_sleeps_during_its_first_start_but_not_after_an_outage)
{
	static const uint8_t wake[] = { 0, 0xaf };

	set_up(chips[_i]);
	module_write(&sim->module, wake, sizeof(wake), sim->now);
	show();
	panel_work(panel, sim->now);
	ck_assert(!sim->module.oled.on);
	paint();
	is_unplugged = true;
	RUN("widget_set s t 1 1 lost");
	show();
	panel_work(panel, sim->now);
	is_unplugged = false;
	sleeps = 0;
	heal();
	ck_assert_int_eq(count_wrong_dots(), 0);
	ck_assert_int_eq(sleeps, 0);
	panel_free(panel);
}
END_TEST

START_TEST(glass_that_is_wired_otherwise_takes_its_keys)
{
	set_up("Controller=ssd1306\nComPins=0x02");
	sim->module.has_unusual_rows = true;
	paint();
	ck_assert_int_eq(count_wrong_dots(), 0);
	sim->module.has_unusual_rows = false;
	ck_assert_int_gt(count_wrong_dots(), 0);
	panel_free(panel);

	set_up("Controller=sh1106\nSize=128x32\nRowOffset=0");
	rows_of_an_older_picture = OLED_PAGES;
	paint();
	ck_assert_int_gt(count_wrong_dots(), 0);
	rows_of_an_older_picture = 0;
	panel_free(panel);
}
END_TEST

START_TEST(a_picture_that_comes_during_the_start_fills_the_remaining_pages)
{
	set_up("Controller=ssd1306");
	show();
	for (; rows_of_an_older_picture <= _i; rows_of_an_older_picture++)
		panel_work(panel, sim->now);
	ck_assert(!sim->module.oled.on);
	RUN("widget_set s t 1 1 top\nwidget_add s b string\nwidget_set s b 1 8 bottom\n"
	    "backlight off");
	paint();
	ck_assert(sim->module.oled.on && !count_wrong_dots());
	ck_assert_int_eq(sim->module.oled.arguments[0x81][0], 10);
	ck_assert_uint_eq(panel_status(panel)->frames, 1);
	rows_of_an_older_picture = 0;
	panel_free(panel);
}
END_TEST

START_TEST(a_start_that_fails_halfway_begins_again)
{
	set_up("Controller=ssd1306");
	show();
	for (int step = 0; step < 4; step++) {
		is_unplugged = step == 3;
		panel_work(panel, sim->now);
	}
	ck_assert(!panel_status(panel)->online);
	is_unplugged = false;
	module_power_on(&sim->module, sim->now);
	heal();
	ck_assert(panel_status(panel)->online && sim->module.oled.on && !count_wrong_dots());
	panel_free(panel);
}
END_TEST

START_TEST(only_changed_columns_are_sent_and_healing_cannot_be_seen)
{
	set_up(chips[_i]);
	paint();
	uint64_t writes = sim->module.pins.writes;

	RUN("widget_set s t 1 1 {1 cpu             : 1}");
	paint();
	ck_assert_int_eq(count_wrong_dots(), 0);
	ck_assert_uint_eq(sim->module.pins.writes - writes, 2 * (3 + 5UL));
	uint64_t changes = sim->module.pins.changes;

	heal();
	ck_assert(panel_status(panel)->heals == 1 && sim->module.pins.changes == changes);
	panel_free(panel);
}
END_TEST

START_TEST(a_client_dims_it_and_the_timeout_puts_it_to_sleep)
{
	set_up("Controller=ssd1306\nBrightness=1000\nOffBrightness=200\nBacklightTimeout=5");
	paint();
	ck_assert_int_eq(sim->module.oled.arguments[0x81][0], 255);
	RUN("backlight off");
	paint();
	ck_assert(sim->module.oled.on && sim->module.oled.arguments[0x81][0] == 51);
	world_run(world, 5 * SECOND);
	paint();
	module_power_on(&sim->module, sim->now);
	heal();
	ck_assert(!sim->module.oled.on);
	ASSERT_CONTAINS(world_send(world, 0, "snapshot"), "\"shown\":[\"      ");
	RUN("press F1");
	paint();
	ck_assert(sim->module.oled.on && !count_wrong_dots());
	panel_free(panel);
}
END_TEST

START_TEST(a_still_picture_moves_by_a_dot_every_three_minutes)
{
	static const int shifts[] = { 1, 2, 1, 0, 1 };

	set_up("Controller=ssd1306");
	for (int i = 0; i < COUNT(shifts); i++) {
		paint();
		ck_assert_int_eq(display()->picture.shift, shifts[i]);
		ck_assert_int_eq(count_wrong_dots(), 0);
		world->wakeups = 0;
		world_run(world, 180 * SECOND);
		ck_assert_int_eq(world->wakeups, 1);
	}
	panel_free(panel);
}
END_TEST

static bool shows_text(void)
{
	ck_assert_uint_eq(module_violations(&sim->module), 0);
	return module_tile(&sim->module, 2).rom == 'c';
}

START_TEST(a_ws0010_starts_from_graphic_mode_in_mid_byte)
{
	struct hd44780_model *chip;

	set_up(_i ? "Model=weh00xxyya\nFontBank=2\npin_D0=1"
		  : "Model=winstar_oled\nFontBank=2\nBacklight=internal");
	chip = &sim->module.hd44780[0];
	chip->graphic_mode = true;
	chip->is_8_bit = _i;
	chip->mid_byte = !_i;
	paint();
	ck_assert(shows_text() && chip->low_bits == 2);
	uint64_t changes = sim->module.pins.changes;

	heal();
	ck_assert(shows_text() && sim->module.pins.changes == changes);
	RUN("backlight off");
	paint();
	heal();
	ck_assert(!shows_text() && chip->supply_off);
	panel_free(panel);
}
END_TEST

START_TEST(a_pt6314_dims_in_quarters_and_goes_dark_for_its_owner)
{
	set_up("Model=pt6314_vfd\nBrightness=600\nOffBrightness=0");
	paint();
	ck_assert(shows_text() && sim->module.hd44780[0].low_bits == 1);
	RUN("backlight off");
	paint();
	heal();
	ck_assert(shows_text() && sim->module.hd44780[0].low_bits == 3);
	RUN("light off");
	paint();
	heal();
	ck_assert(!shows_text());
	panel_free(panel);
}
END_TEST

START_TEST(a_ws0010_is_initialised_again_only_if_the_file_asks)
{
	set_up(_i ? "Model=winstar_oled\nRefreshModes=yes" : "Model=winstar_oled");
	paint();
	struct hd44780_model *chip = &sim->module.hd44780[0];
	uint64_t homes = chip->homes;

	chip->ddram[2] = chip->counter = '?';
	heal();
	ck_assert(shows_text());
	ck_assert_int_eq(chip->homes > homes, _i);
	panel_free(panel);
}
END_TEST

START_TEST(healing_does_not_brighten_a_dimmed_pt6314_on_eight_lines)
{
	set_up("Model=pt6314_vfd\nBrightness=300\npin_D0=1");
	paint();
	uint64_t changes = sim->module.pins.changes;

	heal();
	ck_assert(panel_status(panel)->heals && sim->module.pins.changes == changes);
	panel_free(panel);
}
END_TEST

static const struct {
	const char *config;
	bool stays_lit;
} exits[] = {
	{ "Model=standard", true },
	{ "Model=winstar_oled", false },
	{ "Model=winstar_oled\nBacklight=no", false },
	{ "Model=pt6314_vfd", false },
};

START_TEST(a_character_panel_that_wears_out_is_dark_after_the_exit)
{
	set_up(exits[_i].config);
	paint();
	scene_shut_down(world->hub->scenes[0]);
	paint();
	ck_assert_int_eq(sim->module.hd44780[0].on, exits[_i].stays_lit);
	panel_free(panel);
}
END_TEST

void add_oled_tests(TCase *tests)
{
	tcase_add_loop_test(tests, noise_that_changes_a_rare_mode_is_healed, 0, COUNT(upsets));
	tcase_add_loop_test(tests, a_locked_chip_is_healed_and_can_be_put_to_sleep, 0, 2);
	tcase_add_loop_test(tests, it_sleeps_during_its_first_start_but_not_after_an_outage, 0,
			    COUNT(chips) - 1);
	tcase_add_test(tests, glass_that_is_wired_otherwise_takes_its_keys);
	tcase_add_loop_test(tests, a_ws0010_is_initialised_again_only_if_the_file_asks, 0, 2);
	tcase_add_test(tests, healing_does_not_brighten_a_dimmed_pt6314_on_eight_lines);
	tcase_add_loop_test(tests, a_character_panel_that_wears_out_is_dark_after_the_exit, 0,
			    COUNT(exits));
	tcase_add_loop_test(tests, it_starts_and_heals_from_any_state_and_shows_no_noise, 0,
			    COUNT(chips));
	tcase_add_loop_test(tests, a_picture_that_comes_during_the_start_fills_the_remaining_pages,
			    0, OLED_PAGES);
	tcase_add_test(tests, a_start_that_fails_halfway_begins_again);
	tcase_add_loop_test(tests, only_changed_columns_are_sent_and_healing_cannot_be_seen, 0,
			    COUNT(chips) - 1);
	tcase_add_test(tests, a_client_dims_it_and_the_timeout_puts_it_to_sleep);
	tcase_add_test(tests, a_still_picture_moves_by_a_dot_every_three_minutes);
	tcase_add_loop_test(tests, a_ws0010_starts_from_graphic_mode_in_mid_byte, 0, 2);
	tcase_add_test(tests, a_pt6314_dims_in_quarters_and_goes_dark_for_its_owner);
}
