/*
 * A connection to the daemon. A function that returns an outcome other than DONE has printed the
 * reason to standard error, unless the link is quiet and the daemon could not be reached.
 */
#ifndef CLIENT_LINK_H
#define CLIENT_LINK_H

#include "client/lcdctl.h"

struct link {
	int fd;		     /* -1 when closed */
	const char *address; /* borrowed from argv or the environment */
	int timeout_ms;
	bool quiet;		 /* print no error if the daemon cannot be reached */
	char *data;		 /* the receive buffer, of size bytes */
	size_t start, end, size; /* the unread bytes are those from start up to end */
};

/*
 * Connects, and authenticates if a token file is given. The caller provides the struct, and must
 * call link_close() whatever the outcome.
 */
enum outcome link_open(struct link *link, const struct invocation *invocation, bool quiet);

/* Closes the socket and frees the buffer. Closing a closed link does nothing. */
void link_close(struct link *link);

/* Sends line and a newline, and does not wait for a reply. */
enum outcome link_send(struct link *link, const char *line);

/*
 * Reads into the buffer, waiting up to the timeout if nothing has arrived. Returns false at end of
 * file or on failure, and prints nothing. errno is EAGAIN after a timeout.
 */
bool link_fill(struct link *link);

/*
 * Returns the next complete line in the buffer, without its newline, or NULL if there is none. The
 * link owns the line, which is valid until the next link_fill(), link_request() or link_close().
 */
char *link_next_line(struct link *link);

/* Like link_next_line(), but waits for one. */
enum outcome link_await_line(struct link *link, char **line);

/* Sends a line and waits for the reply, which may be anything. */
enum outcome link_exchange(struct link *link, const char *line, char **reply);

/* If the line is a `huh?` reply, prints its reason and returns REFUSED. Otherwise returns DONE. */
enum outcome link_check_reply(const char *line);

/*
 * Sends a line and waits for the reply. *reply is valid for as long as a line from
 * link_next_line(). If reply is NULL, the daemon must answer `success` or `huh?`.
 */
enum outcome link_request(struct link *link, const char *line, char **reply);

/* Reports a timeout or a closed connection, according to errno. Returns UNREACHABLE. */
enum outcome link_report_lost(const struct link *link);

/* Reports a reply that lcdmuxd would never give. Returns outcome. */
enum outcome link_report_wrong_peer(const struct link *link, enum outcome outcome);

/* Connects, sends one line, checks the reply, and disconnects. */
enum outcome link_request_once(const struct invocation *invocation, const char *line);

/*
 * Splits HOST, HOST:PORT, PORT, [IPV6], [IPV6]:PORT or a bare IPv6 address. Copies the host, which
 * may be empty. Returns the port as a pointer into text, or NULL if there is none.
 */
const char *link_split_address(const char *text, char *host, size_t size);

#endif
