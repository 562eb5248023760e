/*
 * A made-up board with a GPIO chip and an I2C adapter, and one of our modelled modules on each.
 * Preloaded, this library answers the kernel's ioctls for an unchanged daemon. Loaded by Python, it
 * sets the board up and reads the glass. The two meet in one mapped file.
 */
#ifndef TESTS_FAKE_BOARD_H
#define TESTS_FAKE_BOARD_H

#include "sim/sim_module.h"

#include <pthread.h>
#include <sys/types.h>

#define EXPORT __attribute__((visibility("default")))
#define BOARD_LINES 28

enum connector { CONNECTOR_GPIO, CONNECTOR_I2C, CONNECTOR_COUNT };
enum chip { CHIP_PCF8574, CHIP_PCA9554, CHIP_MCP23008, CHIP_MCP23017 };

struct attachment {
	struct sim_module module;
	int lines[SIGNAL_COUNT]; /* each signal's GPIO line or port bit, or -1 */
};

/* Python reaches the 64-bit fields by name. */
struct board {
	pthread_mutex_t lock;
	struct attachment attachments[CONNECTOR_COUNT];

	int64_t gpio_levels, gpio_outputs, gpio_taken, gpio_grounded, gpio_calls;
	int64_t gpio_chip;	    /* an index into the labels in gpio.c */
	int64_t gpio_write_pending; /* on a Pi 5, the levels have yet to reach the pins */

	int64_t chip, address, khz, functions, max_write;
	int64_t unplugged, stuck, buttons, transfers, bus_time, largest_transfer;
	int64_t adapter; /* counts up at each plugging in; descriptors from before give EIO */
	int64_t knob_position, knob_grabbed;
	int pointer;
	uint8_t registers[0x16];
};

/* The preloaded side's board, locked. */
struct board *board_lock(void);
void board_unlock(void);

/* A file in the board's folder. */
const char *board_path(const char *name, char *path, size_t size);

/* The host's lines have these levels, of which those in `outputs` are driven. */
EXPORT void board_drive(struct board *board, int connector, int64_t levels, int64_t outputs,
			nanos now);

/* The levels, with the data lines as the module drives them. */
int64_t board_sense(const struct board *board, int connector, int64_t levels);

void expander_power_on(struct board *board);
void expander_write(struct board *board, bool first, uint8_t byte, nanos now);
uint8_t expander_read(struct board *board);

/* These give what ioctl() or write() would. */
int fake_gpio_ioctl(int fd, unsigned long request, void *argument);
void fake_gpio_close(int fd);
int fake_i2c_ioctl(int fd, unsigned long request, void *argument);
bool fake_i2c_owns(int fd);
ssize_t fake_i2c_write(int fd, const void *bytes, size_t count);
void fake_i2c_close(int fd);

#define MAX_FDS 4096

#endif
