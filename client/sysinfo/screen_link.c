#include "client/sysinfo/screen_link.h"

#include "proto/bounds.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#define MAX_CELL_WIDTH 8
#define MAX_DOTS_ACROSS MAX_HISTORY
#define KEEP_ALIVE_MS 30000 /* a daemon that has lost power is noticed only by sending to it */

static bool starts_with(const char *line, const char *word)
{
	return !strncmp(line, word, strlen(word));
}

static bool take_event(struct screen_link *screen, const char *line)
{
	bool listens = starts_with(line, "listen ");

	if (!listens && !starts_with(line, "ignore "))
		return false;
	pager_set_on_show(&screen->pager, listens, clock_ms(CLOCK_MONOTONIC));
	screen->pager.due_ms = 0;
	return true;
}

/* Returns the next line that is not an event, or NULL if the connection is lost. */
static const char *next_reply(struct screen_link *screen)
{
	for (;;) {
		const char *line = link_next_line(&screen->link);

		if (line && !take_event(screen, line))
			return line;
		if (!line && !link_fill(&screen->link))
			return NULL;
	}
}

static enum outcome check_replies(struct screen_link *screen)
{
	for (; screen->replies_owed; screen->replies_owed--) {
		const char *reply = next_reply(screen);

		if (!reply)
			return link_report_lost(&screen->link);
		if (link_check_reply(reply))
			return REFUSED;
	}
	return DONE;
}

/* Also takes the events that were read along with the last reply, as they would wake nobody. */
static enum outcome catch_up(struct screen_link *screen)
{
	enum outcome outcome = check_replies(screen);

	for (const char *line; !outcome && (line = link_next_line(&screen->link));)
		take_event(screen, line);
	return outcome;
}

enum outcome screen_link_receive(struct screen_link *screen)
{
	if (!screen->replies_owed && !link_fill(&screen->link))
		return link_report_lost(&screen->link);
	return catch_up(screen);
}

bool screen_link_awaits_events(const struct screen_link *screen)
{
	return screen->pager.turn_ticks;
}

bool screen_link_is_due(const struct screen_link *screen, long long now_ms)
{
	return now_ms >= screen->pager.due_ms || now_ms - screen->sent_at_ms >= KEEP_ALIVE_MS;
}

static int number_after(const char *reply, const char *key, int max)
{
	const char *at = strstr(reply, key);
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
	*panel = (struct panel_size){ 0 };
	panel->cell_width = number_after(greeting, " cellwid ", MAX_CELL_WIDTH);
	panel->rows = number_after(greeting, " hgt ", MAX_ROWS);
	panel->columns =
		number_after(greeting, " wid ", MAX_DOTS_ACROSS / MAX(1, panel->cell_width));
	if (!panel->columns || !panel->rows || !panel->cell_width)
		return link_report_wrong_peer(&screen->link, REFUSED);
	return DONE;
}

/* LCDd and older daemons refuse some of these, and then get only LCDproc's widgets. */
static enum outcome use_additions(struct screen_link *screen)
{
	struct panel_size *panel = &screen->panel;
	const char *reply;

	dprintf(screen->link.fd, "screen_set " SCREEN_ID " -fallback on\nscreen_set " SCREEN_ID
				 " -text message\ndisplay_info\nnoop\n");
	while ((reply = next_reply(screen)) && !starts_with(reply, "noop")) {
		if (starts_with(reply, "display ")) {
			panel->has_gauges = true;
			panel->graphic = number_after(reply, " graphic ", 1);
			panel->gap_row = number_after(reply, " gap_row ", MAX_ROWS);
		}
	}
	return reply ? DONE : link_report_lost(&screen->link);
}

static enum outcome add_screen(struct screen_link *screen, const char *priority, const char *name)
{
	char quoted[2 * FIELD_TEXT_SIZE + 4];

	append_quoted(quoted, name);
	dprintf(screen->link.fd,
		"client_set -name sysinfo\nscreen_add " SCREEN_ID "\nscreen_set " SCREEN_ID
		" -priority %s -name%s -heartbeat off\n",
		priority, quoted);
	screen->replies_owed = 5;
	enum outcome outcome = check_replies(screen);

	return outcome ? outcome : use_additions(screen);
}

enum outcome screen_link_open(struct screen_link *screen, const struct invocation *invocation,
			      const char *name, bool quiet)
{
	const char *priority = invocation->option[OPTION_PRIORITY];
	enum outcome outcome = link_open(&screen->link, invocation, quiet);

	if (!outcome)
		outcome = greet(screen);
	if (!outcome)
		outcome = add_screen(screen, priority ? priority : "background", name);
	return outcome;
}

void screen_link_close(struct screen_link *screen)
{
	link_close(&screen->link);
	page_widgets_clear(&screen->sent);
	screen->replies_owed = screen->sent_ticks = 0;
	screen->pager = (struct pager){ .due_ms = NEVER_MS };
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
	if (screen->pager.turn_ticks != screen->sent_ticks) {
		screen->sent_ticks = screen->pager.turn_ticks;
		fprintf(out, "screen_set " SCREEN_ID " -duration %d\n",
			MAX(screen->sent_ticks, PAGE_MS / TICK_MS));
		screen->replies_owed++;
	}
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

enum outcome screen_link_update(struct screen_link *screen, const struct layout *layout,
				long long now_ms)
{
	struct page_widgets list = { 0 };
	enum outcome outcome = catch_up(screen);

	if (outcome)
		return outcome;
	pager_draw(&screen->pager, &list, layout, &screen->panel, now_ms);
	outcome = send_changes(screen, &list, now_ms);
	page_widgets_clear(&screen->sent);
	screen->sent = list;
	return outcome;
}
