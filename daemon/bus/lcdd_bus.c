/*
 * The bus to an LCDd, of which we are a client. Commands are queued, and a flush sends them
 * together, so that LCDd draws them as one picture. Their replies are not waited for.
 */
#include "bus/bus.h"
#include "bus/tcp_connect.h"
#include "proto/bounds.h"
#include "proto/lines.h"
#include "proto/number.h"
#include "util/clock.h"
#include "util/file.h"
#include "util/log.h"

#include <assert.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* LCDd answers nothing while it writes to its display, which may be slow. */
#define ANSWER_TIMEOUT (5 * SECOND)

/*
 * LCDd drops a command that reaches it in two pieces. So each write has only whole commands, is
 * less than the smallest TCP segment, and has MSG_EOR, which keeps the kernel from joining it to
 * the next.
 */
#define MAX_WRITE 512

#define HINT "check that it runs, and that Address= has the Port of its LCDd.conf"

/* The names that LCDd's drivers and its sample config give to keys. A command takes 38 at most. */
static const char *const usual_keys[] = {
	"Up Down Left Right Enter Escape Menu F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 F11 F12 0 1 2 3 4 5 6 "
	"7 8 9 * #",
	"A B C D E F G H I J K L M N O P Q R S T U V W X Y Z",
};

struct lcdd_bus {
	struct bus bus;
	struct lines lines;
	nanos noop_sent_at; /* or NEVER once it is answered */
	bool has_logged_refusal;
	size_t queued;
	uint8_t queue[MAX_WRITE];
};

static int lcdd_flush(struct bus *bus)
{
	struct lcdd_bus *lcdd = (struct lcdd_bus *)bus;
	size_t count = lcdd->queued;

	lcdd->queued = 0;
	return count ? file_check_count(
			       send(bus->input_fd, lcdd->queue, count, MSG_NOSIGNAL | MSG_EOR),
			       count)
		     : 0;
}

static int lcdd_write(struct bus *bus, const uint8_t *bytes, size_t count)
{
	struct lcdd_bus *lcdd = (struct lcdd_bus *)bus;

	assert(count <= MAX_WRITE);
	if (lcdd->queued + count > sizeof(lcdd->queue) && lcdd_flush(bus))
		return -1;
	memcpy(lcdd->queue + lcdd->queued, bytes, count);
	lcdd->queued += count;
	return 0;
}

static int queue_text(struct bus *bus, const char *text)
{
	return lcdd_write(bus, (const uint8_t *)text, strlen(text));
}

/* Reads once. Returns 0, or -1 and errno. */
static int read_more(struct lcdd_bus *lcdd, int flags)
{
	size_t room;
	char *space = must(lines_reserve(&lcdd->lines, &room));
	ssize_t count = recv(lcdd->bus.input_fd, space, room, flags);

	if (count > 0)
		lines_add(&lcdd->lines, (size_t)count);
	else if (!count)
		errno = ECONNRESET;
	return count > 0 ? 0 : -1;
}

/* Returns what follows the prefix, or NULL if the line does not start with it. */
static const char *after(const char *line, const char *prefix)
{
	return strncmp(line, prefix, strlen(prefix)) ? NULL : line + strlen(prefix);
}

static void take_lines(struct lcdd_bus *lcdd, bus_key_fn *on_key, void *context)
{
	for (char *line; lines_next(&lcdd->lines, false, &line) != LINE_NONE;) {
		if (after(line, "key ")) {
			on_key(context, after(line, "key "));
		} else if (after(line, "noop")) {
			lcdd->noop_sent_at = NEVER;
		} else if (after(line, "huh? Could not reserve")) {
			log_notice("%s keeps a key for itself: %.80s", lcdd->bus.name, line);
		} else if (after(line, "huh?")) {
			if (!lcdd->has_logged_refusal)
				log_warning("%s has refused a command: %.200s", lcdd->bus.name,
					    line);
			lcdd->bus.has_lost_data = true;
			lcdd->has_logged_refusal = true;
		}
	}
}

