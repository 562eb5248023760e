#include "client/sysinfo/page_link.h"

#include "client/set_line.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#define KEEP_ALIVE_MS 30000 /* a daemon that has lost power is noticed only by sending to it */

static bool starts_with(const char *line, const char *word)
{
	return !strncmp(line, word, strlen(word));
}

/* Only plain rows have a screen, and so events. Their turn starts with the first rows. */
static bool take_event(struct page_link *page, const char *line)
{
	if (!starts_with(line, "listen ") && !starts_with(line, "ignore "))
		return false;
	if (page->plain)
		page->plain->due_ms = page->plain->began_ms = clock_ms(CLOCK_MONOTONIC);
	return true;
}

/* Returns the next line that is not an event, or NULL if the connection is lost. */
static const char *next_reply(struct page_link *page)
{
	for (;;) {
		const char *line = link_next_line(&page->link);

		if (line && !take_event(page, line))
			return line;
		if (!line && !link_fill(&page->link))
			return NULL;
	}
}

/* Also takes the events that were read along with the last reply, as they would wake nobody. */
static enum outcome catch_up(struct page_link *page)
{
	for (; page->replies_owed; page->replies_owed--) {
		const char *reply = next_reply(page);

		if (!reply)
			return link_report_lost(&page->link);
		if (link_check_reply(reply))
			return REFUSED;
	}
	for (const char *line; (line = link_next_line(&page->link));)
		take_event(page, line);
	return DONE;
}

enum outcome page_link_receive(struct page_link *page)
{
	if (!page->replies_owed && !link_fill(&page->link))
		return link_report_lost(&page->link);
	return catch_up(page);
}

bool page_link_awaits_events(const struct page_link *page)
{
	return page->plain && page->plain->sheets > 1;
}

long long page_link_due_ms(const struct page_link *page)
{
	return page->plain ? page->plain->due_ms : NEVER_MS;
}

/* The commands go in one write, so that the daemon draws them as one picture. */
static enum outcome send_commands(struct page_link *page)
{
	if (fflush(page->out))
		return report_error(USAGE_ERROR, "out of memory");
	bool is_sent = write(page->link.fd, page->commands, page->size) == (ssize_t)page->size;

	fseek(page->out, 0, SEEK_SET);
	return is_sent ? DONE : link_report_lost(&page->link);
}

static int number_after(const char *reply, const char *key, int max)
{
	const char *at = strstr(reply, key);
	long number = at ? strtol(at + strlen(key), NULL, 10) : 0;

	return (int)MAX(0, MIN(number, max));
}

/* LCDd refuses the last two options, and so do the oldest releases of lcdmuxd. */
static enum outcome add_screen(struct page_link *page, const char *machine, const char *priority)
{
	const char *reply;

	fputs("screen_add " PLAIN_SCREEN "\nscreen_set " PLAIN_SCREEN " -heartbeat off", page->out);
	set_line_option(page->out, "priority", priority ? priority : "background");
	set_line_option(page->out, "name", machine);
	fputs("\nscreen_set " PLAIN_SCREEN " -fallback on\nscreen_set " PLAIN_SCREEN
	      " -text message\nnoop\n",
	      page->out);
	enum outcome outcome = send_commands(page);
	bool has_fallback = false;

	for (int owed = 4; !outcome; owed--) {
		if (!(reply = next_reply(page)))
			return link_report_lost(&page->link);
		if (starts_with(reply, "noop"))
			break;
		outcome = owed > 0 ? link_check_reply(reply) : DONE;
		has_fallback |= !owed && starts_with(reply, "success");
	}
	if (outcome || priority || has_fallback)
		return outcome;
	/* Such a server never gives up its own screen for one in the background. */
	fputs("screen_set " PLAIN_SCREEN " -priority info\n", page->out);
	page->replies_owed++;
	return send_commands(page);
}

static enum outcome greet(struct page_link *page, const char *machine, const char *priority)
{
	char *line;
	enum outcome outcome = link_request(&page->link, "hello", &line);

	if (outcome)
		return outcome;
	int columns = number_after(line, " wid ", SHRT_MAX),
	    rows = number_after(line, " hgt ", MAX_ROWS);

	if (!columns || !rows)
		return link_report_wrong_peer(&page->link, REFUSED);
	fputs("client_set -name sysinfo\nown_pages ", page->out);
	/* LCDd reads the line as words before it finds that it has no such command. */
	for (const char *at = machine; *at; at++)
		fputc((unsigned char)*at <= ' ' || strchr("\"{}\\", *at) ? '_' : *at, page->out);
	fputs(*machine ? "\n" : "_\n", page->out);
	if ((outcome = send_commands(page)))
		return outcome;
	const char *reply = next_reply(page) ? next_reply(page) : NULL;

	if (!reply)
		return link_report_lost(&page->link);
	if (!starts_with(reply, "huh?"))
		return DONE;
	if (!(page->plain = calloc(1, sizeof(*page->plain))))
		return report_error(USAGE_ERROR, "out of memory");
	page->plain->columns = columns;
	page->plain->rows = rows;
	page->plain->began_ms = clock_ms(CLOCK_MONOTONIC);
	return add_screen(page, machine, priority);
}

enum outcome page_link_open(struct page_link *page, const struct invocation *invocation,
			    const char *machine, const char *priority, bool quiet)
{
	enum outcome outcome = link_open(&page->link, invocation, quiet);

	if (outcome)
		return outcome;
	if (!(page->out = open_memstream(&page->commands, &page->size)))
		return report_error(USAGE_ERROR, "out of memory");
	return greet(page, machine, priority);
}

void page_link_close(struct page_link *page)
{
	link_close(&page->link);
	if (page->out)
		fclose(page->out);
	free(page->commands);
	free(page->plain);
	*page = (struct page_link){ page->link };
}

enum outcome page_link_update(struct page_link *page, struct fields *pages, bool is_sample,
			      long long now_ms)
{
	enum outcome outcome = catch_up(page);

	if (outcome)
		return outcome;
	if (page->plain)
		page->replies_owed = plain_rows_write(
			page->plain, pages, MAX(now_ms, page->plain->began_ms), page->out);
	else
		page->replies_owed =
			value_sender_write(&page->values, pages, is_sample, now_ms, page->out);
	if (!page->replies_owed && now_ms - page->sent_at_ms >= KEEP_ALIVE_MS) {
		fputs("noop\n", page->out);
		page->replies_owed++;
	}
	if (!page->replies_owed)
		return DONE;
	page->sent_at_ms = now_ms;
	return send_commands(page);
}
