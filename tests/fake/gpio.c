/* Fakes the GPIO character device, in both versions of its interface. Calls add no delay. */
#include "tests/fake/board.h"
#include "util/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <string.h>

static struct request {
	int count;
	uint8_t lines[BOARD_LINES];
} requests[MAX_FDS];

static int64_t claimed;

enum { PI_4, PI_5, AMLOGIC };

static const char *const labels[] = {
	[PI_4] = "pinctrl-bcm2711", [PI_5] = "pinctrl-rp1", [AMLOGIC] = "periphs-banks"
};

static void flush_write(struct board *board, nanos now)
{
	board_drive(board, CONNECTOR_GPIO, board->gpio_levels, board->gpio_outputs, now);
	board->gpio_write_pending = false;
}

/* Converts a mask indexed by the request's lines to one indexed by the chip's line numbers. */
static int64_t to_lines(const struct request *request, uint64_t bits)
{
	int64_t lines = 0;

	for (int i = 0; i < request->count; i++)
		lines |= (int64_t)(bits >> i & 1) << request->lines[i];
	return lines;
}

static uint64_t pack(const struct request *request, const uint8_t *values)
{
	uint64_t bits = 0;

	for (int i = 0; i < request->count; i++)
		bits |= (uint64_t) !!values[i] << i;
	return bits;
}

static int configure(struct board *board, const struct request *request, bool output,
		     uint64_t values)
{
	int64_t mask = to_lines(request, ~0ULL);
	nanos now = clock_now();
	bool batched = board->gpio_write_pending;

	/* At worst, the Pi 5's PCIe link holds a write back until the next write or read. */
	if (batched)
		flush_write(board, now);
	if (output)
		board->gpio_outputs |= mask;
	else
		board->gpio_outputs &= ~mask;
	board->gpio_levels = (board->gpio_levels & ~mask) | to_lines(request, values);
	board->gpio_calls++;
	board->gpio_write_pending = true;
	if (batched || board->gpio_chip != PI_5)
		flush_write(board, now);
	return 0;
}

static int configure_v2(struct board *board, const struct request *request,
			const struct gpio_v2_line_config *config)
{
	uint64_t flags = config->flags, values = 0;

	for (unsigned i = 0; i < config->num_attrs; i++) {
		if (config->attrs[i].attr.id == GPIO_V2_LINE_ATTR_ID_FLAGS)
			flags = config->attrs[i].attr.flags;
		else if (config->attrs[i].attr.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES)
			values = config->attrs[i].attr.values;
	}
	return configure(board, request, flags & GPIO_V2_LINE_FLAG_OUTPUT, values);
}

static int set_values(struct board *board, const struct request *request, uint64_t values)
{
	if (!(board->gpio_outputs >> request->lines[0] & 1))
		return -EPERM;
	return configure(board, request, true, values);
}

static uint64_t get_values(struct board *board, const struct request *request)
{
	if (board->gpio_write_pending)
		flush_write(board, clock_now());
	int64_t levels = board_sense(board, CONNECTOR_GPIO, ~board->gpio_grounded);
	uint64_t bits = 0;

	for (int i = 0; i < request->count; i++)
		bits |= (uint64_t)(levels >> request->lines[i] & 1) << i;
	return bits;
}

/* The descriptor is a FIFO named after the first line, into which the tests write its edges. */
static int claim(const struct board *board, const uint32_t *lines, uint32_t count, int *fd)
{
	struct request request = { .count = (int)count };
	char name[16], path[512];

	for (uint32_t i = 0; i < count; i++)
		request.lines[i] = (uint8_t)lines[i];
	if (to_lines(&request, ~0ULL) & (claimed | board->gpio_taken))
		return -EBUSY;
	claimed |= to_lines(&request, ~0ULL);
	snprintf(name, sizeof(name), "line%u", lines[0]);
	*fd = open(board_path(name, path, sizeof(path)), O_RDWR | O_CLOEXEC);
	requests[*fd] = request;
	return 0;
}

