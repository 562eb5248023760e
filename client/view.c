/* lcdctl view and press: draw the live panel in the terminal, and send key presses to it. */
#include "client/arguments.h"
#include "client/link.h"
#include "client/snapshot.h"
#include "preview/keyboard.h"
#include "preview/terminal.h"

#include <assert.h>
#include <png.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#define MAX_KEY_LENGTH 200
#define PRESS_SIZE 1024
#define MAX_GLASS_PIXELS (1 << 24)

struct viewer {
	const struct invocation *invocation;
	struct link link;
	int lines_drawn;
	struct preview preview; /* from the latest snapshot */

	/* A panel of pixels needs a screenshot after each snapshot. One is asked for at a time. */
	bool needs_screenshot, awaits_screenshot;
};

static void format_press(const struct invocation *invocation, const char *key,
			 char line[PRESS_SIZE])
{
	char verb[2 * MAX_KEY_LENGTH + 16] = "press ";

	assert(strlen(key) <= MAX_KEY_LENGTH);
	arguments_quote(key, verb + strlen(verb));
	format_command(invocation, verb, line, PRESS_SIZE);
}

enum outcome run_press(const struct invocation *invocation)
{
	char line[PRESS_SIZE];
	struct link link;

	for (int i = 0; i < invocation->count; i++)
		if (!arguments_is_word(invocation->argument[i]) ||
		    strlen(invocation->argument[i]) > MAX_KEY_LENGTH)
			return report_error(USAGE_ERROR,
					    "a key's name is one short word, such as Enter");
	enum outcome outcome = link_open(&link, invocation, false);

	for (int i = 0; !outcome && i < invocation->count; i++) {
		format_press(invocation, invocation->argument[i], line);
		outcome = link_request(&link, line, NULL);
	}
	link_close(&link);
	return outcome;
}

static enum outcome forward_keys(struct viewer *viewer, int *keyboard)
{
	char bytes[256], name[KEYBOARD_NAME_SIZE], line[PRESS_SIZE];
	ssize_t size = read(*keyboard, bytes, sizeof(bytes));

	if (size <= 0)
		*keyboard = -1;
	for (ssize_t at = 0; at < size;) {
		at += (ssize_t)keyboard_decode(bytes + at, (size_t)(size - at), name);
		format_press(viewer->invocation, name, line);
		if (*name && link_send(&viewer->link, line))
			return UNREACHABLE;
	}
	return DONE;
}

/* Returns pixels as struct preview has them, for the caller to free(), or NULL. */
static uint32_t *decode_png(const uint8_t *png, size_t png_size, struct extent *size)
{
	png_image image = { .version = PNG_IMAGE_VERSION };
	uint32_t *pixels = NULL;

	if (png_image_begin_read_from_memory(&image, png, png_size) &&
	    (uint64_t)image.width * image.height <= MAX_GLASS_PIXELS)
		pixels = calloc((size_t)image.width * image.height, sizeof(*pixels));
	image.format =
		__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? PNG_FORMAT_BGRA : PNG_FORMAT_ARGB;
	*size = (struct extent){ (int)image.width, (int)image.height };
	if (pixels && png_image_finish_read(&image, NULL, pixels, 0, NULL))
		return pixels;
	report_error(UNREACHABLE, "cannot read the screenshot: %s",
		     image.message[0] ? image.message : "it is too large");
	png_image_free(&image);
	free(pixels);
	return NULL;
}

static enum outcome draw_screenshot(struct viewer *viewer, const char *line)
{
	size_t size;
	uint8_t *png = screenshot_parse(line, &size);
	uint32_t *pixels = png ? decode_png(png, size, &viewer->preview.glass) : NULL;
	enum outcome outcome = pixels ? DONE : UNREACHABLE;

	viewer->awaits_screenshot = false;
	viewer->preview.pixels = pixels;
	if (pixels)
		terminal_show(stdout, &viewer->preview, &viewer->lines_drawn);
	viewer->preview.pixels = NULL;
	free(pixels);
	free(png);
	return outcome;
}

/* Output that is no terminal gets the text and the dots of any panel. */
static enum outcome draw_snapshot(struct viewer *viewer, const char *line)
{
	if (snapshot_parse(line, &viewer->preview))
		return UNREACHABLE;
	viewer->needs_screenshot = viewer->preview.glass.width && isatty(STDOUT_FILENO);
	if (!viewer->needs_screenshot)
		terminal_show(stdout, &viewer->preview, &viewer->lines_drawn);
	return DONE;
}

/*
 * Draws what is in line, and in any others already in the link's buffer. Skips the `success`
 * replies to key presses.
 */
static enum outcome draw(struct viewer *viewer, const char *line)
{
	char request[DISPLAY_COMMAND_SIZE];

	for (; line; line = link_next_line(&viewer->link)) {
		if (!strcmp(line, "success"))
			continue;
		if (link_check_reply(line))
			return REFUSED;
		if (is_screenshot(line) ? draw_screenshot(viewer, line)
					: draw_snapshot(viewer, line))
			return UNREACHABLE;
	}
	if (!viewer->needs_screenshot || viewer->awaits_screenshot)
		return DONE;
	viewer->needs_screenshot = false;
	viewer->awaits_screenshot = true;
	format_display_command(viewer->invocation, "screenshot", request);
	return link_send(&viewer->link, request);
}

/*
 * Blocks SIGINT and SIGTERM and returns a descriptor that reports them, so that the loop ends
 * normally and restores the terminal's settings.
 */
static int open_signal_fd(void)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	return signalfd(-1, &signals, SFD_CLOEXEC);
}

static enum outcome watch(struct viewer *viewer, const char *first)
{
	struct termios saved_termios;
	bool has_keys = keyboard_set_mode(STDIN_FILENO, &saved_termios);
	struct pollfd ready[] = { { open_signal_fd(), POLLIN, 0 },
				  { viewer->link.fd, POLLIN, 0 },
				  { has_keys ? STDIN_FILENO : -1, POLLIN, 0 } };
	enum outcome outcome = draw(viewer, first);

	while (!outcome && !ferror(stdout) && poll(ready, 3, -1) > 0 && !ready[0].revents) {
		if (ready[2].revents)
			outcome = forward_keys(viewer, &ready[2].fd);
		else if (link_fill(&viewer->link))
			outcome = draw(viewer, link_next_line(&viewer->link));
		else
			outcome = link_report_lost(&viewer->link);
	}
	if (has_keys)
		keyboard_restore_mode(STDIN_FILENO, &saved_termios);
	return outcome;
}

enum outcome run_view(const struct invocation *invocation)
{
	struct viewer viewer = { .invocation = invocation };
	enum outcome outcome = link_open(&viewer.link, invocation, false);
	char line[256], *first = NULL;

	format_command(invocation, "watch", line, sizeof(line));
	if (!outcome)
		outcome = link_request(&viewer.link, line, &first);
	if (!outcome)
		outcome = watch(&viewer, first);
	link_close(&viewer.link);
	return outcome;
}
