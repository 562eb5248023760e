/*
 * The bus for a controller on SPI. The first byte of a transfer is not sent: it sets the D/C line,
 * which is SIGNAL_RS. Nothing on SPI acknowledges, so a panel that is missing cannot be noticed.
 */
#include "bus/bus.h"
#include "util/file.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

struct spi_bus {
	struct bus bus;
	int fd;
	struct bus *gpio;
};

static int set_lines(struct spi_bus *spi, uint32_t pins, uint32_t levels)
{
	bus_set(spi->gpio, (spi->gpio->levels & ~pins) | (levels & pins));
	return bus_flush(spi->gpio);
}

static int spi_set(struct bus *bus, uint32_t levels)
{
	return set_lines((struct spi_bus *)bus, ~PIN(RS), levels);
}

static int spi_write(struct bus *bus, const uint8_t *bytes, size_t count)
{
	struct spi_bus *spi = (struct spi_bus *)bus;

	if (set_lines(spi, PIN(RS), bytes[0] == BUS_DATA ? PIN(RS) : 0))
		return -1;
	ssize_t written = write(spi->fd, bytes + 1, count - 1);

	if (written < 0 && errno == EMSGSIZE)
		errno = EIO; /* bus_flush() has its own meaning for that */
	return file_check_count(written, count - 1);
}

static void spi_close(struct bus *bus)
{
	close(((struct spi_bus *)bus)->fd);
	bus_close(((struct spi_bus *)bus)->gpio);
	free(bus);
}

/* Another program may have left other settings. Returns the descriptor, or -1 with problem set. */
static int open_spidev(const struct wiring *wiring, struct problem *problem)
{
	int fd = open(wiring->device, O_RDWR | O_CLOEXEC | O_NOCTTY);
	uint8_t mode = SPI_MODE_0, bits = 8;
	uint32_t hertz = (uint32_t)wiring->spi_khz * 1000;

	if (fd < 0)
		return file_explain_device(
			problem, wiring->device, errno, "spi",
			"check Device=, and on a Raspberry Pi set dtparam=spi=on");
	if (!ioctl(fd, SPI_IOC_WR_MODE, &mode) && !ioctl(fd, SPI_IOC_WR_BITS_PER_WORD, &bits) &&
	    !ioctl(fd, SPI_IOC_WR_MAX_SPEED_HZ, &hertz))
		return fd;
	problem_set(problem,
		    "cannot set %s to SPI mode 0 at %d kHz: %s; set Device= to one such as "
		    "/dev/spidev0.0",
		    wiring->device, wiring->spi_khz, strerror(errno));
	close(fd);
	return -1;
}

struct bus *spi_bus_open(const struct wiring *wiring, uint32_t idle, struct problem *problem)
{
	static const struct bus_ops ops = {
		.set = spi_set, .wait = bus_sleep, .write = spi_write, .close = spi_close
	};
	int fd = open_spidev(wiring, problem);
	struct bus *gpio = fd < 0 ? NULL : gpio_bus_open(wiring, idle, problem);

	if (!gpio) {
		if (fd >= 0)
			close(fd);
		return NULL;
	}
	struct spi_bus *spi = alloc_zeroed(sizeof(*spi));

	bus_init(&spi->bus, &ops, wiring, idle);
	snprintf(spi->bus.name, sizeof(spi->bus.name), "%s", wiring->device);
	bus_record_device(&spi->bus, wiring->device);
	spi->bus.hint = "check that its driver is still loaded";
	spi->fd = fd;
	spi->gpio = gpio;
	return &spi->bus;
}