static bool describe_line(const struct board *board, unsigned line, char *name, char *consumer)
{
	snprintf(name, GPIO_MAX_NAME_SIZE, "GPIO%u", line);
	snprintf(consumer, GPIO_MAX_NAME_SIZE, "%s",
		 board->gpio_taken >> line & 1 ? "w1-gpio" : "");
	return (claimed | board->gpio_taken) >> line & 1;
}

static int handle_ioctl_v1(struct board *board, struct request *request, unsigned call,
			   void *argument)
{
	struct gpioline_info *line = argument;
	struct gpiohandle_request *handle = argument;
	struct gpioevent_request *event = argument;
	struct gpiohandle_config *config = argument;
	struct gpiohandle_data *data = argument;

	switch (call) {
	case GPIO_GET_LINEINFO_IOCTL:
		line->flags = describe_line(board, line->line_offset, line->name, line->consumer);
		return 0;
	case GPIO_GET_LINEHANDLE_IOCTL:
		if (claim(board, handle->lineoffsets, handle->lines, &handle->fd))
			return -EBUSY;
		request = &requests[handle->fd];
		return configure(board, request, handle->flags & GPIOHANDLE_REQUEST_OUTPUT,
				 pack(request, handle->default_values));
	case GPIO_GET_LINEEVENT_IOCTL:
		if (board->gpio_has_no_bias && event->handleflags & GPIOHANDLE_REQUEST_BIAS_PULL_UP)
			return -EINVAL;
		return claim(board, &event->lineoffset, 1, &event->fd);
	case GPIOHANDLE_SET_CONFIG_IOCTL:
		return configure(board, request, config->flags & GPIOHANDLE_REQUEST_OUTPUT,
				 pack(request, config->default_values));
	case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
		return set_values(board, request, pack(request, data->values));
	case GPIOHANDLE_GET_LINE_VALUES_IOCTL: {
		uint64_t bits = get_values(board, request);

		for (int i = 0; i < request->count; i++)
			data->values[i] = bits >> i & 1;
		return 0;
	}
	default:
		return -EINVAL;
	}
}

static int handle_ioctl(struct board *board, struct request *request, unsigned call, void *argument)
{
	struct gpiochip_info *chip = argument;
	struct gpio_v2_line_info *line = argument;
	struct gpio_v2_line_request *line_request = argument;
	struct gpio_v2_line_values *values = argument;

	switch (call) {
	case GPIO_GET_CHIPINFO_IOCTL:
		*chip = (struct gpiochip_info){ "gpiochip4", "", BOARD_LINES };
		snprintf(chip->label, sizeof(chip->label), "%s", labels[board->gpio_chip]);
		return 0;
	case GPIO_V2_GET_LINEINFO_IOCTL:
		line->flags = describe_line(board, line->offset, line->name, line->consumer);
		return 0;
	case GPIO_V2_GET_LINE_IOCTL:
		if (board->gpio_has_no_bias &&
		    line_request->config.flags & GPIO_V2_LINE_FLAG_BIAS_PULL_UP)
			return -EINVAL;
		if (claim(board, line_request->offsets, line_request->num_lines, &line_request->fd))
			return -EBUSY;
		return configure_v2(board, &requests[line_request->fd], &line_request->config);
	case GPIO_V2_LINE_SET_CONFIG_IOCTL:
		return configure_v2(board, request, argument);
	case GPIO_V2_LINE_SET_VALUES_IOCTL:
		return set_values(board, request, values->bits);
	case GPIO_V2_LINE_GET_VALUES_IOCTL:
		values->bits = get_values(board, request);
		return 0;
	default:
		return handle_ioctl_v1(board, request, call, argument);
	}
}

int fake_gpio_ioctl(int fd, unsigned long request, void *argument)
{
	int result = handle_ioctl(board_lock(), &requests[fd], (unsigned)request, argument);

	board_unlock();
	if (result) {
		errno = -result;
		return -1;
	}
	return 0;
}

void fake_gpio_close(int fd)
{
	if (!requests[fd].count)
		return;
	claimed &= ~to_lines(&requests[fd], ~0ULL);
	requests[fd].count = 0;
}
