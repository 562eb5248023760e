/* A connection to the daemon that has one screen, and keeps it equal to a list of widgets. */
#ifndef CLIENT_SYSINFO_SCREEN_LINK_H
#define CLIENT_SYSINFO_SCREEN_LINK_H

#include "client/link.h"
#include "client/sysinfo/layout.h"
#include "client/sysinfo/page_widgets.h"

/* Its functions report errors as those of `struct link` do. */
struct screen_link {
	struct link link; /* its fd is -1 while there is no connection */
	struct panel_size panel;
	struct page_widgets sent;
	int replies_owed;
	long long sent_at_ms;
};

/* Connects and adds the screen. Call screen_link_close() whatever the outcome. */
enum outcome screen_link_open(struct screen_link *screen, const struct invocation *invocation,
			      bool quiet);

void screen_link_close(struct screen_link *screen);

/*
 * Sends what has changed, and takes over the contents of list. The replies are checked by the next
 * call, which saves waking up for them.
 */
enum outcome screen_link_update(struct screen_link *screen, struct page_widgets *list,
				long long now_ms);

#endif
