#include "sim/hd44780_model.h"

#include <string.h>

#define LINE_LENGTH 40
#define SECOND_LINE 0x40
#define POWER_UP_TIME (40 * MILLISECOND)

/*
 * The chip's own reset works only if the supply rises within 10 ms, so the model does not count on
 * it. The datasheet then asks for these waits after the first two instructions.
 */
static const nanos first_instruction_times[] = { 4100 * MICROSECOND, 100 * MICROSECOND };

void hd44780_model_power_on(struct hd44780_model *chip, int khz, bool ks0073, nanos now)
{
	*chip = (struct hd44780_model){ .khz = khz,
					.ks0073 = ks0073,
					.wide = true,
					.started_at = now + POWER_UP_TIME,
					.rose_at = LONG_AGO,
					.fell_at = LONG_AGO,
					.busy_until = LONG_AGO,
					.min_cell_gap = NEVER };
	for (int i = 0; i < COUNT(chip->ddram); i++)
		chip->cell_changed_at[i] = LONG_AGO;
	memset(chip->ddram, ' ', sizeof(chip->ddram));
	for (int i = 0; i < COUNT(chip->cgram); i++)
		chip->cgram[i] = (uint8_t)(i * 11 + 5); /* whatever the RAM wakes up with */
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
	chip->counter = chip->shift = 0;
	chip->in_cgram = false;
	chip->decrement &= !clear;
	chip->clears += clear;
	for (int i = 0; clear && i < COUNT(chip->ddram); i++)
		timing_store(pins, &chip->ddram[i], ' ');
}

/* An instruction is told by its highest bit. Returns its time in µs at 270 kHz. */
static int execute(struct hd44780_model *chip, struct pin_history *pins, unsigned byte)
{
	switch (byte ? 31 - __builtin_clz(byte) : -1) {
	case 7:
	case 6:
		chip->in_cgram = byte < 0x80;
		chip->counter = (int)(byte & (chip->in_cgram ? 0x3f : 0x7f));
		break;
	case 5:
		chip->wide = byte & 0x10;
		chip->two_lines = byte & 0x08;
		chip->extension = chip->ks0073 && byte & 0x04;
		break;
	case 4:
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
		chip->switch_offs += !chip->on;
		break;
	case 2:
		chip->decrement = !(byte & 0x02);
		chip->shift_on_write = byte & 0x01;
		break;
	case 1:
	case 0:
		go_home(chip, pins, byte == 1);
		return 1530;
	default:
		break;
	}
	return 39;
}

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
		timing_store(pins, &(chip->in_cgram ? chip->cgram : chip->ddram)[chip->counter],
			     byte);
	if (!reading && chip->shift_on_write && !chip->in_cgram)
		chip->shift = (chip->shift + LINE_LENGTH + step) % LINE_LENGTH;
	move_counter(chip, step);
	return 43;
}

void hd44780_model_latch(struct hd44780_model *chip, struct pin_history *pins, uint32_t levels)
{
	bool reading = levels & PIN(RW);
	unsigned byte = levels & DATA_PINS;

	if (!chip->wide) {
		chip->half_done = !chip->half_done;
		if (chip->half_done) {
			chip->high_nibble = byte & 0xf0;
			return;
		}
		byte = chip->high_nibble | byte >> 4;
	}
	if (reading && !(levels & PIN(RS)))
		return;
	int micros = levels & PIN(RS) ? transfer_data(chip, pins, byte, reading)
				      : execute(chip, pins, byte);

	pins->writes += !reading;
	chip->busy_until = pins->now + micros * MICROSECOND * 270 / chip->khz;
	/* After data, the address counter takes another 4 µs to move. */
	chip->flag_lead = levels & PIN(RS) ? 4 * MICROSECOND * 270 / chip->khz : 0;
	if (!reading && chip->instructions < COUNT(first_instruction_times))
		chip->busy_until = later(chip->busy_until,
					 pins->now + first_instruction_times[chip->instructions++]);
}

static void rise(struct hd44780_model *chip, struct pin_history *pins)
{
	unsigned byte = (pins->now < chip->busy_until - chip->flag_lead ? 0x80 : 0) |
			(unsigned)chip->counter;

	timing_require(pins, BREACH_SETUP, pins->select_at, 60);
	timing_require(pins, BREACH_CYCLE, chip->rose_at, 1200); /* of the ST7066U clones */
	chip->rose_at = pins->now;
	pins->reads += !!(pins->levels & PIN(RW));
	if (pins->levels & PIN(RS))
		byte = (chip->in_cgram ? chip->cgram : chip->ddram)[chip->counter];
	chip->out = !chip->wide && chip->half_done ? (byte & 0x0f) << 4 : byte;
}

static void fall(struct hd44780_model *chip, struct pin_history *pins)
{
	bool writing = !(pins->before & PIN(RW));

	/* An expander wakes with E high, which is nobody's fault. */
	if (chip->rose_at != LONG_AGO) {
		timing_require(pins, BREACH_PULSE, chip->rose_at, 450);
		pins->breaches[BREACH_HOLD] += pins->select_at > chip->rose_at;
		if (writing)
			timing_require(pins, BREACH_SETUP, pins->data_at, 195);
		chip->fell_at = pins->now;
	}
	if (pins->now < chip->started_at)
		pins->breaches[BREACH_POWER_UP] += writing;
	else if (writing && chip->rose_at < chip->busy_until)
		pins->breaches[BREACH_BUSY]++;
	else
		hd44780_model_latch(chip, pins, pins->before);
}

void hd44780_model_drive(struct hd44780_model *chip, struct pin_history *pins, uint32_t enable)
{
	uint32_t changed = pins->before ^ pins->levels;

	if (changed & (PIN(RS) | PIN(RW) | (pins->before & PIN(RW) ? 0 : DATA_PINS)))
		timing_require(pins, BREACH_HOLD, chip->fell_at, 20);
	if (changed & enable)
		(pins->levels & enable ? rise : fall)(chip, pins);
}

int hd44780_model_code_at(const struct hd44780_model *chip, int address)
{
	int line = address & SECOND_LINE;

	if (!chip->on || (!chip->two_lines && line) || (chip->ks0073 && !chip->four_lines))
		return ' ';
	if (chip->ks0073)
		return chip->ddram[(address + chip->shift) & 0x7f];
	return chip->ddram[line + (address - line + chip->shift) % LINE_LENGTH];
}
