/*
 * Overrides the C library calls that lead to the fake devices. The GPIO chip is /dev/null and the
 * I2C adapter is an empty file, so root is not needed. libgpiod checks in sysfs that a device is a
 * GPIO chip, so those look-ups are redirected too.
 */

#include "tests/fake/board.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/input.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <sys/timerfd.h>
#include <unistd.h>

/*
 * Finds the C library's own function. Do not use it in a function that a signal handler may call,
 * because dlsym() is not async-signal-safe.
 */
#define NEXT(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))
#define GPIO_IOCTLS 0xb4
#define I2C_IOCTLS 0x07

static bool is_tracked(int fd)
{
	return fd >= 0 && fd < MAX_FDS;
}

/* An absolute rotary encoder on the Y axis, with 24 steps. */
static int knob_ioctl(unsigned long request, void *argument)
{
	struct board *board = board_lock();

	if (_IOC_NR(request) == _IOC_NR(EVIOCGNAME(0)))
		snprintf(argument, _IOC_SIZE(request), "Fake Knob");
	else if (request == EVIOCGRAB)
		board->knob_grabbed = argument != NULL;
	else if (request == EVIOCGABS(ABS_Y))
		*(struct input_absinfo *)argument =
			(struct input_absinfo){ (int)board->knob_position, 0, 24 };
	else
		memset(argument, 0, _IOC_SIZE(request));
	board_unlock();
	return 0;
}

EXPORT int ioctl(int fd, unsigned long request, ...)
{
	va_list args;

	va_start(args, request);
	void *argument = va_arg(args, void *);

	va_end(args);
	if (is_tracked(fd) && _IOC_TYPE(request) == GPIO_IOCTLS)
		return fake_gpio_ioctl(fd, request, argument);
	if (is_tracked(fd) && _IOC_TYPE(request) == SPI_IOC_MAGIC)
		return fake_spi_ioctl(fd, request, argument);
	if (_IOC_TYPE(request) == 'F')
		return fake_fbdev_ioctl(fd, request, argument);
	if (_IOC_TYPE(request) == 'E')
		return knob_ioctl(request, argument);
	if (is_tracked(fd) && _IOC_TYPE(request) == I2C_IOCTLS)
		return fake_i2c_ioctl(fd, request, argument);
	return (int)syscall(SYS_ioctl, fd, request, argument);
}

EXPORT ssize_t write(int fd, const void *bytes, size_t count)
{
	if (is_tracked(fd) && fake_i2c_owns(fd))
		return fake_i2c_write(fd, bytes, count);
	if (is_tracked(fd) && fake_spi_owns(fd))
		return fake_spi_write(bytes, count);
	return syscall(SYS_write, fd, bytes, count);
}

EXPORT int close(int fd)
{
	if (is_tracked(fd)) {
		fake_gpio_close(fd);
		fake_i2c_close(fd);
		fake_spi_close(fd);
	}
	return (int)syscall(SYS_close, fd);
}

/*
 * Simulates a failure of the event loop: every call fails if the board's folder has a file
 * "break-loop" at the first call.
 */
EXPORT int epoll_wait(int fd, struct epoll_event *events, int count, int timeout)
{
	static int broken = -1;
	char path[512];

	if (broken < 0)
		broken = !access(board_path("break-loop", path, sizeof(path)), F_OK);
	return epoll_pwait(broken ? -1 : fd, events, count, timeout, NULL);
}

/* If the board's folder has a FIFO "clock-set", a write to that says that the clock was set. */
EXPORT int timerfd_create(int clock, int flags)
{
	char path[512];
	int fd = -1;

	if (clock == CLOCK_REALTIME)
		fd = open(board_path("clock-set", path, sizeof(path)), O_RDWR | flags);
	return fd >= 0 ? fd : (int)syscall(SYS_timerfd_create, clock, flags);
}

/* A path that starts with the first string has the second in its place, in the board's folder. */
static const char *redirect(const char *path, char *buffer, size_t size)
{
	static const char *const prefixes[][2] = {
		{ "/sys/bus/gpio/devices/null/dev", "device-number" },
		{ "/sys/class/i2c-dev/i2c-1/device", "adapter" },
		{ "/sys/class/graphics", "graphics" },
		{ "/sys/class/vtconsole", "vtconsole" },
		{ "/dev/i2c-1", "i2c-1" },
		{ "/dev/spidev", "spidev" },
		{ "/dev/fb", "fb" },
		{ "/dev/input/event*", "event*" },
		{ "/dev/gpiochip*", "gpiochip*" },
	};
	char name[256];

	for (int i = 0; i < COUNT(prefixes); i++) {
		size_t length = strlen(prefixes[i][0]);

		if (!strncmp(path, prefixes[i][0], length)) {
			snprintf(name, sizeof(name), "%s%s", prefixes[i][1], path + length);
			return board_path(name, buffer, size);
		}
	}
	return path;
}

EXPORT int access(const char *path, int mode)
{
	char buffer[512];

	return NEXT(access)(redirect(path, buffer, sizeof(buffer)), mode);
}

EXPORT int open(const char *path, int flags, ...)
{
	char buffer[512];
	va_list args;

	va_start(args, flags);
	mode_t mode = flags & O_CREAT ? va_arg(args, mode_t) : 0;

	va_end(args);
	return NEXT(open)(redirect(path, buffer, sizeof(buffer)), flags, mode);
}

EXPORT int open64(const char *path, int flags, ...) __attribute__((alias("open")));

EXPORT int glob(const char *pattern, int flags, int (*on_error)(const char *, int), glob_t *found)
{
	char buffer[512];

	return NEXT(glob)(redirect(pattern, buffer, sizeof(buffer)), flags, on_error, found);
}

EXPORT int glob64(const char *pattern, int flags, int (*on_error)(const char *, int),
		  glob64_t *found)
{
	char buffer[512];

	return NEXT(glob64)(redirect(pattern, buffer, sizeof(buffer)), flags, on_error, found);
}

EXPORT char *realpath(const char *path, char *resolved)
{
	char buffer[512];

	if (!resolved && !strcmp(path, "/sys/dev/char/1:3/subsystem"))
		return strdup("/sys/bus/gpio");
	return NEXT(realpath)(redirect(path, buffer, sizeof(buffer)), resolved);
}

/* What a program calls instead if it was built with _FORTIFY_SOURCE. */
EXPORT char *fortified_realpath(const char *path, char *resolved,
				size_t size) __asm__("__realpath_chk");

char *fortified_realpath(const char *path, char *resolved, size_t size)
{
	return realpath(path, resolved);
}
