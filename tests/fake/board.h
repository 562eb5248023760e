/*
 * A fake board with a GPIO chip, an I2C adapter, an SPI device and a framebuffer. The first two
 * each have a connector for one modelled display module. When it is preloaded into an unchanged
 * daemon, this library answers ioctls in place of the kernel. When Python loads it, it sets the
 * board up and reads the glass. The two processes share the board through a memory-mapped file.
 */
#ifndef TESTS_FAKE_BOARD_H
#define TESTS_FAKE_BOARD_H

#include "sim/sim_module.h"

#include <pthread.h>
#include <sys/types.h>

#define EXPORT __attribute__((visibility("default")))
#define BOARD_LINES 28

enum connector { CONNECTOR_GPIO, CONNECTOR_I2C, CONNECTOR_COUNT };
enum chip { CHIP_PCF8574, CHIP_PCA9554, CHIP_MCP23008, CHIP_MCP23017, CHIP_OLED };

struct attachment {
	struct sim_module module;
	int lines[SIGNAL_COUNT]; /* each signal's GPIO line or port bit, or -1 */
};

/* Python reads and writes the 64-bit fields by name, through board_field(). */
struct board {
	pthread_mutex_t lock;
	struct attachment attachments[CONNECTOR_COUNT];

	int64_t gpio_levels, gpio_outputs, gpio_taken, gpio_grounded, gpio_calls;
	int64_t gpio_has_no_bias;   /* as before Linux 5.5 */
	int64_t gpio_chip;	    /* an index into the labels in gpio.c */
	int64_t gpio_write_pending; /* on a Pi 5, the levels have yet to reach the pins */

	int64_t chip, address, khz, functions, max_write;
	int64_t length_error; /* the errno for a write beyond max_write; 0 to split it silently */
	int64_t max_messages; /* in one I2C_RDWR, if not 0; more give length_error */
	int64_t repeated_starts; /* of the transfers, those that went on from another */
	int64_t oled_status;
	int64_t other_address, other_writes; /* a second device, and the bytes written to it */
	int64_t unplugged, stuck, buttons, transfers, bus_time, largest_transfer;
	int64_t adapter; /* incremented at each replug; older descriptors give EIO */
	int64_t spi_mode, spi_hertz, spi_bytes, spi_transfers;
	int64_t spi_panel_mode, spi_max_hertz; /* the panel takes nothing else */
	int64_t spi_buffer_size;	       /* spidev's bufsiz */
	int64_t spi_takes_time;		       /* a write blocks for as long as its bits take */
	int64_t fb_width, fb_height, fb_depth, fb_red_first, fb_first_row, fb_blank, fb_console;
	int64_t fb_blank_calls, fb_early_blanks, fb_cannot_blank, fb_was_unblanked, fb_light_is_off;
	int64_t knob_position, knob_grabbed;
	int pointer;
	uint8_t registers[0x16];
};

/*
 * For the preloaded side, from any thread. Maps the board on first use, locks it and returns it.
 * The mapping lasts as long as the process. Pair each call with board_unlock().
 */
struct board *board_lock(void);
void board_unlock(void);

/* Writes the path of a file in the board's folder, $FAKE_BOARD, to path, and returns path. */
const char *board_path(const char *name, char *path, size_t size);

/*
 * Tells the module on a connector the levels of the host's lines, a bit for each. Only the lines in
 * `outputs` are driven.
 */
EXPORT void board_drive(struct board *board, int connector, int64_t levels, int64_t outputs,
			nanos now);

/* Returns levels, with the bits cleared of the data lines that read as low from the module. */
int64_t board_sense(const struct board *board, int connector, int64_t levels);

/*
 * The I2C expander. The caller holds the board's lock. `first` marks the first byte of a transfer,
 * which selects a register on the chips that have registers.
 */
void expander_power_on(struct board *board);
void expander_write(struct board *board, bool first, uint8_t byte, nanos now);
uint8_t expander_read(struct board *board);

/*
 * The ioctl and write functions return what the system call would, and set errno on failure. They
 * lock the board themselves. The close functions only forget fd, which the caller closes. fd must
 * be below MAX_FDS.
 */
int fake_gpio_ioctl(int fd, unsigned long request, void *argument);
void fake_gpio_close(int fd);
int fake_i2c_ioctl(int fd, unsigned long request, void *argument);
bool fake_i2c_owns(int fd);
ssize_t fake_i2c_write(int fd, const void *bytes, size_t count);
void fake_i2c_close(int fd);
int fake_fbdev_ioctl(int fd, unsigned long request, void *argument);
int fake_spi_ioctl(int fd, unsigned long request, void *argument);
bool fake_spi_owns(int fd);
ssize_t fake_spi_write(const void *bytes, size_t count);
void fake_spi_close(int fd);

#define MAX_FDS 4096

#endif
