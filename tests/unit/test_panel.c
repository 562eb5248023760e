/* The real drivers on the pin-level models, through a bus that can inject faults. */
#include "sim/sim_bus.h"
#include "tests/unit/unit.h"

#include <errno.h>

#define PERIOD (10 * SECOND)
#define EIGHT_BIT "pin_D0=1\n"
#define GRAPHIC "Module=ASI-B-24012BS\n"

enum fault { STRAY_STROBE, LOST_STROBE, FLIPPED_BIT, POWER_LOSS, BUS_ERROR, FAULTS };

static struct bench {
	const struct display_config *config;
	struct sim_bus *sim;
	struct bus_ops ops, real_ops;
	struct panel *panel;
	struct picture picture, previous;
	uint64_t seed;
	long sets, sets_until_fault; /* sets_until_fault is 0 if no fault is pending */
	enum fault fault;
	nanos faulted_at;
	bool unplugged, watch_glyphs;
} bench;

static bool tiles_equal(struct tile a, struct tile b)
{
	return a.rom == b.rom && (a.rom != TILE_DRAWN || a.picture == b.picture);
}

static int cell_count(void)
{
	return bench.config->spec.columns * bench.config->spec.rows;
}

static void check_no_wrong_glyph(void)
{
	for (int cell = 0; cell < cell_count(); cell++) {
		struct tile tile = module_tile(&bench.sim->module, cell);

		if (!tiles_equal(tile, bench.picture.tiles[cell]) &&
		    !tiles_equal(tile, bench.previous.tiles[cell]) && tile.rom != ' ')
			ck_abort_msg("cell %d shows what was never asked for", cell);
	}
}

static int random_data_or_rs_signal(const struct bus *bus)
{
	if (bus->wired & PIN(D0))
		return SIGNAL_D0 + random_below(&bench.seed, 9);
	return SIGNAL_D4 + random_below(&bench.seed, 5);
}

static int faulty_set(struct bus *bus, uint32_t levels)
{
	uint32_t strobes = PIN(EN) | PIN(EN2) | PIN(WR),
		 strobing = (levels ^ PIN(WR)) & strobes & bus->wired;

	bench.sets++;
	errno = EREMOTEIO;
	if (bench.unplugged)
		return -1;
	if (bench.sets_until_fault == 1 && strobing) {
		bench.sets_until_fault = 0;
		bench.faulted_at = bench.sim->now;
		if (bench.fault == BUS_ERROR)
			return -1;
		if (bench.fault == LOST_STROBE)
			return 0;
		if (bench.fault == FLIPPED_BIT)
			levels ^= 1U << random_data_or_rs_signal(bus);
		else if (bench.fault == POWER_LOSS)
			module_power_on(&bench.sim->module, bench.sim->now);
		else
			module_stray_strobe(&bench.sim->module);
	}
	if (bench.sets_until_fault > 1)
		bench.sets_until_fault--;
	bench.real_ops.set(bus, levels);
	if (bench.watch_glyphs)
		check_no_wrong_glyph();
	return 0;
}

static struct bus *open_bus(void *context, uint32_t idle, struct failure *failure)
{
	bench.sim = sim_bus_open(&(struct sim_setup){ &bench.config->spec, &bench.config->wiring },
				 idle);
	bench.ops = bench.real_ops = *bench.sim->bus.ops;
	bench.ops.set = faulty_set;
	bench.sim->bus.ops = &bench.ops;
	return &bench.sim->bus;
}

static void tear_down(void)
{
	panel_free(bench.panel);
	bench.panel = NULL;
}

static void set_up_panel(const char *display, int seed, bool has_buttons)
{
	struct failure failure;

	begin("", display);
	bench = (struct bench){ .config = &world->config->displays[0], .seed = (uint64_t)seed };
	bench.panel = panel_new(&(struct panel_setup){ "test", &bench.config->spec, open_bus,
						       .has_buttons = has_buttons });
	ck_assert_int_eq(panel_open(bench.panel, &failure), 0);
	panel_set_heal_period(bench.panel, PERIOD);
}

static void set_up(const char *display, int seed)
{
	set_up_panel(display, seed, false);
}

/* Runs the panel's scheduled work until the model's simulated clock reaches end. */
static void run_until(nanos end)
{
	for (nanos due = panel_work(bench.panel, bench.sim->now); due < end && bench.sim->now < end;
	     due = panel_work(bench.panel, bench.sim->now))
		bench.sim->now = later(bench.sim->now, due);
	bench.sim->now = later(bench.sim->now, end);
}

