#include "sim/hd44780_model.h"

#include "panel/hd44780/hd44780.h"
#include "render/font.h"
#include "sim/chip_model.h"

#include <string.h>

#define LINE_LENGTH 40
#define SECOND_LINE 0x40
#define POWER_UP_TIME (40 * MILLISECOND)

/*
 * The chip's own reset works only if the supply rises within 10 ms, so the model does not count on
 * it. The datasheet then asks for these waits after the first two instructions.
 */
static const nanos first_instruction_times[] = { 4100 * MICROSECOND, 100 * MICROSECOND };

static void chip_power_on(struct hd44780_model *chip, int khz,
			  const struct hd44780_settings *settings, nanos now)
{
	*chip = (struct hd44780_model){ .khz = khz,
					.ks0073 = settings->extended,
					.ws0010 = settings->is_ws0010,
					.pt6314 = settings->is_pt6314,
					.supply_off = settings->is_ws0010,
					.is_8_bit = true,
					.started_at = now + POWER_UP_TIME,
					.rose_at = LONG_AGO,
					.fell_at = LONG_AGO,
					.busy_until = LONG_AGO,
					.min_cell_gap = NEVER };
	for (int i = 0; i < COUNT(chip->ddram); i++)
		chip->cell_changed_at[i] = LONG_AGO;
	memset(chip->ddram, ' ', sizeof(chip->ddram));
	for (int i = 0; i < COUNT(chip->cgram); i++)
		chip->cgram[i] = (uint8_t)(i * 11 + 5); /* arbitrary contents at power-up */
}

static void move_counter(struct hd44780_model *chip, int step)
{
	int counter = chip->counter;

	if (chip->in_cgram || chip->four_lines) {
		chip->counter = (counter + step) & (chip->in_cgram ? 0x3f : 0x7f);
		return;
	}
	/* The 80 cells form one ring; with two lines, its second half starts at 0x40. */
	int gap = chip->two_lines ? SECOND_LINE - LINE_LENGTH : 0;
	int cell = (counter - (counter >= SECOND_LINE ? gap : 0) + step + 2 * LINE_LENGTH) %
		   (2 * LINE_LENGTH);

	chip->counter = cell + (cell >= LINE_LENGTH ? gap : 0);
}

static void go_home(struct hd44780_model *chip, struct pin_history *pins, bool clear)
{
	chip->homes++;
	chip->counter = chip->shift = 0;
	chip->in_cgram = false;
	if (!clear)
		return;
	chip->decrement = false;
	chip->clears++;
	for (int i = 0; i < COUNT(chip->ddram); i++)
		timing_store(pins, &chip->ddram[i], ' ');
}

/*
 * Converts a time in µs that does not depend on the oscillator into the unit that execute()
 * returns.
 */
static int at_270_khz(const struct hd44780_model *chip, int micros)
{
	return micros * chip->khz / 270;
}

static int set_ws0010_mode(struct hd44780_model *chip, struct pin_history *pins, unsigned byte)
{
	if (chip->graphic_mode != !!(byte & 0x08) || chip->supply_off != !(byte & 0x04))
		timing_note_change(pins);
	chip->graphic_mode = byte & 0x08;
	chip->supply_off = !(byte & 0x04);
	return at_270_khz(chip, 500);
}

/*
 * Executes an instruction, which its highest set bit identifies. Returns its time in µs at 270 kHz.
 */
static int execute(struct hd44780_model *chip, struct pin_history *pins, unsigned byte)
{
	switch (byte ? 31 - __builtin_clz(byte) : -1) {
	case 7:
	case 6:
		chip->in_cgram = byte < 0x80;
		chip->counter = (int)(byte & (chip->in_cgram ? 0x3f : 0x7f));
		break;
	case 5:
		/* Only five zero nibbles are known to bring a WS0010 back from 4-bit mode. */
		chip->is_8_bit = byte & 0x10 && (chip->is_8_bit || !chip->ws0010);
		if (chip->pt6314 && chip->low_bits != (byte & 0x03))
			timing_note_change(pins);
		chip->low_bits = byte & 0x03;
		chip->two_lines = byte & 0x08;
		chip->extension = chip->ks0073 && byte & 0x04;
		break;
	case 4:
		if (chip->ws0010 && (byte & 0x03) == 0x03)
			return set_ws0010_mode(chip, pins, byte);
		if (byte & 0x08)
			chip->shift =
				(chip->shift + (byte & 0x04 ? LINE_LENGTH - 1 : 1)) % LINE_LENGTH;
		else
			move_counter(chip, byte & 0x04 ? 1 : -1);
		break;
	case 3:
		if (chip->extension) {
			chip->four_lines = byte & 0x01;
			break;
		}
		if (chip->on != !!(byte & 0x04))
			timing_note_change(pins);
		chip->on = byte & 0x04;
		chip->cursor = byte & 0x03;
		if (!chip->on)
			chip->switch_offs++;
		break;
	case 2:
		chip->decrement = !(byte & 0x02);
		chip->shift_on_write = byte & 0x01;
		break;
	case 1:
	case 0:
		go_home(chip, pins, byte == 1);
		return chip->ws0010 ? at_270_khz(chip, 6200) : 1530;
	default:
		break;
	}
	return 39;
}

