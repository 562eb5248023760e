/*
 * Models the commands that the ST7789, ST7735 and ILI9341 share. It has its own numbers for them,
 * so that a mistake in the driver's shows. A command that comes too early is counted, and still
 * runs, since other drivers get away with that on real chips.
 */
#include "sim/chip_model.h"

#include <string.h>

/* From a reset, or a change between sleeping and waking, to the next such change. */
#define SLEEP_CHANGE_TIME (120 * MILLISECOND)
#define MIN_RESET_TIME (10 * MICROSECOND)

/* The bits of command 36. */
#define ROWS_REVERSED 0x80
#define COLUMNS_REVERSED 0x40
#define AXES_SWAPPED 0x20
#define BLUE_FIRST 0x08

enum { ST7789, ST7735, ILI9341 };

static const struct {
	int columns, rows;
	nanos busy_time; /* after a reset or a change of sleep, before any command */
} chips[] = {
	[ST7789] = { 240, 320, 5 * MILLISECOND },
	[ST7735] = { 132, 162, 120 * MILLISECOND },
	[ILI9341] = { 240, 320, 5 * MILLISECOND },
};

static bool is_lit(const struct tft_model *chip)
{
	return chip->awake && chip->on;
}

/* The RAM keeps its contents. */
static void reset_registers(struct tft_model *chip)
{
	chip->awake = chip->on = chip->inverted = chip->idle = chip->partial = false;
	chip->address_mode = chip->command = 0;
	chip->pixel_format = 0x66;
	chip->first[0] = chip->first[1] = 0;
	chip->last[0] = chips[chip->chip].columns - 1;
	chip->last[1] = chips[chip->chip].rows - 1;
}

static void start_waiting(struct tft_model *chip, nanos now)
{
	chip->ready_at = now + chips[chip->chip].busy_time;
	chip->sleep_may_change_at = now + SLEEP_CHANGE_TIME;
}

/* No pixel of the noise is black or white. */
static void power_on(struct sim_module *module, int kind)
{
	struct tft_model *chip = &module->tft;

	chip->chip = kind;
	chip->ready_at = chip->sleep_may_change_at = LONG_AGO;
	reset_registers(chip);
	for (int y = 0; y < TFT_MODEL_ROWS; y++)
		for (int x = 0; x < TFT_MODEL_COLUMNS; x++)
			memcpy(chip->ram[y][x], (uint8_t[]){ 0x5a, 0xa5, (uint8_t)(x * y) }, 3);
}

static void change_sleep(struct tft_model *chip, struct pin_history *pins, bool awake)
{
	if (chip->awake == awake)
		return;
	timing_require(pins, VIOLATION_BUSY, chip->sleep_may_change_at, 0);
	start_waiting(chip, pins->now);
	chip->awake = awake;
}

static void take_command(struct tft_model *chip, struct pin_history *pins, uint8_t code)
{
	timing_require(pins, VIOLATION_BUSY, chip->ready_at, 0);
	chip->command = code;
	chip->pending_count = 0;
	switch (code) {
	case 0x01:
		reset_registers(chip);
		start_waiting(chip, pins->now);
		break;
	case 0x10:
	case 0x11:
		change_sleep(chip, pins, code & 1);
		break;
	case 0x12:
	case 0x13:
		chip->partial = !(code & 1);
		break;
	case 0x20:
	case 0x21:
		chip->inverted = code & 1;
		break;
	case 0x28:
	case 0x29:
		chip->on = code & 1;
		break;
	case 0x2c:
		memcpy(chip->next, chip->first, sizeof(chip->next));
		chip->windows++;
		break;
	case 0x38:
	case 0x39:
		chip->idle = code & 1;
		break;
	default:
		break;
	}
}

static uint8_t widen(unsigned level, unsigned max)
{
	return (uint8_t)((level * 255 + max / 2) / max);
}

/* A pixel outside the RAM is dropped. After the window's last pixel comes its first again. */
static void store_pixel(struct tft_model *chip, const uint8_t channels[3])
{
	int columns = chips[chip->chip].columns, rows = chips[chip->chip].rows;
	bool is_swapped = chip->address_mode & AXES_SWAPPED;
	int x = chip->next[is_swapped], y = chip->next[!is_swapped];

	if (x < columns && y < rows)
		memcpy(chip->ram[chip->address_mode & ROWS_REVERSED ? rows - 1 - y : y]
				[chip->address_mode & COLUMNS_REVERSED ? columns - 1 - x : x],
		       channels, 3);
	for (int axis = 0; axis < 2 && ++chip->next[axis] > chip->last[axis]; axis++)
		chip->next[axis] = chip->first[axis];
}

