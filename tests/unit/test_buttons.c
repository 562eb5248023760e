/* Buttons on GPIO lines. This file stands in for libgpiod, with one chip that has one line. */
#include "bus/gpiolib.h"
#include "input/input.h"
#include "tests/unit/unit.h"

#include <errno.h>
#include <sys/eventfd.h>
#include <unistd.h>

struct gpio_lines {
	int edges; /* an eventfd that counts the pending edges */
	bool down, unplugged;
};

static struct gpio_lines line;
static struct input *keys;
static int presses;

struct gpio_chip *gpio_chip_open(const char *path, struct gpio_chip_info *info)
{
	*info = (struct gpio_chip_info){ "test", 1 };
	errno = ENOENT;
	return line.unplugged ? NULL : (struct gpio_chip *)&line;
}

void gpio_chip_close(struct gpio_chip *chip)
{
}

int gpio_chip_describe_line(struct gpio_chip *chip, unsigned offset, struct gpio_line_info *info)
{
	*info = (struct gpio_line_info){ .used = false };
	return 0;
}

struct gpio_lines *gpio_request_button(const char *path, unsigned offset, bool pull_up)
{
	line.edges = eventfd(0, EFD_SEMAPHORE | EFD_NONBLOCK);
	return &line;
}

void gpio_lines_free(struct gpio_lines *lines)
{
	if (lines)
		close(lines->edges);
}

int gpio_lines_get(struct gpio_lines *lines)
{
	return !lines->down;
}

int gpio_lines_fd(struct gpio_lines *lines)
{
	return lines->edges;
}

int gpio_lines_read_edge(struct gpio_lines *lines)
{
	eventfd_t count;

	errno = ENODEV;
	return lines->unplugged ? -1 : eventfd_read(lines->edges, &count);
}

/* No unit test drives a panel through libgpiod. */
struct gpio_lines *gpio_request_outputs(const char *path, const unsigned *offsets, int count,
					uint32_t values)
{
	abort();
}

int gpio_lines_set(struct gpio_lines *lines, uint32_t values)
{
	abort();
}

int gpio_lines_set_direction(struct gpio_lines *lines, bool input, uint32_t values)
{
	abort();
}

static void count_press(void *context, const char *name)
{
	presses++;
}

static void open_keys(bool down)
{
	struct failure failure;

	begin_with_loop("Driver=gpio_keys\n[gpio_keys]\ngpiochip=0\nkey=0,F1", "");
	line = (struct gpio_lines){ .down = down };
	presses = 0;
	keys = gpio_keys_open(loop->base, &world->config->inputs[0].spec,
			      (struct key_sink){ count_press }, &failure);
	ck_assert_ptr_nonnull(keys);
}

static void run_for_ms(int milliseconds)
{
	loop_run(loop, milliseconds * MS, milliseconds);
}

static void set_button(bool down, int milliseconds)
{
	line.down = down;
	eventfd_write(line.edges, 1);
	run_for_ms(milliseconds);
}

static void bounce_to(bool down)
{
	for (int i = 0; i < 7; i++)
		set_button(i % 2 ? !down : down, 4);
}

START_TEST(a_bouncing_button_presses_once_and_repeats_while_held)
{
	open_keys(false);
	bounce_to(true);
	run_for_ms(450);
	ck_assert_int_eq(presses, 1);
	run_for_ms(420);
	ck_assert_int_eq(presses, 4);
	bounce_to(false);
	run_for_ms(2000);
	ck_assert_int_eq(presses, 4);
	input_close(keys);
}
END_TEST

START_TEST(a_line_that_stays_low_does_not_repeat_for_ever)
{
	open_keys(_i);
	set_button(true, 70000);
	ck_assert_int_eq(presses, _i ? 0 : 401);
	presses = 0;
	set_button(false, 100);
	set_button(true, 100);
	ck_assert_int_eq(presses, 1);
	input_close(keys);
}
END_TEST

START_TEST(a_chip_that_is_plugged_in_again_is_found_again)
{
	open_keys(false);
	line.unplugged = true;
	set_button(false, 3000);
	line.unplugged = false;
	run_for_ms(1100);
	set_button(true, 100);
	ck_assert_int_eq(presses, 1);
	input_close(keys);
}
END_TEST

void add_button_tests(TCase *tests)
{
	tcase_add_test(tests, a_bouncing_button_presses_once_and_repeats_while_held);
	tcase_add_loop_test(tests, a_line_that_stays_low_does_not_repeat_for_ever, 0, 2);
	tcase_add_test(tests, a_chip_that_is_plugged_in_again_is_found_again);
}