static void paint(void)
{
	panel_show(bench.panel, &bench.picture);
	panel_work(bench.panel, bench.sim->now);
}

/*
 * Paints a random picture. On a character panel it has letters and eight glyphs out of twenty. On a
 * graphic panel it sometimes has more distinct cells than the text plane can hold.
 */
static void paint_at_random(void)
{
	bool graphic = bench.config->spec.family->graphic;
	int first = random_below(&bench.seed, 12);
	int variety = 8;

	if (graphic)
		variety = random_below(&bench.seed, 4) ? 90 : 5000;
	bench.previous = bench.picture;
	for (int cell = 0; cell < cell_count(); cell++) {
		dots picture =
			(dots)(1 + first + random_below(&bench.seed, variety)) * 0x9e3779b97f4a7c15;

		if (graphic || !random_below(&bench.seed, 3))
			bench.picture.tiles[cell] =
				(struct tile){ picture & dots_full(bench.config->spec.cell_width),
					       TILE_DRAWN };
		else
			bench.picture.tiles[cell] =
				(struct tile){ 0, 'A' + random_below(&bench.seed, 3) };
	}
	paint();
}

static bool glass_matches_picture(void)
{
	for (int cell = 0; cell < cell_count(); cell++)
		if (!tiles_equal(module_tile(&bench.sim->module, cell), bench.picture.tiles[cell]))
			return false;
	return true;
}

static const char *const panels[] = {
	"Size=20x4",
	"Size=40x4\n" EIGHT_BIT,
	"Size=20x4\nBusyFlag=yes",
	GRAPHIC,
	GRAPHIC "FontWidth=8\npin_RD=1\npin_RESET=2",
	/* The fault injection test uses only the first FAULTED_PANELS, which end here. */
	"Size=8x2",
	"Size=16x1",
	"Size=16x1\nLinearRow=yes",
	"Size=16x2\n" EIGHT_BIT,
	"Size=16x4",
	"Size=20x2",
	"Size=40x2",
	"Module=LCM4004A",
	"Size=40x4\nBusyFlag=yes\n" EIGHT_BIT,
	"Size=20x4\nvspan=2,2",
	"Size=20x4\nExtendedMode=yes",
	"Controller=t6963\nSize=128x64\npin_RD=1",
	GRAPHIC "pin_FS=1\npin_RESET=2",
	GRAPHIC "pin_FS=1\nFontWidth=8",
};

#define FAULTED_PANELS 5

START_TEST(every_panel_shows_its_pictures_within_the_timing)
{
	set_up(panels[_i], _i);
	for (int round = 0; round < 12; round++) {
		bench.picture.backlight = round % 2;
		paint_at_random();
		ck_assert(glass_matches_picture());
		ck_assert_int_eq(!!(bench.sim->module.pins.levels & PIN(BL)), round % 2);
	}
	const struct sim_module *module = &bench.sim->module;
	uint64_t changes = module->pins.changes;

	run_until(bench.sim->now + 2 * PERIOD);
	ck_assert_uint_ge(panel_status(bench.panel)->heals, 1);
	ck_assert_msg(module->pins.changes == changes, "healing showed");
	ck_assert(module->hd44780[0].clears <= 1 && !module->hd44780[0].switch_offs &&
		  !module->t6963.switch_offs);
	ck_assert_uint_eq(module_violations(module), 0);
	ck_assert(!module->hd44780[0].cursor && !module->hd44780[1].cursor);
	/* In two-line mode, a panel that has only one would be driven for half the time. */
	ck_assert(!strstr(panels[_i], "LinearRow") || !module->hd44780[0].two_lines);
	ck_assert_int_eq(module->pins.reads > 0,
			 strstr(panels[_i], "Busy") || strstr(panels[_i], "RD"));
	tear_down();
}
END_TEST

static const struct {
	const char *display;
	int cell, chip, address;
} places[] = {
	{ "Size=20x4", 40, 0, 0x14 },
	{ "Size=16x4", 48, 0, 0x50 },
	{ "Size=16x1", 8, 0, 0x40 },
	{ "Size=40x4", 121, 1, 0x41 },
	{ "Size=20x2\nvspan=1,1", 21, 1, 0x01 },
	{ "Size=20x4\nvspan=1,3", 60, 1, 0x14 },
	{ "Size=20x4\nvspan=4", 60, 0, 0x54 },
	{ "Size=20x4\nModel=ks0073", 60, 0, 0x60 },
};

