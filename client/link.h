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
enum outcome link_open(struct link *link, const struct call *call, bool quiet);
void link_close(struct link *link);

enum outcome link_send(struct link *link, const char *line);

/* Reads what has arrived, waiting if nothing has. False at the end, or on failure. */
bool link_fill(struct link *link);

/* The next whole line that has been read, or NULL. It lasts until the next link_fill(). */
char *link_line(struct link *link);

/* REFUSED if the line is a `huh?`. */
enum outcome link_judge(const char *line);

/* Sends a line and waits for its reply. reply may be NULL. */
enum outcome link_ask(struct link *link, const char *line, char **reply);

enum outcome link_lost(const struct link *link);

/* One line on a connection of its own. */
enum outcome link_tell(const struct call *call, const char *line);

#endif
