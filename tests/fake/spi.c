/* Fakes spidev. The panel on the GPIO connector takes its bytes, with its D/C pin as SIGNAL_RS. */
#include "tests/fake/board.h"
#include "util/clock.h"

#include <errno.h>
#include <linux/spi/spidev.h>
#include <string.h>

#define MAX_TRANSFER 4096

static bool is_spidev[MAX_FDS];

ssize_t fake_spi_write(const void *bytes, size_t count)
{
	struct board *board = board_lock();
	struct sim_module *module = &board->attachments[CONNECTOR_GPIO].module;
	uint8_t transfer[1 + MAX_TRANSFER] = { module->pins.levels & PIN(RS) ? BUS_DATA
									     : BUS_COMMANDS };
	int error = board->unplugged ? ESHUTDOWN : 0;

	if (count > MAX_TRANSFER || (int64_t)count > board->spi_buffer_size)
		error = EMSGSIZE;
	if (!error && board->spi_mode == board->spi_panel_mode &&
	    board->spi_hertz <= board->spi_max_hertz) {
		memcpy(transfer + 1, bytes, count);
		module_write(module, transfer, 1 + count, clock_now());
		board->spi_bytes += (int64_t)count;
		board->spi_transfers++;
	}
	nanos duration = board->spi_takes_time ? 8 * SECOND * (nanos)count / board->spi_hertz : 0;

	board_unlock();
	if (duration)
		clock_sleep_until(clock_now() + duration);
	errno = error;
	return error ? -1 : (ssize_t)count;
}

int fake_spi_ioctl(int fd, unsigned long request, void *argument)
{
	struct board *board = board_lock();

	is_spidev[fd] = true;
	if (request == SPI_IOC_WR_MODE)
		board->spi_mode = *(uint8_t *)argument;
	else if (request == SPI_IOC_WR_MAX_SPEED_HZ)
		board->spi_hertz = *(uint32_t *)argument;
	else if (request == SPI_IOC_RD_MODE)
		*(uint8_t *)argument = (uint8_t)board->spi_mode;
	else if (request == SPI_IOC_RD_MAX_SPEED_HZ)
		*(uint32_t *)argument = (uint32_t)board->spi_hertz;
	else if (request == SPI_IOC_RD_BITS_PER_WORD)
		*(uint8_t *)argument = 8;
	board_unlock();
	return 0;
}

bool fake_spi_owns(int fd)
{
	return is_spidev[fd];
}

void fake_spi_close(int fd)
{
	is_spidev[fd] = false;
}