/* The byte of RAM that the address counter points to. */
static uint8_t *at_counter(struct hd44780_model *chip)
{
	return chip->in_cgram ? &chip->cgram[chip->counter] : &chip->ddram[chip->counter];
}

/* Reads or writes one byte of RAM. Returns the time that takes in µs at 270 kHz. */
static int transfer_data(struct hd44780_model *chip, struct pin_history *pins, unsigned byte,
			 bool reading)
{
	int step = chip->decrement ? -1 : 1;

	if (!reading && !chip->in_cgram && chip->ddram[chip->counter] != byte) {
		chip->min_cell_gap = earlier(chip->min_cell_gap,
					     pins->now - chip->cell_changed_at[chip->counter]);
		chip->cell_changed_at[chip->counter] = pins->now;
	}
	if (!reading)
		timing_store(pins, at_counter(chip), byte);
	if (!reading && chip->shift_on_write && !chip->in_cgram)
		chip->shift = (chip->shift + LINE_LENGTH + step) % LINE_LENGTH;
	move_counter(chip, step);
	return 43;
}

/*
 * Latches these levels, as a falling edge of E does. It checks no timing, so that it can also
 * simulate noise.
 */
static void latch(struct hd44780_model *chip, struct pin_history *pins, uint32_t levels)
{
	bool reading = levels & PIN(RW);
	unsigned byte = levels & DATA_PINS;

	chip->zero_nibbles = levels & (PIN(RS) | PIN(RW) | 0xf0) ? 0 : chip->zero_nibbles + 1;
	if (chip->ws0010 && chip->zero_nibbles >= 5) {
		chip->is_8_bit = true;
		chip->mid_byte = false;
	}
	if (!chip->is_8_bit) {
		chip->mid_byte = !chip->mid_byte;
		if (chip->mid_byte) {
			chip->high_nibble = byte & 0xf0;
			return;
		}
		byte = chip->high_nibble | byte >> 4;
	}
	if (reading && !(levels & PIN(RS)))
		return;
	int micros;

	if (levels & PIN(RS))
		micros = transfer_data(chip, pins, byte, reading);
	else
		micros = execute(chip, pins, byte);
	if (!reading)
		pins->writes++;
	chip->busy_until = pins->now + micros * MICROSECOND * 270 / chip->khz;
	/* After data, the address counter takes another 4 µs to move. */
	chip->flag_lead = levels & PIN(RS) ? 4 * MICROSECOND * 270 / chip->khz : 0;
	if (!reading && !chip->ws0010 && chip->instructions < COUNT(first_instruction_times))
		chip->busy_until = later(chip->busy_until,
					 pins->now + first_instruction_times[chip->instructions++]);
}

static void on_enable_rise(struct hd44780_model *chip, struct pin_history *pins)
{
	bool busy = pins->now < chip->busy_until - chip->flag_lead;
	unsigned byte = (busy ? 0x80 : 0) | (unsigned)chip->counter;

	timing_require(pins, VIOLATION_SETUP, pins->select_at, 60);
	timing_require(pins, VIOLATION_CYCLE, chip->rose_at, 1200); /* of the ST7066U clones */
	chip->rose_at = pins->now;
	if (pins->levels & PIN(RW))
		pins->reads++;
	if (pins->levels & PIN(RS))
		byte = *at_counter(chip);
	chip->out = !chip->is_8_bit && chip->mid_byte ? (byte & 0x0f) << 4 : byte;
}