START_TEST(rows_are_where_the_datasheets_put_them)
{
	set_up(places[_i].display, 0);
	for (int cell = 0; cell < cell_count(); cell++)
		bench.picture.tiles[cell].rom = cell == places[_i].cell ? 'X' : ' ';
	paint();
	ck_assert_int_eq(bench.sim->module.hd44780[places[_i].chip].ddram[places[_i].address], 'X');
	tear_down();
}
END_TEST

START_TEST(initialisation_works_after_any_half_sent_byte)
{
	set_up(_i % 2 ? EIGHT_BIT : "", _i);
	struct hd44780_model *chip = &bench.sim->module.hd44780[0];

	chip->is_8_bit = false;
	chip->mid_byte = chip->decrement = chip->shift_on_write = true;
	chip->high_nibble = (unsigned)_i / 2 << 4;
	chip->shift = 3;
	paint_at_random();
	ck_assert(glass_matches_picture());
	ck_assert_uint_eq(module_violations(&bench.sim->module), 0);
	tear_down();
}
END_TEST

START_TEST(only_changes_are_sent)
{
	set_up(_i ? GRAPHIC : "", 1);
	paint_at_random();
	long sets = bench.sets;

	paint();
	ck_assert_int_eq(bench.sets, sets);
	uint64_t writes = bench.sim->module.pins.writes;

	bench.picture.tiles[0] = bench.picture.tiles[19] =
		_i ? (struct tile){ 1, TILE_DRAWN } : (struct tile){ 0, 'z' };
	paint();
	ck_assert(glass_matches_picture());
	/*
	 * The HD44780 gets two addresses and two characters. The T6963C gets a glyph's eight bytes
	 * and two codes, in three runs that each cost five more writes.
	 */
	ck_assert_uint_eq(bench.sim->module.pins.writes - writes, _i ? 8 + 2 + 3 * 5 : 4);
	tear_down();
}
END_TEST

START_TEST(no_cell_ever_shows_a_wrong_glyph)
{
	set_up("Size=16x2", 7);
	paint_at_random();
	bench.watch_glyphs = true;
	for (int round = 0; round < 200; round++)
		paint_at_random();
	ck_assert(glass_matches_picture());
	tear_down();
}
END_TEST

START_TEST(a_thousand_faults_are_each_healed_within_one_period)
{
	set_up(panels[_i], 100 + _i);
	paint_at_random();
	for (int round = 0; round < 1000 / FAULTED_PANELS; round++) {
		bench.fault = round % FAULTS;
		bench.sets_until_fault =
			1 + random_below(&bench.seed, random_below(&bench.seed, 2) ? 100 : 3000);
		/* The fault hits a picture or a healing pass, whichever is being sent then. */
		while (bench.sets_until_fault) {
			if (random_below(&bench.seed, 2))
				paint_at_random();
			else
				run_until(bench.sim->now + random_below(&bench.seed, 10000) * MS);
		}
		run_until(bench.faulted_at + PERIOD);
		ck_assert_msg(glass_matches_picture(), "fault %d of kind %d lasted", round,
			      bench.fault);
	}
	tear_down();
}
END_TEST

START_TEST(an_unplugged_panel_is_retried_and_gets_the_latest_picture)
{
	set_up(_i ? GRAPHIC : "", 3);
	paint_at_random();
	bench.unplugged = true;
	paint_at_random();
	run_until(bench.sim->now + 30 * SECOND);
	paint_at_random();
	ck_assert(!panel_status(bench.panel)->online);
	module_power_on(&bench.sim->module, bench.sim->now);
	bench.unplugged = false;
	run_until(bench.sim->now + 2 * SECOND);
	ck_assert(panel_status(bench.panel)->online && glass_matches_picture());
	ck_assert_uint_eq(bench.sim->module.hd44780[0].clears, 0);
	tear_down();
}
END_TEST

static int read_held_buttons(struct bus *bus)
{
	return 5;
}

/* An offline panel is not polled, so a button that stayed down would go on repeating. */
START_TEST(a_failed_write_releases_the_buttons)
{
	set_up_panel("", 3, true);
	bench.ops.read_buttons = read_held_buttons;
	paint_at_random();
	run_until(bench.sim->now + SECOND);
	ck_assert_uint_eq(panel_status(bench.panel)->buttons, 5);
	bench.unplugged = true;
	paint_at_random();
	run_until(bench.sim->now + SECOND);
	ck_assert_uint_eq(panel_status(bench.panel)->buttons, 0);
	tear_down();
}
END_TEST

START_TEST(a_controller_that_stays_busy_goes_offline)
{
	set_up(_i ? GRAPHIC "pin_RD=1" : "BusyFlag=yes", 3);
	paint_at_random();
	bench.sim->module.t6963.busy_until = bench.sim->module.hd44780[0].busy_until = NEVER;
	nanos began = bench.sim->now;

	paint_at_random();
	ck_assert(!panel_status(bench.panel)->online);
	ck_assert_int_lt(bench.sim->now - began, 50 * MS);
	tear_down();
}
END_TEST

