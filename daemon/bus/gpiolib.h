/*
 * The part of libgpiod that the daemon needs, behind one interface for versions 1 and 2. On failure
 * the functions return NULL or -1, and set errno. They keep no pointers to their arguments.
 */
#ifndef BUS_GPIOLIB_H
#define BUS_GPIOLIB_H

#include <stdbool.h>
#include <stdint.h>

#define GPIO_CONSUMER "lcdmuxd"
#define MAX_GPIO_LINES 32 /* in one request */
#define GPIO_NAME_SIZE 33

struct gpio_chip;
struct gpio_lines;

enum gpio_pull { GPIO_PULL_NONE, GPIO_PULL_UP, GPIO_PULL_DOWN };

struct gpio_chip_info {
	char label[GPIO_NAME_SIZE];
	unsigned lines;
};

struct gpio_line_info {
	char name[GPIO_NAME_SIZE], consumer[GPIO_NAME_SIZE];
	bool used;
};

/* Opens a chip and fills in info. Close the result with gpio_chip_close(). */
struct gpio_chip *gpio_chip_open(const char *path, struct gpio_chip_info *info);
void gpio_chip_close(struct gpio_chip *chip);
int gpio_chip_describe_line(struct gpio_chip *chip, unsigned offset, struct gpio_line_info *info);

/*
 * Claims lines of the chip at path as outputs, with these initial values. Here and below, bit i of
 * the values belongs to offsets[i]. Release the result with gpio_lines_free().
 */
struct gpio_lines *gpio_request_outputs(const char *path, const unsigned *offsets, int count,
					uint32_t values);

/*
 * Claims one input that reports both edges. Release it with gpio_lines_free(). Before Linux 5.5,
 * a pull gives EINVAL.
 */
struct gpio_lines *gpio_request_button(const char *path, unsigned offset, enum gpio_pull pull);
void gpio_lines_free(struct gpio_lines *lines); /* accepts NULL */

int gpio_lines_set(struct gpio_lines *lines, uint32_t values);

/* Returns the values of the lines. */
int gpio_lines_get(struct gpio_lines *lines);

/* Makes lines from gpio_request_outputs() inputs, or outputs again with these values. */
int gpio_lines_set_direction(struct gpio_lines *lines, bool input, uint32_t values);

/* A descriptor that is readable while an edge event is waiting. It belongs to lines. */
int gpio_lines_fd(struct gpio_lines *lines);

/* Reads and discards one edge event. Blocks if there is none. */
int gpio_lines_read_edge(struct gpio_lines *lines);

#endif