static void on_enable_fall(struct hd44780_model *chip, struct pin_history *pins)
{
	bool writing = !(pins->before & PIN(RW));

	/* An expander powers up with E high, so a fall without a rise is not a timing violation. */
	if (chip->rose_at != LONG_AGO) {
		timing_require(pins, VIOLATION_PULSE, chip->rose_at, 450);
		if (pins->select_at > chip->rose_at)
			pins->violations[VIOLATION_HOLD]++;
		if (writing)
			timing_require(pins, VIOLATION_SETUP, pins->data_at, 195);
		chip->fell_at = pins->now;
	}
	if (pins->now < chip->started_at) {
		if (writing)
			pins->violations[VIOLATION_POWER_UP]++;
	} else if (writing && chip->rose_at < chip->busy_until) {
		pins->violations[VIOLATION_BUSY]++;
	} else {
		latch(chip, pins, pins->before);
	}
}

/* Handles one change of the pins. `enable` is the pin that this chip listens to. */
static void chip_drive(struct hd44780_model *chip, struct pin_history *pins, uint32_t enable)
{
	uint32_t changed = pins->before ^ pins->levels;
	uint32_t written_pins = pins->before & PIN(RW) ? 0 : DATA_PINS;

	if (changed & (PIN(RS) | PIN(RW) | written_pins))
		timing_require(pins, VIOLATION_HOLD, chip->fell_at, 20);
	if (!(changed & enable))
		return;
	if (pins->levels & enable)
		on_enable_rise(chip, pins);
	else
		on_enable_fall(chip, pins);
}

/* The code that shows at a DDRAM address, given the display's modes. */
static int code_at(const struct hd44780_model *chip, int address)
{
	int line = address & SECOND_LINE;

	if (chip->graphic_mode || chip->supply_off)
		return ' ';
	if (!chip->on || (!chip->two_lines && line) || (chip->ks0073 && !chip->four_lines))
		return ' ';
	if (chip->ks0073)
		return chip->ddram[(address + chip->shift) & 0x7f];
	return chip->ddram[line + (address - line + chip->shift) % LINE_LENGTH];
}

/* What a cell shows. This models which controller and DDRAM address each cell is wired to. */
static struct tile character_tile(const struct sim_module *module, int x, int y)
{
	const struct panel_spec *spec = &module->spec;
	const struct hd44780_settings *settings = hd44780_settings(spec);
	bool on_second_chip = y >= settings->top_rows;
	const struct hd44780_model *chip = &module->hd44780[on_second_chip ? 1 : 0];
	int row = on_second_chip ? y - settings->top_rows : y;
	const int row_starts[] = { 0x00, 0x40, spec->columns, 0x40 + spec->columns };
	int address = settings->extended ? row * settings->line_address + x : row_starts[row] + x;
	dots picture = 0;

	if (spec->columns == 16 && spec->rows == 1 && !settings->linear_row &&
	    !settings->extended && x >= 8)
		address = 0x40 + x - 8;
	int code = code_at(chip, address);

	if (code >= 0x10)
		return (struct tile){
			font_draw_nearest(rom_character(module->rom, code), GLYPH_WIDTH), code
		};
	for (int line = 0; line < CELL_HEIGHT; line++)
		picture |= dots_in_row(chip->cgram[code % 8 * CELL_HEIGHT + line] & 0x1fU, line);
	return (struct tile){ picture, TILE_DRAWN };
}

static void power_on_both(struct sim_module *module, nanos now)
{
	for (int i = 0; i < COUNT(module->hd44780); i++)
		chip_power_on(&module->hd44780[i], module->khz, hd44780_settings(&module->spec),
			      now);
}

static void drive_both(struct sim_module *module)
{
	chip_drive(&module->hd44780[0], &module->pins, PIN(EN));
	chip_drive(&module->hd44780[1], &module->pins, PIN(EN2));
}

static int output(const struct sim_module *module, nanos now)
{
	uint32_t levels = module->pins.levels;

	if (!(levels & PIN(RW)) || !(levels & (PIN(EN) | PIN(EN2))))
		return -1;
	return (int)module->hd44780[levels & PIN(EN) ? 0 : 1].out;
}

static void stray_strobe(struct sim_module *module)
{
	latch(&module->hd44780[0], &module->pins, module->pins.levels);
}

const struct chip_model hd44780_chip_model = {
	.family = HD44780_NAME,
	.power_on = power_on_both,
	.drive = drive_both,
	.output = output,
	.stray_strobe = stray_strobe,
	.tile = character_tile,
};
