#include "sim/t6963_model.h"

#include "sim/chip_model.h"

#define ADDRESS_MASK 0x1fff
#define AUTO_WRITE 0xb0
#define AUTO_READ 0xb1
#define AUTO_END 0xb2
#define BYTE_TIME 5400
#define RESET_PULSE MILLISECOND
#define START_TIME (6 * MILLISECOND)

/* The module resets itself at power-up. */
static void chip_power_on(struct t6963_model *chip, nanos now)
{
	*chip = (struct t6963_model){ .reset_at = LONG_AGO,
				      .started_at = now + START_TIME,
				      .written_at = LONG_AGO,
				      .strobed_at = LONG_AGO,
				      .busy_until = LONG_AGO };
	for (int i = 0; i < COUNT(chip->ram); i++)
		chip->ram[i] = (uint8_t)(i * 29 + i / 64); /* arbitrary contents at power-up */
}

static uint8_t *at_pointer(struct t6963_model *chip)
{
	return &chip->ram[chip->pointer & ADDRESS_MASK];
}

static void set_register(struct t6963_model *chip, unsigned command)
{
	unsigned *const registers[] = { &chip->text_home, &chip->text_area, &chip->graphic_home,
					&chip->graphic_area };

	if (command == 0x22)
		chip->glyph_home = (chip->operand & 0x1f) << 11;
	else if (command == 0x24)
		chip->pointer = chip->operand;
	else if (command >= 0x40 && command <= 0x43)
		*registers[command & 3] = command & 1 ? chip->operand & 0xff : chip->operand;
}

static void execute(struct t6963_model *chip, struct pin_history *pins, unsigned command)
{
	unsigned low = command & 0x0f, bit = 1U << (command & 7);

	switch (command >> 4) {
	case 0x8:
		chip->mode = low;
		break;
	case 0x9:
		if (chip->display != low)
			timing_note_change(pins);
		chip->display = low;
		if (!(low & 0x0c))
			chip->switch_offs++;
		break;
	case 0xb:
		chip->auto_mode = command <= AUTO_READ ? command : 0;
		break;
	case 0xc:
		if (!(low & 1))
			timing_store(pins, at_pointer(chip), chip->operand >> 8);
		if (low < 2)
			chip->pointer++;
		else if (low < 4)
			chip->pointer--;
		break;
	case 0xf:
		timing_store(pins, at_pointer(chip),
			     low & 8 ? *at_pointer(chip) | bit : *at_pointer(chip) & ~bit);
		break;
	default:
		set_register(chip, command);
	}
}

/*
 * Latches these levels, as the end of a write strobe does. It checks no timing, so that it can also
 * simulate noise.
 */
static void latch(struct t6963_model *chip, struct pin_history *pins, uint32_t levels)
{
	unsigned byte = levels & DATA_PINS;
	bool command = levels & PIN(RS);
	bool slow = command && byte < 0x80 && ++chip->register_commands % 4 == 0;

	if (command && (!chip->auto_mode || byte == AUTO_END)) {
		execute(chip, pins, byte);
	} else if (!command && chip->auto_mode == AUTO_WRITE) {
		timing_store(pins, at_pointer(chip), byte);
		chip->pointer++;
	} else if (!command) {
		chip->operand = chip->operand >> 8 | byte << 8;
	}
	pins->writes++;
	chip->busy_until = pins->now + (slow ? 100 * MICROSECOND : BYTE_TIME);
}

static void end_reset(struct t6963_model *chip, struct pin_history *pins)
{
	chip->started_at = pins->now + START_TIME;
	if (pins->now - chip->reset_at < RESET_PULSE) {
		pins->violations[VIOLATION_RESET]++;
		return;
	}
	chip->auto_mode = chip->display = 0;
	chip->busy_until = LONG_AGO;
}

