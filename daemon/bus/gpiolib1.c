/* Implements gpiolib.h with libgpiod 1.6. */
#include "bus/gpiolib.h"

#include "util/base.h"

#include <errno.h>
#include <gpiod.h>
#include <stdio.h>
#include <stdlib.h>

/* In this version, lines belong to their chip object, so each request opens the chip for itself. */
struct gpio_lines {
	struct gpiod_chip *chip;
	struct gpiod_line_bulk bulk;
};

static void copy_name(char *to, const char *name)
{
	snprintf(to, GPIO_NAME_SIZE, "%s", name ? name : "");
}

struct gpio_chip *gpio_chip_open(const char *path, struct gpio_chip_info *info)
{
	struct gpiod_chip *chip = gpiod_chip_open(path);

	if (chip) {
		copy_name(info->label, gpiod_chip_label(chip));
		info->lines = gpiod_chip_num_lines(chip);
	}
	return (struct gpio_chip *)chip;
}

void gpio_chip_close(struct gpio_chip *chip)
{
	gpiod_chip_close((struct gpiod_chip *)chip);
}

int gpio_chip_describe_line(struct gpio_chip *chip, unsigned offset, struct gpio_line_info *info)
{
	struct gpiod_line *line = gpiod_chip_get_line((struct gpiod_chip *)chip, offset);

	if (!line)
		return -1;
	copy_name(info->name, gpiod_line_name(line));
	copy_name(info->consumer, gpiod_line_consumer(line));
	info->used = gpiod_line_is_used(line);
	return 0;
}

void gpio_lines_free(struct gpio_lines *lines)
{
	if (lines && lines->chip)
		gpiod_chip_close(lines->chip);
	free(lines);
}

static const int *values_to_array(uint32_t values, int *array)
{
	for (int i = 0; i < MAX_GPIO_LINES; i++)
		array[i] = (int)(values >> i & 1);
	return array;
}

static struct gpio_lines *request(const char *path, const unsigned *offsets, int count, int type,
				  int flags, uint32_t values)
{
	struct gpiod_line_request_config config = { GPIO_CONSUMER, type, flags };
	struct gpio_lines *lines = alloc_zeroed(sizeof(*lines));
	int array[MAX_GPIO_LINES];

	lines->chip = gpiod_chip_open(path);
	if (lines->chip &&
	    !gpiod_chip_get_lines(lines->chip, (unsigned *)offsets, (unsigned)count,
				  &lines->bulk) &&
	    !gpiod_line_request_bulk(&lines->bulk, &config, values_to_array(values, array)))
		return lines;

	int error = errno;

	gpio_lines_free(lines);
	errno = error;
	return NULL;
}

struct gpio_lines *gpio_request_outputs(const char *path, const unsigned *offsets, int count,
					uint32_t values)
{
	return request(path, offsets, count, GPIOD_LINE_REQUEST_DIRECTION_OUTPUT, 0, values);
}

struct gpio_lines *gpio_request_button(const char *path, unsigned offset, enum gpio_pull pull)
{
	static const int flags[] = { [GPIO_PULL_UP] = GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP,
				     [GPIO_PULL_DOWN] = GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN };

	return request(path, &offset, 1, GPIOD_LINE_REQUEST_EVENT_BOTH_EDGES, flags[pull], 0);
}

int gpio_lines_set(struct gpio_lines *lines, uint32_t values)
{
	int array[MAX_GPIO_LINES];

	return gpiod_line_set_value_bulk(&lines->bulk, values_to_array(values, array));
}

int gpio_lines_get(struct gpio_lines *lines)
{
	int array[MAX_GPIO_LINES], values = 0;

	if (gpiod_line_get_value_bulk(&lines->bulk, array))
		return -1;
	for (unsigned i = 0; i < lines->bulk.num_lines; i++)
		values |= array[i] << i;
	return values;
}

/*
 * The kernel changes the direction of the whole request, whichever of its lines is named.
 * libgpiod's bulk calls would also query each line afterwards, which triples the time of a byte.
 */
int gpio_lines_set_direction(struct gpio_lines *lines, bool input, uint32_t values)
{
	struct gpiod_line *first = lines->bulk.lines[0];

	if (input)
		return gpiod_line_set_direction_input(first);
	if (gpiod_line_set_direction_output(first, (int)(values & 1)))
		return -1;
	return gpio_lines_set(lines, values);
}

int gpio_lines_fd(struct gpio_lines *lines)
{
	return gpiod_line_event_get_fd(lines->bulk.lines[0]);
}

int gpio_lines_read_edge(struct gpio_lines *lines)
{
	struct gpiod_line_event event;

	return gpiod_line_event_read(lines->bulk.lines[0], &event);
}
