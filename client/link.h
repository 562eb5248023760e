/* A connection to the daemon. Each function says on standard error why it fails. */
#ifndef CLIENT_LINK_H
#define CLIENT_LINK_H

#include "client/lcdctl.h"

struct link {
	int fd; /* -1 when closed */
	const char *address;
	int timeout_ms;
	bool quiet; /* about failing to reach the daemon */
	char *data;
	size_t start, end, size;
};

/* Connects, and gives the token if there is one. Call link_close() whatever the outcome. */
enum outcome link_open(struct link *link, const struct invocation *invocation, bool quiet);
void link_close(struct link *link);

enum outcome link_send(struct link *link, const char *line);

/* Reads what has arrived, waiting if nothing has. False at the end, or on failure. */
bool link_fill(struct link *link);

/* The next whole line that has been read, or NULL. It lasts until the next link_fill(). */
char *link_next_line(struct link *link);

/* REFUSED if the line is a `huh?`. */
enum outcome link_check_reply(const char *line);

/* Sends a line and waits for its reply. reply may be NULL. */
enum outcome link_request(struct link *link, const char *line, char **reply);

enum outcome link_report_lost(const struct link *link);

/* One line on a connection of its own. */
enum outcome link_request_once(const struct invocation *invocation, const char *line);

#endif
