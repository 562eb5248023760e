/* The little that is needed of libgpiod, the same for versions 1 and 2. Failure is NULL or -1, and
 * errno. */
#ifndef BUS_GPIOLIB_H
#define BUS_GPIOLIB_H

#include <stdbool.h>
#include <stdint.h>

#define GPIO_CONSUMER "lcdmuxd"
#define MAX_GPIO_LINES 32 /* in one request */
#define GPIO_NAME_SIZE 33

struct gpio_chip;
struct gpio_lines;

struct gpio_chip_info {
	char label[GPIO_NAME_SIZE];
	unsigned lines;
};

struct gpio_line_info {
	char name[GPIO_NAME_SIZE], consumer[GPIO_NAME_SIZE];
	bool used;
};

struct gpio_chip *gpio_chip_open(const char *path, struct gpio_chip_info *info);
void gpio_chip_close(struct gpio_chip *chip);
int gpio_chip_describe_line(struct gpio_chip *chip, unsigned offset, struct gpio_line_info *info);

/* Values are words with a bit for each offset, in the order given. Release with gpio_lines_free().
 */
struct gpio_lines *gpio_request_outputs(const char *path, const unsigned *offsets, int count,
					uint32_t values);

/* One input, pulled up, that reports both edges. */
struct gpio_lines *gpio_request_button(const char *path, unsigned offset);
void gpio_lines_free(struct gpio_lines *lines); /* accepts NULL */

int gpio_lines_set(struct gpio_lines *lines, uint32_t values);
int gpio_lines_get(struct gpio_lines *lines);
int gpio_lines_turn(struct gpio_lines *lines, bool input, uint32_t values);

/* Readable when there is an edge to take. */
int gpio_lines_fd(struct gpio_lines *lines);
int gpio_lines_take_edge(struct gpio_lines *lines);

#endif