static int lcdd_receive(struct bus *bus, bus_key_fn *on_key, void *context)
{
	struct lcdd_bus *lcdd = (struct lcdd_bus *)bus;

	take_lines(lcdd, on_key, context); /* those that came with the greeting */
	if (read_more(lcdd, MSG_DONTWAIT))
		return errno == EAGAIN ? 0 : -1;
	take_lines(lcdd, on_key, context);
	return 0;
}

/* Notices an LCDd that hangs, or whose machine has gone, by a noop that stays unanswered. */
static int lcdd_prepare(struct bus *bus)
{
	struct lcdd_bus *lcdd = (struct lcdd_bus *)bus;

	errno = ETIMEDOUT;
	if (lcdd->noop_sent_at != NEVER)
		return clock_now() - lcdd->noop_sent_at < ANSWER_TIMEOUT ? 0 : -1;
	lcdd->noop_sent_at = clock_now();
	return queue_text(bus, "noop\n");
}

static void lcdd_close(struct bus *bus)
{
	if (bus->input_fd >= 0)
		close(bus->input_fd);
	lines_clear(&((struct lcdd_bus *)bus)->lines);
	free(bus);
}

static int number_after(const char *greeting, const char *word)
{
	const char *at = strstr(greeting, word);

	return at ? clamp_int(number_leading(at + strlen(word)), 0, MAX_LINE) : 0;
}

static int greet(struct lcdd_bus *lcdd, struct failure *failure)
{
	struct bus *bus = &lcdd->bus;
	nanos deadline = clock_now() + ANSWER_TIMEOUT;
	char *line;

	if (queue_text(bus, "hello\n") || lcdd_flush(bus))
		return failure_set(failure, "%s", strerror(errno));
	while (lines_next(&lcdd->lines, false, &line) == LINE_NONE) {
		errno = EAGAIN;
		if (clock_now() > deadline || read_more(lcdd, 0))
			return failure_set(failure, "%s",
					   errno == EAGAIN ? "it does not answer hello"
							   : strerror(errno));
	}
	bus->geometry =
		(struct geometry){ number_after(line, " wid "), number_after(line, " hgt ") };
	bus->cell_width = number_after(line, " cellwid ");
	bus->cell_height = number_after(line, " cellhgt ");
	if (!after(line, "connect ") || !bus->geometry.width || !bus->geometry.height)
		return failure_set(failure, "it answers hello with \"%.80s\"", line);
	return 0;
}

static void ask_for_keys(struct bus *bus, const char *names)
{
	char line[2 * WIRING_TEXT_SIZE];

	snprintf(line, sizeof(line), "client_add_key -shared %s\n", names);
	if (*names)
		queue_text(bus, line);
}

struct bus *lcdd_bus_open(const struct wiring *wiring, const char *more_keys,
			  struct failure *failure)
{
	static const struct bus_ops ops = { .write = lcdd_write,
					    .close = lcdd_close,
					    .flush = lcdd_flush,
					    .prepare = lcdd_prepare,
					    .receive = lcdd_receive };
	struct lcdd_bus *lcdd = alloc_zeroed(sizeof(*lcdd));
	struct bus *bus = &lcdd->bus;

	bus_init(bus, &ops, wiring, 0);
	snprintf(bus->name, sizeof(bus->name), "LCDd at %s port %d", wiring->device,
		 wiring->address);
	bus->hint = HINT;
	lcdd->noop_sent_at = NEVER;
	bus->input_fd = tcp_connect(wiring->device, wiring->address, ANSWER_TIMEOUT, failure);
	if (bus->input_fd < 0 || greet(lcdd, failure)) {
		failure_set(failure, "cannot reach %s: %s; " HINT, bus->name, failure->text);
		lcdd_close(bus);
		return NULL;
	}
	for (int i = 0; i < COUNT(usual_keys); i++)
		ask_for_keys(bus, usual_keys[i]);
	ask_for_keys(bus, more_keys);
	return bus;
}
