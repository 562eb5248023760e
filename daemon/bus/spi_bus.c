/*
 * The bus for a controller on SPI. The first byte of a transfer is not sent: it sets the D/C line,
 * which is SIGNAL_RS. Nothing on SPI acknowledges, so a panel that is missing cannot be noticed.
 */
#include "bus/side_lines.h"
#include "util/file.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

struct spi_bus {
	struct bus bus;
	int fd;
	size_t max_transfer;
};

/*
 * spidev sends nothing of a write that is longer than its bufsiz, which its user may have lowered.
 */
static int spi_write(struct bus *bus, const uint8_t *bytes, size_t count)
{
	struct spi_bus *spi = (struct spi_bus *)bus;

	if (side_lines_select(bus, bytes[0] == BUS_DATA))
		return -1;
	for (size_t sent = 1; sent < count;) {
		size_t size = MIN(count - sent, spi->max_transfer);
		ssize_t written = write(spi->fd, bytes + sent, size);

		if (written < 0 && errno == EMSGSIZE) {
			spi->max_transfer = MAX(size / 2, 1);
			if (size > 1)
				continue;
			errno = EIO; /* bus_flush() has its own meaning for EMSGSIZE */
		}
		if (file_check_count(written, size))
			return -1;
		sent += size;
	}
	return 0;
}

static void spi_close(struct bus *bus)
{
	close(((struct spi_bus *)bus)->fd);
	free(bus);
}

/* Another program may have left other settings. Returns the descriptor, or -1 with failure set. */
static int open_spidev(const struct wiring *wiring, struct failure *failure)
{
	int fd = open(wiring->device, O_RDWR | O_CLOEXEC | O_NOCTTY);
	uint8_t mode = (uint8_t)wiring->spi_mode, bits = 8;
	uint32_t hertz = (uint32_t)wiring->spi_khz * 1000;

	if (fd < 0)
		return file_explain_device(
			failure, wiring->device, errno, "spi",
			"check Device=, and on a Raspberry Pi set dtparam=spi=on");
	if (!ioctl(fd, SPI_IOC_WR_MODE, &mode) && !ioctl(fd, SPI_IOC_WR_BITS_PER_WORD, &bits) &&
	    !ioctl(fd, SPI_IOC_WR_MAX_SPEED_HZ, &hertz))
		return fd;
	failure_set(failure,
		    "cannot set %s to SPI mode %d at %d kHz: %s; set Device= to one such as "
		    "/dev/spidev0.0",
		    wiring->device, wiring->spi_mode, wiring->spi_khz, strerror(errno));
	close(fd);
	return -1;
}

struct bus *spi_bus_open(const struct wiring *wiring, uint32_t idle, struct failure *failure)
{
	static const struct bus_ops ops = { .set = side_lines_set,
					    .wait = side_lines_wait,
					    .write = spi_write,
					    .close = spi_close };
	int fd = open_spidev(wiring, failure);

	if (fd < 0)
		return NULL;
	struct spi_bus *spi = alloc_zeroed(sizeof(*spi));

	bus_init(&spi->bus, &ops, wiring, idle);
	snprintf(spi->bus.name, sizeof(spi->bus.name), "%s", wiring->device);
	bus_record_device(&spi->bus, wiring->device);
	spi->bus.hint = "check that its driver is still loaded";
	spi->bus.byte_time = 8 * MILLISECOND / wiring->spi_khz;
	spi->fd = fd;
	spi->max_transfer = MAX_SPI_TRANSFER;
	if (side_lines_open(&spi->bus, wiring, failure)) {
		bus_close(&spi->bus);
		return NULL;
	}
	return &spi->bus;
}
