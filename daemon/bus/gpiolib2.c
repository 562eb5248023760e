/* Implements gpiolib.h with libgpiod 2. */
#include "bus/gpiolib.h"

#include "util/base.h"

#include <errno.h>
#include <gpiod.h>
#include <stdio.h>
#include <stdlib.h>

struct gpio_lines {
	struct gpiod_line_request *request;
	/* These are built once, because the data lines may change direction for every byte. */
	struct gpiod_line_config *as_input, *as_output;
	struct gpiod_edge_event_buffer *edges;
	int count;
};

static void copy_name(char *to, const char *name)
{
	snprintf(to, GPIO_NAME_SIZE, "%s", name ? name : "");
}

struct gpio_chip *gpio_chip_open(const char *path, struct gpio_chip_info *info)
{
	struct gpiod_chip *chip = gpiod_chip_open(path);
	struct gpiod_chip_info *gpiod_info = chip ? gpiod_chip_get_info(chip) : NULL;

	if (!gpiod_info) {
		int error = errno;

		gpiod_chip_close(chip);
		errno = error;
		return NULL;
	}
	copy_name(info->label, gpiod_chip_info_get_label(gpiod_info));
	info->lines = (unsigned)gpiod_chip_info_get_num_lines(gpiod_info);
	gpiod_chip_info_free(gpiod_info);
	return (struct gpio_chip *)chip;
}

void gpio_chip_close(struct gpio_chip *chip)
{
	gpiod_chip_close((struct gpiod_chip *)chip);
}

int gpio_chip_describe_line(struct gpio_chip *chip, unsigned offset, struct gpio_line_info *info)
{
	struct gpiod_line_info *gpiod_info =
		gpiod_chip_get_line_info((struct gpiod_chip *)chip, offset);

	if (!gpiod_info)
		return -1;
	copy_name(info->name, gpiod_line_info_get_name(gpiod_info));
	copy_name(info->consumer, gpiod_line_info_get_consumer(gpiod_info));
	info->used = gpiod_line_info_is_used(gpiod_info);
	gpiod_line_info_free(gpiod_info);
	return 0;
}

void gpio_lines_free(struct gpio_lines *lines)
{
	if (!lines)
		return;
	gpiod_line_request_release(lines->request);
	gpiod_line_config_free(lines->as_input);
	gpiod_line_config_free(lines->as_output);
	gpiod_edge_event_buffer_free(lines->edges);
	free(lines);
}

static const enum gpiod_line_value *values_to_array(uint32_t values, enum gpiod_line_value *array)
{
	for (int i = 0; i < MAX_GPIO_LINES; i++)
		array[i] = values >> i & 1 ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
	return array;
}

static struct gpiod_line_config *new_line_config(const unsigned *offsets, int count,
						 enum gpiod_line_direction direction,
						 enum gpiod_line_edge edges, enum gpio_pull pull)
{
	struct gpiod_line_settings *settings = must(gpiod_line_settings_new());
	struct gpiod_line_config *config = must(gpiod_line_config_new());

	gpiod_line_settings_set_direction(settings, direction);
	gpiod_line_settings_set_edge_detection(settings, edges);
	if (pull != GPIO_PULL_NONE)
		gpiod_line_settings_set_bias(settings, pull == GPIO_PULL_UP
							       ? GPIOD_LINE_BIAS_PULL_UP
							       : GPIOD_LINE_BIAS_PULL_DOWN);
	gpiod_line_config_add_line_settings(config, offsets, (size_t)count, settings);
	gpiod_line_settings_free(settings);
	return config;
}

static struct gpiod_line_config *output_config(struct gpio_lines *lines, uint32_t values)
{
	enum gpiod_line_value array[MAX_GPIO_LINES];

	gpiod_line_config_set_output_values(lines->as_output, values_to_array(values, array),
					    (size_t)lines->count);
	return lines->as_output;
}

/* Frees lines on failure. */
static struct gpio_lines *request(struct gpio_lines *lines, const char *path,
				  struct gpiod_line_config *config)
{
	struct gpiod_request_config *request_config = must(gpiod_request_config_new());
	struct gpiod_chip *chip = gpiod_chip_open(path);

	gpiod_request_config_set_consumer(request_config, GPIO_CONSUMER);
	if (chip)
		lines->request = gpiod_chip_request_lines(chip, request_config, config);
	int error = errno;

	gpiod_chip_close(chip);
	gpiod_request_config_free(request_config);
	if (lines->request)
		return lines;
	gpio_lines_free(lines);
	errno = error;
	return NULL;
}

struct gpio_lines *gpio_request_outputs(const char *path, const unsigned *offsets, int count,
					uint32_t values)
{
	struct gpio_lines *lines = alloc_zeroed(sizeof(*lines));

	lines->count = count;
	lines->as_input = new_line_config(offsets, count, GPIOD_LINE_DIRECTION_INPUT,
					  GPIOD_LINE_EDGE_NONE, GPIO_PULL_NONE);
	lines->as_output = new_line_config(offsets, count, GPIOD_LINE_DIRECTION_OUTPUT,
					   GPIOD_LINE_EDGE_NONE, GPIO_PULL_NONE);
	return request(lines, path, output_config(lines, values));
}

struct gpio_lines *gpio_request_button(const char *path, unsigned offset, enum gpio_pull pull)
{
	struct gpio_lines *lines = alloc_zeroed(sizeof(*lines));

	lines->count = 1;
	lines->as_input =
		new_line_config(&offset, 1, GPIOD_LINE_DIRECTION_INPUT, GPIOD_LINE_EDGE_BOTH, pull);
	lines->edges = must(gpiod_edge_event_buffer_new(1));
	return request(lines, path, lines->as_input);
}

int gpio_lines_set(struct gpio_lines *lines, uint32_t values)
{
	enum gpiod_line_value array[MAX_GPIO_LINES];

	return gpiod_line_request_set_values(lines->request, values_to_array(values, array));
}

int gpio_lines_get(struct gpio_lines *lines)
{
	enum gpiod_line_value array[MAX_GPIO_LINES];
	int values = 0;

	if (gpiod_line_request_get_values(lines->request, array))
		return -1;
	for (int i = 0; i < lines->count; i++)
		if (array[i] == GPIOD_LINE_VALUE_ACTIVE)
			values |= 1 << i;
	return values;
}

int gpio_lines_set_direction(struct gpio_lines *lines, bool input, uint32_t values)
{
	return gpiod_line_request_reconfigure_lines(
		lines->request, input ? lines->as_input : output_config(lines, values));
}

int gpio_lines_fd(struct gpio_lines *lines)
{
	return gpiod_line_request_get_fd(lines->request);
}

int gpio_lines_read_edge(struct gpio_lines *lines)
{
	return gpiod_line_request_read_edge_events(lines->request, lines->edges, 1) < 0 ? -1 : 0;
}
