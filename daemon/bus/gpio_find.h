/* Finds the GPIO chip and line offset that a pin in the config file refers to. */
#ifndef BUS_GPIO_FIND_H
#define BUS_GPIO_FIND_H

#include "bus/gpiolib.h"
#include "bus/wiring.h"

#define GPIO_PATH_SIZE (WIRING_TEXT_SIZE + 16)
#define GPIO_PI_5_LABEL "pinctrl-rp1"

struct gpio_location {
	char chip[GPIO_PATH_SIZE], label[GPIO_NAME_SIZE]; /* the chip's path and label */
	unsigned offset;
};

/*
 * info is NULL for a chip that could not be opened, and errno then says why. path and info are
 * valid only during the call. Return true to end the search.
 */
typedef bool gpio_chip_fn(const char *path, const struct gpio_chip_info *info, void *context);

/* Calls visit for each /dev/gpiochip*. Returns whether a call ended the search. */
bool gpio_each_chip(gpio_chip_fn *visit, void *context);

/* Whether the chip with this label drives the pin header of a Raspberry Pi. */
bool gpio_is_pi_header(const char *label);

/*
 * Finds a pin's line and checks that it is free, without claiming it. chip is a path, name, number
 * or label. An empty one means the Raspberry Pi's header or, with kernel_numbers, whichever chip
 * has the pin's number in sysfs. Returns 0, or -1 with failure set.
 */
int gpio_find(const char *chip, bool kernel_numbers, const struct pin *pin,
	      struct gpio_location *location, struct failure *failure);

#endif
