/* The board's state, and the calls that Python makes on it. */
#include "tests/fake/board.h"

#include "panel/hd44780/hd44780.h"
#include "util/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

EXPORT size_t board_size(void);
EXPORT void board_create(struct board *board);
EXPORT void board_attach(struct board *board, int connector, const int *shape, const int *lines);
EXPORT void board_power_cycle(struct board *board, int connector);
EXPORT void board_stray_strobe(struct board *board, int connector);
EXPORT void board_write(struct board *board, int connector, const uint8_t *bytes, int count);
EXPORT void board_read_glass(struct board *board, int connector, uint32_t *text,
			     uint64_t *pictures);
EXPORT int64_t *board_field(struct board *board, int connector, const char *name);
EXPORT int64_t board_violations(struct board *board, int connector);
EXPORT int board_rom_code(struct board *board, int connector, int cell);
EXPORT void board_read_oled(struct board *board, int connector, int width, int height,
			    uint8_t *lit);
EXPORT void board_set_tft_glass(struct board *board, int connector,
				const struct tft_model_glass *glass);
EXPORT void board_read_tft(struct board *board, int connector, uint32_t *pixels);
EXPORT int board_backlight(struct board *board, int connector);

static struct board *mapped;

static void lock(struct board *board)
{
	/* A test may kill the daemon while it holds the lock. */
	if (pthread_mutex_lock(&board->lock) == EOWNERDEAD)
		pthread_mutex_consistent(&board->lock);
}

const char *board_path(const char *name, char *path, size_t size)
{
	snprintf(path, size, "%s/%s", getenv("FAKE_BOARD"), name);
	return path;
}

static void map_board(void)
{
	char path[512];
	int fd = open(board_path("board", path, sizeof(path)), O_RDWR | O_CLOEXEC);

	mapped = mmap(NULL, sizeof(*mapped), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	if (mapped == MAP_FAILED)
		abort();
	close(fd);
}

struct board *board_lock(void)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	pthread_once(&once, map_board);
	lock(mapped);
	return mapped;
}

void board_unlock(void)
{
	pthread_mutex_unlock(&mapped->lock);
}

void board_drive(struct board *board, int connector, int64_t levels, int64_t outputs, nanos now)
{
	struct attachment *attachment = &board->attachments[connector];
	uint32_t signals = 0, driven = 0;

	for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
		int line = attachment->lines[signal];

		if (line >= 0 && outputs >> line & 1) {
			driven |= 1U << signal;
			signals |= (uint32_t)(levels >> line & 1) << signal;
		}
	}
	attachment->module.wired = driven;
	/*
	 * A PCF8574's high level is only a weak pull-up, so it does not conflict with the
	 * controller driving the data lines.
	 */
	bool weak = connector == CONNECTOR_I2C && signals & PIN(RW);

	module_drive(&attachment->module, signals, driven & DATA_PINS && !weak, now);
}

int64_t board_sense(const struct board *board, int connector, int64_t levels)
{
	const struct attachment *attachment = &board->attachments[connector];
	unsigned data = module_read_data(&attachment->module, clock_now());

	for (int signal = SIGNAL_D0; signal <= SIGNAL_D7; signal++)
		if (attachment->lines[signal] >= 0 && !(data >> signal & 1))
			levels &= ~(1LL << attachment->lines[signal]);
	return levels;
}

size_t board_size(void)
{
	return sizeof(struct board);
}

void board_create(struct board *board)
{
	pthread_mutexattr_t shared;

	pthread_mutexattr_init(&shared);
	pthread_mutexattr_setpshared(&shared, PTHREAD_PROCESS_SHARED);
	pthread_mutexattr_setrobust(&shared, PTHREAD_MUTEX_ROBUST);
	pthread_mutex_init(&board->lock, &shared);
	for (int connector = 0; connector < CONNECTOR_COUNT; connector++) {
		memset(board->attachments[connector].lines, -1,
		       sizeof(board->attachments[connector].lines));
		board->attachments[connector].module.khz = SLOWEST_KHZ;
	}
}

/*
 * shape holds, in order: the index of the family, the columns, the rows, the rows of the
 * first controller, the cell width, the oscillator's frequency in kHz, and the spare dots.
 */
void board_attach(struct board *board, int connector, const int *shape, const int *lines)
{
	static const char *const families[] = { "hd44780", "t6963",  "ssd1306", "ssd1309", "sh1106",
						"ssd1305", "st7789", "st7735",	"ili9341" };
	struct sim_module *module = &board->attachments[connector].module;

	module->spec = (struct panel_spec){ .columns = shape[1],
					    .rows = shape[2],
					    .cell_width = shape[4],
					    .spare_dots = shape[6] };
	memcpy(&module->spec.settings, &(struct hd44780_settings){ .top_rows = shape[3] },
	       sizeof(struct hd44780_settings));
	module_choose_model(module, families[shape[0]]);
	module->khz = shape[5];
	memcpy(board->attachments[connector].lines, lines,
	       sizeof(board->attachments[connector].lines));
	board_power_cycle(board, connector);
}

void board_power_cycle(struct board *board, int connector)
{
	lock(board);
	module_power_on(&board->attachments[connector].module, clock_now());
	if (connector == CONNECTOR_I2C && board->chip != CHIP_OLED)
		expander_power_on(board);
	pthread_mutex_unlock(&board->lock);
}

void board_stray_strobe(struct board *board, int connector)
{
	lock(board);
	module_stray_strobe(&board->attachments[connector].module);
	pthread_mutex_unlock(&board->lock);
}

