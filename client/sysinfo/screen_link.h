/* A connection to the daemon that has one screen, and keeps it equal to the page that is due. */
#ifndef CLIENT_SYSINFO_SCREEN_LINK_H
#define CLIENT_SYSINFO_SCREEN_LINK_H

#include "client/link.h"
#include "client/sysinfo/pager.h"

/* Its functions report errors as those of `struct link` do. */
struct screen_link {
	struct link link; /* its fd is -1 while there is no connection */
	struct panel_size panel;
	struct pager pager;
	struct page_widgets sent;
	int sent_ticks; /* the screen's duration, or 0 */
	int replies_owed;
	long long sent_at_ms;
};

/* Connects and adds the screen, with this name. Call screen_link_close() whatever the outcome. */
enum outcome screen_link_open(struct screen_link *screen, const struct invocation *invocation,
			      const char *name, bool quiet);

void screen_link_close(struct screen_link *screen);

/*
 * Whether to wake up for what the daemon sends. With one page, `listen` makes no difference, and
 * the replies can wait for the next update, which saves waking up for them.
 */
bool screen_link_awaits_events(const struct screen_link *screen);

/* Whether to update even though no field has changed. */
bool screen_link_is_due(const struct screen_link *screen, long long now_ms);

/*
 * Takes the replies and events that have come, turns the page if it is time, and sends what has
 * changed.
 */
enum outcome screen_link_update(struct screen_link *screen, const struct layout *layout,
				long long now_ms);

/* Only takes them. If the pager's turn has begun or ended, it is due at once. */
enum outcome screen_link_receive(struct screen_link *screen);

#endif