static void chip_drive(struct t6963_model *chip, struct pin_history *pins)
{
	uint32_t fell = pins->before & ~pins->levels, rose = ~pins->before & pins->levels;

	if (fell & PIN(RESET))
		chip->reset_at = pins->now;
	if (rose & PIN(RESET))
		end_reset(chip, pins);
	if ((fell | rose) & (PIN(RS) | DATA_PINS))
		timing_require(pins, VIOLATION_HOLD, chip->written_at,
			       (fell | rose) & DATA_PINS ? 40 : 10);
	if (!(pins->levels & PIN(RESET)) || pins->levels & PIN(CE))
		return;
	if (fell & (PIN(WR) | PIN(RD))) {
		timing_require(pins, VIOLATION_SETUP, pins->select_at, 100);
		chip->strobed_at = pins->now;
		if (fell & PIN(RD))
			pins->reads++;
	}
	if (rose & (PIN(WR) | PIN(RD))) {
		timing_require(pins, VIOLATION_PULSE, chip->strobed_at, rose & PIN(RD) ? 150 : 80);
		if (pins->select_at > chip->strobed_at)
			pins->violations[VIOLATION_HOLD]++;
	}
	if (!(rose & PIN(WR)))
		return;
	timing_require(pins, VIOLATION_SETUP, pins->data_at, 80);
	chip->written_at = pins->now;
	if (pins->now < chip->started_at)
		pins->violations[VIOLATION_POWER_UP]++;
	else if (chip->strobed_at < chip->busy_until)
		pins->violations[VIOLATION_BUSY]++;
	else
		latch(chip, pins, pins->before);
}

/* What the chip drives onto the data lines while RD is low. */
static unsigned read_value(const struct t6963_model *chip, uint32_t levels, nanos now)
{
	const unsigned running = 0x20;

	if (!(levels & PIN(RS)))
		return chip->ram[chip->pointer & ADDRESS_MASK];
	if (now < chip->started_at)
		return 0;
	if (now < chip->busy_until)
		return running;
	if (!chip->auto_mode)
		return running | 0x03;
	return running | (chip->auto_mode == AUTO_WRITE ? 0x08 : 0x04);
}

/* The dots of one column of cells in line y, with the text and graphic planes combined. */
static unsigned dots_at(const struct t6963_model *chip, unsigned column, unsigned y)
{
	unsigned code =
		chip->ram[(chip->text_home + y / 8 * chip->text_area + column) & ADDRESS_MASK];
	bool from_ram = chip->mode & 0x08 || code >= 0x80;
	unsigned text =
		from_ram ? chip->ram[(chip->glyph_home + 8 * code + y % 8) & ADDRESS_MASK] : 0;
	unsigned graphic =
		chip->ram[(chip->graphic_home + y * chip->graphic_area + column) & ADDRESS_MASK];

	if ((chip->display & 0x0c) != 0x0c)
		return (chip->display & 0x04 ? text : 0) | (chip->display & 0x08 ? graphic : 0);
	if ((chip->mode & 7) == 1)
		return text ^ graphic;
	return (chip->mode & 7) == 3 ? text & graphic : text | graphic;
}

/* Where FS is not wired to the host, it is taken to be strapped as the config says. */
static int font_width(const struct sim_module *module)
{
	if (!(module->wired & PIN(FS)))
		return module->spec.cell_width;
	return module->pins.levels & PIN(FS) ? 6 : 8;
}

static struct tile graphic_tile(const struct sim_module *module, int x, int y)
{
	int width = font_width(module);
	dots picture = 0;

	for (int line = 0; line < CELL_HEIGHT; line++) {
		unsigned byte =
			dots_at(&module->t6963, (unsigned)x, (unsigned)(y * CELL_HEIGHT + line));

		picture |= dots_in_row(byte & dots_from_left(width, width), line);
	}
	return (struct tile){ picture, TILE_DRAWN };
}

static void power_on(struct sim_module *module, nanos now)
{
	chip_power_on(&module->t6963, now);
}

static void drive(struct sim_module *module)
{
	chip_drive(&module->t6963, &module->pins);
}

static int output(const struct sim_module *module, nanos now)
{
	if (module->pins.levels & (PIN(RD) | PIN(CE)))
		return -1;
	return (int)read_value(&module->t6963, module->pins.levels, now);
}

static void stray_strobe(struct sim_module *module)
{
	latch(&module->t6963, &module->pins, module->pins.levels);
}

const struct chip_model t6963_chip_model = {
	.family = "t6963",
	.graphic = true,
	.power_on = power_on,
	.drive = drive,
	.output = output,
	.stray_strobe = stray_strobe,
	.tile = graphic_tile,
};
