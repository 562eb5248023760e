/* One conversation in the text protocol, whatever carries it. */
#ifndef COMMANDS_SESSION_H
#define COMMANDS_SESSION_H

#include "hub/hub.h"

struct session {
	/* Set by the carrier before session_begin(). */
	struct hub *hub;
	struct display *display; /* the one whose port this is */
	void (*write)(struct session *session, const char *line,
		      size_t size); /* ends in a line feed */
	const char *peer;
	bool trusted;

	bool congested; /* kept up by the carrier: earlier lines have not been taken yet */
	bool over;	/* the carrier is to read no more, and close */

	struct scene *scene;
	struct client *client; /* NULL before hello */
	int shared_memory;     /* the part of hub->client_bytes that is this client's */
	int wrong_tokens;
	struct observer observer;
	struct display *watched;
	bool skipped_frame;
};

void session_begin(struct session *session);

/* Frees all that it owns. May be called more than once. */
void session_end(struct session *session);

/* line is used as scratch space. */
void session_execute(struct session *session, char *line);

void session_refuse_long_line(struct session *session);
void session_watch(struct session *session, struct display *display);

/* Call when `congested` has been cleared. */
void session_catch_up(struct session *session);

#endif
