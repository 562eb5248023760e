#include "client/sysinfo/screen_link.h"

#include "proto/bounds.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#define CHARACTER_CELL_WIDTH 5 /* a graphic display's cells are wider */
#define MAX_CELL_WIDTH 8
#define MAX_DOTS_ACROSS MAX_HISTORY
#define KEEP_ALIVE_MS 30000 /* a daemon that has lost power is noticed only by sending to it */

static bool starts_with(const char *line, const char *word)
{
	return !strncmp(line, word, strlen(word));
}

/* Returns the next line that is not an event, or NULL if the connection is lost. */
static const char *next_reply(struct link *link)
{
	for (;;) {
		const char *line = link_next_line(link);

		if (line && !starts_with(line, "listen ") && !starts_with(line, "ignore "))
			return line;
		if (!line && !link_fill(link))
			return NULL;
	}
}

static enum outcome check_replies(struct screen_link *screen)
{
	for (; screen->replies_owed; screen->replies_owed--) {
		const char *reply = next_reply(&screen->link);

		if (!reply)
			return link_report_lost(&screen->link);
		if (link_check_reply(reply))
			return REFUSED;
	}
	return DONE;
}

static int greeting_number(const char *greeting, const char *key, int max)
{
	const char *at = strstr(greeting, key);
	long number = at ? strtol(at + strlen(key), NULL, 10) : 0;

	return (int)MAX(0, MIN(number, max));
}

static enum outcome greet(struct screen_link *screen)
{
	struct panel_size *panel = &screen->panel;
	char *greeting;
	enum outcome outcome = link_request(&screen->link, "hello", &greeting);

	if (outcome)
		return outcome;
	panel->cell_width = greeting_number(greeting, " cellwid ", MAX_CELL_WIDTH);
	panel->rows = greeting_number(greeting, " hgt ", MAX_ROWS);
	panel->columns =
		greeting_number(greeting, " wid ", MAX_DOTS_ACROSS / MAX(1, panel->cell_width));
	if (!panel->columns || !panel->rows || !panel->cell_width)
		return link_report_wrong_peer(&screen->link, REFUSED);
	return DONE;
}

/* A daemon that refuses -fallback is older than the bigtext widget too, and gets plain text. */
static enum outcome add_screen(struct screen_link *screen, const char *priority)
{
	dprintf(screen->link.fd,
		"client_set -name sysinfo\nscreen_add " SCREEN_ID "\nscreen_set " SCREEN_ID
		" -priority %s -heartbeat off\nscreen_set " SCREEN_ID " -fallback on\nnoop\n",
		priority);
	screen->replies_owed = 4;
	enum outcome outcome = check_replies(screen);
	const char *reply;

	if (outcome)
		return outcome;
	while ((reply = next_reply(&screen->link)) && !starts_with(reply, "noop"))
		screen->panel.graphic = !strcmp(reply, "success") &&
					screen->panel.cell_width > CHARACTER_CELL_WIDTH;
	return reply ? DONE : link_report_lost(&screen->link);
}

enum outcome screen_link_open(struct screen_link *screen, const struct invocation *invocation,
			      bool quiet)
{
	const char *priority = invocation->option[OPTION_PRIORITY];
	enum outcome outcome = link_open(&screen->link, invocation, quiet);

	if (!outcome)
		outcome = greet(screen);
	if (!outcome)
		outcome = add_screen(screen, priority ? priority : "background");
	return outcome;
}

void screen_link_close(struct screen_link *screen)
{
	link_close(&screen->link);
	page_widgets_clear(&screen->sent);
	screen->replies_owed = 0;
}

/* The commands go in one write, so that the daemon draws them as one picture. */
static enum outcome send_changes(struct screen_link *screen, const struct page_widgets *list,
				 long long now_ms)
{
	char *commands = NULL;
	size_t size = 0;
	FILE *out = open_memstream(&commands, &size);

	if (!out)
		return report_error(USAGE_ERROR, "out of memory");
	screen->replies_owed = page_widgets_write_changes(&screen->sent, list, out);
	if (!screen->replies_owed && now_ms - screen->sent_at_ms >= KEEP_ALIVE_MS) {
		fputs("noop\n", out);
		screen->replies_owed++;
	}
	fclose(out);
	bool is_sent = !size || write(screen->link.fd, commands, size) == (ssize_t)size;

	if (size)
		screen->sent_at_ms = now_ms;
	free(commands);
	return is_sent ? DONE : link_report_lost(&screen->link);
}

enum outcome screen_link_update(struct screen_link *screen, struct page_widgets *list,
				long long now_ms)
{
	enum outcome outcome = check_replies(screen);

	if (!outcome)
		outcome = send_changes(screen, list, now_ms);
	page_widgets_clear(&screen->sent);
	screen->sent = *list;
	list->count = 0;
	return outcome;
}