/* A pixel has 16 bits, or 6 in the top of each of three bytes. */
static void take_pixel_byte(struct tft_model *chip)
{
	const uint8_t *bytes = chip->pending;
	bool is_short = (chip->pixel_format & 7) == 5;
	unsigned word = (unsigned)bytes[0] << 8 | bytes[1];

	if (chip->pending_count < (is_short ? 2 : 3))
		return;
	chip->pending_count = 0;
	if (is_short)
		store_pixel(chip, (uint8_t[]){ widen(word >> 11, 31), widen(word >> 5 & 63, 63),
					       widen(word & 31, 31) });
	else
		store_pixel(chip, (uint8_t[]){ widen(bytes[0] >> 2, 63), widen(bytes[1] >> 2, 63),
					       widen(bytes[2] >> 2, 63) });
}

static void take_data(struct tft_model *chip, uint8_t byte)
{
	const uint8_t *bytes = chip->pending;

	if (chip->pending_count == COUNT(chip->pending))
		return;
	chip->pending[chip->pending_count++] = byte;
	if (chip->command == 0x2c) {
		take_pixel_byte(chip);
	} else if ((chip->command & ~1) == 0x2a && chip->pending_count == 4) {
		chip->first[chip->command & 1] = bytes[0] << 8 | bytes[1];
		chip->last[chip->command & 1] = bytes[2] << 8 | bytes[3];
	} else if (chip->command == 0x36) {
		chip->address_mode = bytes[0];
	} else if (chip->command == 0x3a) {
		chip->pixel_format = bytes[0];
	}
}

static void take_transfer(struct sim_module *module, const uint8_t *bytes, size_t count)
{
	struct tft_model *chip = &module->tft;

	for (size_t at = 1; at < count; at++, module->pins.writes++) {
		bool was_lit = is_lit(chip);

		if (bytes[0] == BUS_DATA)
			take_data(chip, bytes[at]);
		else
			take_command(chip, &module->pins, bytes[at]);
		chip->blackouts += was_lit && !is_lit(chip);
	}
	timing_note_change(&module->pins);
}

static void drive_reset(struct sim_module *module)
{
	struct pin_history *pins = &module->pins;
	struct tft_model *chip = &module->tft;

	if (pins->before & ~pins->levels & PIN(RESET)) {
		chip->blackouts += is_lit(chip);
		reset_registers(chip);
		chip->reset_at = pins->now;
		chip->ready_at = NEVER;
	} else if (~pins->before & pins->levels & PIN(RESET)) {
		timing_require(pins, VIOLATION_RESET, chip->reset_at, MIN_RESET_TIME);
		start_waiting(chip, pins->now);
	}
}

/* Partial mode counts as dark, and idle mode has only eight colours. */
uint32_t tft_model_pixel(const struct sim_module *module, int x, int y)
{
	const struct tft_model *chip = &module->tft;
	const struct tft_model_glass *glass = &chip->glass;
	const uint8_t *channels =
		chip->ram[glass->top + y]
			 [glass->left + (glass->is_mirrored ? glass->width - 1 - x : x)];
	int red = !(chip->address_mode & BLUE_FIRST) == !glass->is_bgr ? 0 : 2;
	uint32_t colour = (uint32_t)(channels[red] << 16 | channels[1] << 8 | channels[2 - red]);

	if (!is_lit(chip) || chip->partial || !(module->pins.levels & PIN(BL)))
		return 0;
	if (chip->idle)
		colour = (colour >> 7 & 0x010101) * 0xff;
	return chip->inverted == !!glass->inverts ? colour : colour ^ 0xffffff;
}

static void power_on_st7789(struct sim_module *module, nanos now)
{
	power_on(module, ST7789);
}

static void power_on_st7735(struct sim_module *module, nanos now)
{
	power_on(module, ST7735);
}

static void power_on_ili9341(struct sim_module *module, nanos now)
{
	power_on(module, ILI9341);
}

#define TFT_MODEL .graphic = true, .drive = drive_reset, .write = take_transfer

const struct chip_model st7789_chip_model = { "st7789", TFT_MODEL, .power_on = power_on_st7789 };
const struct chip_model st7735_chip_model = { "st7735", TFT_MODEL, .power_on = power_on_st7735 };
const struct chip_model ili9341_chip_model = { "ili9341", TFT_MODEL, .power_on = power_on_ili9341 };
