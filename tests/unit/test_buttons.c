/*
 * Buttons on GPIO lines and evdev devices, and keys that come with no release. This file stands in
 * for libgpiod, with one chip that has one line.
 */
#include "bus/gpiolib.h"
#include "input/repeat_detector.h"
#include "tests/unit/unit.h"

#include <errno.h>
#include <event2/event.h>
#include <fcntl.h>
#include <linux/input.h>
#include <stdio.h>
#include <sys/eventfd.h>
#include <unistd.h>

struct gpio_lines {
	int edges; /* an eventfd that counts the pending edges */
	bool down, unplugged;
	enum gpio_pull pull;
};

static struct gpio_lines line;
static struct input *keys;
static int presses;
static char sent[4096]; /* each key's name, then + for a repeat or ~ for a possible bounce */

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

struct gpio_lines *gpio_request_button(const char *path, unsigned offset, enum gpio_pull pull)
{
	line.pull = pull;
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
	return lines->down == (lines->pull == GPIO_PULL_DOWN);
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

static void count_press(void *context, const struct key_press *press)
{
	presses++;
	string_append(sent, sizeof(sent), "%s%s ", press->name,
		      press->is_repeat	     ? "+"
		      : press->may_be_bounce ? "~"
					     : "");
}

static void begin_counting(const char *server)
{
	begin_with_loop(server, "");
	presses = 0;
	*sent = '\0';
}

#define GPIO_KEYS "Driver=gpio_keys\n[gpio_keys]\ngpiochip=0\n"

static void open_keys(const char *server, bool down)
{
	struct failure failure;

	begin_counting(server);
	line = (struct gpio_lines){ .down = down };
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
	open_keys(_i ? GPIO_KEYS "key=0,F1\nActiveHigh=yes" : GPIO_KEYS "key=0,F1", false);
	ck_assert_int_eq(line.pull, _i ? GPIO_PULL_DOWN : GPIO_PULL_UP);
	bounce_to(true);
	run_for_ms(450);
	ck_assert_int_eq(presses, 1);
	run_for_ms(420);
	ck_assert_int_eq(presses, 4);
	bounce_to(false);
	run_for_ms(2000);
	ck_assert_str_eq(sent, "F1 F1+ F1+ F1+ ");
	input_close(keys);
}
END_TEST

START_TEST(a_line_that_stays_low_does_not_repeat_for_ever)
{
	open_keys(GPIO_KEYS "key=0,F1", _i);
	set_button(true, 70000);
	ck_assert(_i ? !presses : presses > 390 && presses < 400);
	presses = 0;
	set_button(false, 100);
	set_button(true, 100);
	ck_assert_int_eq(presses, 1);
	input_close(keys);
}
END_TEST

START_TEST(a_chip_that_is_plugged_in_again_is_found_again)
{
	open_keys(GPIO_KEYS "key=0,F1", false);
	line.unplugged = true;
	set_button(false, 3000);
	line.unplugged = false;
	run_for_ms(1100);
	set_button(true, 100);
	ck_assert_int_eq(presses, 1);
	input_close(keys);
}
END_TEST

/* The milliseconds for which the button is down, then up, and so on. */
static const struct {
	const char *config;
	int times[5];
	const char *sent;
} long_presses[] = {
	{ GPIO_KEYS "key=0,Down,F2", { 700 }, "" },
	{ GPIO_KEYS "key=0,Down,F2", { 780, 2000 }, "Down " },
	{ GPIO_KEYS "key=0,Down,F2", { 830 }, "F2 " },
	{ GPIO_KEYS "key=0,Down,F2", { 70000, 200, 100, 100 }, "F2 Down " },
	{ GPIO_KEYS "key=0,Down,F2", { 1000, 130, 1000 }, "F2 F2~ " },
	{ GPIO_KEYS "key=0,Down,F2", { 1000, 170, 1000 }, "F2 F2 " },
	{ GPIO_KEYS "key=0,,F2", { 100, 200, 1000, 100 }, "F2 " },
};

START_TEST(a_long_press_is_another_key)
{
	open_keys(long_presses[_i].config, false);
	for (int i = 0; long_presses[_i].times[i]; i++)
		set_button(i % 2 == 0, long_presses[_i].times[i]);
	ck_assert_str_eq(sent, long_presses[_i].sent);
	input_close(keys);
}
END_TEST

START_TEST(a_line_that_fails_during_a_press_sends_no_key)
{
	open_keys(GPIO_KEYS "key=0,Down,F2", false);
	set_button(true, 100);
	line.unplugged = true;
	set_button(true, 2000);
	ck_assert_str_eq(sent, "");
	input_close(keys);
}
END_TEST

START_TEST(an_evdev_key_says_when_it_repeats_and_may_have_a_long_press)
{
	/* The type, the code and the value, and the milliseconds that follow. */
	static const int events[][4] = {
		{ EV_KEY, KEY_UP, 1, 250 }, { EV_KEY, KEY_UP, 2, 30 },
		{ EV_KEY, KEY_UP, 0, 30 },  { EV_KEY, KEY_UP, 1, 30 },
		{ EV_KEY, KEY_A, 1, 250 },  { EV_KEY, KEY_A, 2, 30 },
		{ EV_KEY, KEY_A, 0, 200 },  { EV_KEY, KEY_A, 1, 900 },
		{ EV_KEY, KEY_A, 2, 30 },   { EV_KEY, KEY_A, 0, 200 },
		{ EV_KEY, KEY_A, 1, 30 },   { EV_SYN, SYN_DROPPED, 0, 900 },
		{ EV_KEY, KEY_A, 1, 30 },
	};
	struct failure failure;
	int ends[2];

	begin_counting("Driver=linux_input\n[linux_input]\nkey=30,Down,F2");
	struct input_spec *spec = &world->config->inputs[0].spec;

	ck_assert_int_eq(pipe(ends), 0);
	snprintf(spec->device, sizeof(spec->device), "/proc/self/fd/%d", ends[0]);
	keys = evdev_open(loop->base, spec, (struct key_sink){ count_press }, &failure);
	close(ends[0]);
	for (int i = 0; i < COUNT(events); i++) {
		struct input_event event = { .type = (uint16_t)events[i][0],
					     .code = (uint16_t)events[i][1],
					     .value = events[i][2] };

		ck_assert_int_eq(write(ends[1], &event, sizeof(event)), sizeof(event));
		run_for_ms(events[i][3]);
	}
	close(ends[1]);
	run_for_ms(900);
	ck_assert_str_eq(sent, "Up Up+ Up~ Down F2 ");
	input_close(keys);
}
END_TEST

/* Each letter is a key, and is followed by its pause in milliseconds. */
static const char *const streams[][2] = {
	{ "A500 A67 A67 A0 A300 A500", "A A+ A+ A+ A+ A " },
	{ "A250 A33 A33 B500", "A A+ A+ B " },
	{ "A1000 A100 A500", "A A+ A+ " },
	{ "A300 A300 A100 B500", "A A A B " },
	{ "A0 A100 A1200 A0", "A A A A " },
};

START_TEST(repeats_are_told_from_taps_by_their_timing)
{
	begin_counting("");
	struct repeat_detector *detector =
		repeat_detector_new(loop->base, (struct key_sink){ count_press });

	for (char *at = (char *)streams[_i][0]; *at; at += *at == ' ') {
		repeat_detector_feed(detector, (char[]){ *at, '\0' });
		run_for_ms((int)strtol(at + 1, &at, 10));
	}
	ck_assert_str_eq(sent, streams[_i][1]);
	repeat_detector_free(detector);
}
END_TEST

START_TEST(a_key_that_is_held_back_goes_with_its_detector)
{
	begin_counting("");
	int events = event_base_get_num_events(loop->base, EVENT_BASE_COUNT_ADDED);
	struct repeat_detector *detector =
		repeat_detector_new(loop->base, (struct key_sink){ count_press });

	repeat_detector_feed(detector, "A");
	run_for_ms(300);
	repeat_detector_feed(detector, "A");
	ck_assert_int_eq(event_base_get_num_events(loop->base, EVENT_BASE_COUNT_ADDED), events + 1);
	repeat_detector_free(detector);
	ck_assert_int_eq(event_base_get_num_events(loop->base, EVENT_BASE_COUNT_ADDED), events);
	ck_assert_str_eq(sent, "A ");
}
END_TEST

static bool takes_key_line(const char *names)
{
	struct failure failure;
	char text[256];

	snprintf(text, sizeof(text), "[server]\nDriver=text\n" GPIO_KEYS "key=4,%s", names);
	struct config *config = world_config(text, strlen(text), &failure);
	bool is_taken = config;

	free(config);
	return is_taken;
}

#define LONGEST_NAME "12345678901234567890123456789012345678901234567"

START_TEST(a_key_line_has_one_name_or_two)
{
	ck_assert(takes_key_line(",") && takes_key_line(LONGEST_NAME "," LONGEST_NAME));
	ck_assert(!takes_key_line("") && !takes_key_line("A,") && !takes_key_line("A,B,C"));
	ck_assert(!takes_key_line("x" LONGEST_NAME) && !takes_key_line("A,x" LONGEST_NAME));
}
END_TEST

void add_button_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_bouncing_button_presses_once_and_repeats_while_held, 0, 2);
	tcase_add_loop_test(tests, a_line_that_stays_low_does_not_repeat_for_ever, 0, 2);
	tcase_add_test(tests, a_chip_that_is_plugged_in_again_is_found_again);
	tcase_add_loop_test(tests, a_long_press_is_another_key, 0, COUNT(long_presses));
	tcase_add_test(tests, a_line_that_fails_during_a_press_sends_no_key);
	tcase_add_test(tests, an_evdev_key_says_when_it_repeats_and_may_have_a_long_press);
	tcase_add_loop_test(tests, repeats_are_told_from_taps_by_their_timing, 0, COUNT(streams));
	tcase_add_test(tests, a_key_that_is_held_back_goes_with_its_detector);
	tcase_add_test(tests, a_key_line_has_one_name_or_two);
}