START_TEST(the_models_detect_writes_while_busy)
{
	set_up(_i ? GRAPHIC : "", 3);
	paint_at_random();
	bench.sim->module.hd44780[0].khz = 120;
	bench.sim->bus.delay_mult = _i ? 0 : 1;
	paint_at_random();
	ck_assert_uint_gt(bench.sim->module.pins.violations[VIOLATION_BUSY], 0);
	ck_assert(!glass_matches_picture());
	tear_down();
}
END_TEST

START_TEST(the_models_ignore_writes_during_power_up)
{
	set_up(_i ? GRAPHIC : "", 3);
	paint_at_random();
	module_power_on(&bench.sim->module, bench.sim->now);
	uint64_t writes = bench.sim->module.pins.writes;

	bench.picture.tiles[0] = _i ? (struct tile){ 1, TILE_DRAWN } : (struct tile){ 0, 'z' };
	paint();
	ck_assert_uint_gt(bench.sim->module.pins.violations[VIOLATION_POWER_UP], 0);
	ck_assert_uint_eq(bench.sim->module.pins.writes, writes);
	tear_down();
}
END_TEST

START_TEST(data_not_on_show_during_a_power_loss_is_written_again)
{
	set_up(_i ? GRAPHIC : "", 3);
	struct picture rich = { 0 }, plain = { 0 };

	/*
	 * The rich picture has eight glyphs. On a graphic panel it has so many distinct cells that
	 * it goes on the graphic plane.
	 */
	for (int cell = 0; cell < cell_count(); cell++) {
		int number = 1 + (_i ? cell : cell % 8);

		rich.tiles[cell] =
			(struct tile){ (dots)(number / 32 << 8 | number % 32), TILE_DRAWN };
		plain.tiles[cell] = (struct tile){ 0, _i ? TILE_DRAWN : 'x' };
	}
	bench.picture = rich;
	paint();
	bench.picture = plain;
	paint();
	module_power_on(&bench.sim->module, bench.sim->now);
	run_until(bench.sim->now + PERIOD);
	bench.picture = rich;
	paint();
	ck_assert(glass_matches_picture());
	tear_down();
}
END_TEST

START_TEST(a_hung_t6963_is_reset)
{
	set_up(GRAPHIC "pin_RD=1\npin_RESET=2", 3);
	bench.sim->module.t6963.busy_until = NEVER;
	paint_at_random();
	ck_assert(panel_status(bench.panel)->online && glass_matches_picture());
	tear_down();
}
END_TEST

static int read_floating_lines(struct bus *bus)
{
	return 0xff;
}

START_TEST(a_t6963_that_is_not_there_is_offline)
{
	set_up(GRAPHIC "pin_RD=1", 3);
	bench.ops.read_data = read_floating_lines;
	paint_at_random();
	ck_assert(!panel_status(bench.panel)->online);
	tear_down();
}
END_TEST

void add_panel_tests(TCase *tests)
{
	tcase_add_loop_test(tests, data_not_on_show_during_a_power_loss_is_written_again, 0, 2);
	tcase_add_test(tests, a_hung_t6963_is_reset);
	tcase_add_test(tests, a_t6963_that_is_not_there_is_offline);
	tcase_add_loop_test(tests, the_models_ignore_writes_during_power_up, 0, 2);
	tcase_add_loop_test(tests, every_panel_shows_its_pictures_within_the_timing, 0,
			    COUNT(panels));
	tcase_add_loop_test(tests, rows_are_where_the_datasheets_put_them, 0, COUNT(places));
	tcase_add_loop_test(tests, initialisation_works_after_any_half_sent_byte, 0, 32);
	tcase_add_loop_test(tests, only_changes_are_sent, 0, 2);
	tcase_add_test(tests, no_cell_ever_shows_a_wrong_glyph);
	tcase_add_loop_test(tests, a_thousand_faults_are_each_healed_within_one_period, 0,
			    FAULTED_PANELS);
	tcase_add_loop_test(tests, an_unplugged_panel_is_retried_and_gets_the_latest_picture, 0, 2);
	tcase_add_test(tests, a_failed_write_releases_the_buttons);
	tcase_add_loop_test(tests, a_controller_that_stays_busy_goes_offline, 0, 2);
	tcase_add_loop_test(tests, the_models_detect_writes_while_busy, 0, 2);
}
