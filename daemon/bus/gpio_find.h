/* From what a config file says to a chip and an offset. */
#ifndef BUS_GPIO_FIND_H
#define BUS_GPIO_FIND_H

#include "bus/gpiolib.h"
#include "bus/wiring.h"

#define GPIO_PATH_SIZE (WIRING_TEXT + 16)
#define GPIO_PI_5_LABEL "pinctrl-rp1"

struct gpio_location {
	char chip[GPIO_PATH_SIZE], label[GPIO_NAME_SIZE];
	unsigned offset;
};

/* facts is NULL for a chip that would not open, and errno says why. True ends the search. */
typedef bool gpio_chip_fn(const char *path, const struct gpio_chip_info *info, void *context);
bool gpio_each_chip(gpio_chip_fn *visit, void *context);

bool gpio_is_pi_header(const char *label);

/*
 * Finds a pin's line, and checks that it is free. chip is a path, name, number or label; if empty,
 * the Raspberry Pi's header, or with kernel_numbers whichever chip has that number in sysfs.
 */
int gpio_find(const char *chip, bool kernel_numbers, const struct pin *pin,
	      struct gpio_location *location, struct problem *problem);

#endif