void board_write(struct board *board, int connector, const uint8_t *bytes, int count)
{
	module_write(&board->attachments[connector].module, bytes, (size_t)count, clock_now());
}

void board_read_glass(struct board *board, int connector, uint32_t *text, uint64_t *pictures)
{
	struct sim_module module;
	struct preview preview = { 0 };

	lock(board);
	module = board->attachments[connector].module;
	pthread_mutex_unlock(&board->lock);
	module_preview(&module, &preview);
	memcpy(text, preview.text, sizeof(preview.text));
	memcpy(pictures, preview.dots, sizeof(preview.dots));
}

void board_read_oled(struct board *board, int connector, int width, int height, uint8_t *lit)
{
	lock(board);
	for (int i = 0; i < width * height; i++)
		lit[i] =
			oled_model_dot(&board->attachments[connector].module, i % width, i / width);
	pthread_mutex_unlock(&board->lock);
}

void board_set_tft_glass(struct board *board, int connector, const struct tft_model_glass *glass)
{
	board->attachments[connector].module.tft.glass = *glass;
}

void board_read_tft(struct board *board, int connector, uint32_t *pixels)
{
	const struct sim_module *module = &board->attachments[connector].module;
	int width = module->tft.glass.width;

	lock(board);
	for (int i = 0; i < width * module->tft.glass.height; i++)
		pixels[i] = tft_model_pixel(module, i % width, i / width);
	pthread_mutex_unlock(&board->lock);
}

struct named_field {
	const char *name;
	void *field;
};

static int64_t *find_field(const struct named_field *fields, int count, const char *name)
{
	for (int i = 0; i < count; i++)
		if (!strcmp(fields[i].name, name))
			return fields[i].field;
	return NULL;
}

static int64_t *module_field(struct sim_module *module, const char *name)
{
	const struct named_field fields[] = {
		{ "writes", &module->pins.writes },
		{ "reads", &module->pins.reads },
		{ "changes", &module->pins.changes },
		{ "changed_at", &module->pins.changed_at },
		{ "min_cell_gap", &module->hd44780[0].min_cell_gap },
		{ "clears", &module->hd44780[0].clears },
		{ "t6963_busy_until", &module->t6963.busy_until },
		{ "windows", &module->tft.windows },
		{ "blackouts", &module->tft.blackouts },
	};

	return find_field(fields, COUNT(fields), name);
}

int64_t *board_field(struct board *board, int connector, const char *name)
{
	const struct named_field fields[] = {
		{ "gpio_taken", &board->gpio_taken },
		{ "gpio_grounded", &board->gpio_grounded },
		{ "gpio_levels", &board->gpio_levels },
		{ "gpio_calls", &board->gpio_calls },
		{ "gpio_chip", &board->gpio_chip },
		{ "largest_transfer", &board->largest_transfer },
		{ "adapter", &board->adapter },
		{ "knob_position", &board->knob_position },
		{ "knob_grabbed", &board->knob_grabbed },
		{ "chip", &board->chip },
		{ "address", &board->address },
		{ "khz", &board->khz },
		{ "functions", &board->functions },
		{ "max_write", &board->max_write },
		{ "length_error", &board->length_error },
		{ "max_messages", &board->max_messages },
		{ "repeated_starts", &board->repeated_starts },
		{ "oled_status", &board->oled_status },
		{ "other_address", &board->other_address },
		{ "other_writes", &board->other_writes },
		{ "gpio_has_no_bias", &board->gpio_has_no_bias },
		{ "spi_mode", &board->spi_mode },
		{ "spi_hertz", &board->spi_hertz },
		{ "spi_bytes", &board->spi_bytes },
		{ "spi_transfers", &board->spi_transfers },
		{ "spi_panel_mode", &board->spi_panel_mode },
		{ "spi_max_hertz", &board->spi_max_hertz },
		{ "spi_buffer_size", &board->spi_buffer_size },
		{ "spi_takes_time", &board->spi_takes_time },
		{ "fb_width", &board->fb_width },
		{ "fb_height", &board->fb_height },
		{ "fb_depth", &board->fb_depth },
		{ "fb_red_first", &board->fb_red_first },
		{ "fb_first_row", &board->fb_first_row },
		{ "fb_blank", &board->fb_blank },
		{ "fb_blank_calls", &board->fb_blank_calls },
		{ "fb_early_blanks", &board->fb_early_blanks },
		{ "fb_cannot_blank", &board->fb_cannot_blank },
		{ "fb_light_is_off", &board->fb_light_is_off },
		{ "fb_console", &board->fb_console },
		{ "unplugged", &board->unplugged },
		{ "stuck", &board->stuck },
		{ "buttons", &board->buttons },
		{ "transfers", &board->transfers },
		{ "bus_time", &board->bus_time },
	};
	int64_t *field = find_field(fields, COUNT(fields), name);

	return field ? field : module_field(&board->attachments[connector].module, name);
}

int64_t board_violations(struct board *board, int connector)
{
	return (int64_t)module_violations(&board->attachments[connector].module);
}

int board_backlight(struct board *board, int connector)
{
	return !!(board->attachments[connector].module.pins.levels & PIN(BL));
}

/*
 * Returns the ROM code that a cell shows, or -1 for a glyph. The result does not depend on our ROM
 * tables.
 */
int board_rom_code(struct board *board, int connector, int cell)
{
	lock(board);
	int code = module_tile(&board->attachments[connector].module, cell).rom;

	pthread_mutex_unlock(&board->lock);
	return code;
}
