/*
 * The state of one peer of the text protocol, independent of how its bytes are carried. The
 * session's owner (a connection, or a test) allocates it, passes it lines and sends its replies.
 * Everything here runs on the event loop's thread.
 */
#ifndef COMMANDS_SESSION_H
#define COMMANDS_SESSION_H

#include "hub/shared_report.h"

struct session {
	/*
	 * The owner sets these, and zeroes the rest, before session_begin(). The pointers are
	 * borrowed for the life of the session.
	 */
	struct hub *hub;
	struct display *display; /* the display whose port the peer connected to */
	/* Queues one line, which ends in a line feed and is valid only during the call. */
	void (*write)(struct session *session, const char *line, size_t size);
	const char *peer;    /* for the log */
	bool trusted;	     /* needs no `auth`, or has passed it */
	bool defers_reports; /* the owner says when a report is sent; see `report` */
	/* Like `write`, but may hold the report instead of copying it. May be NULL. */
	void (*write_report)(struct session *session, struct shared_report *report);

	bool congested; /* maintained by the owner: earlier lines are still unsent */
	bool ended;	/* the session has ended: the owner must run no more lines, and close */

	struct scene *scene;
	struct client *client;		/* NULL before hello */
	struct page_owner *page_owner;	/* NULL before own_pages */
	struct trigger *trigger;	/* NULL before on_key */
	struct key_watcher key_watcher; /* its `notify` is NULL before watch_keys */
	size_t charge;			/* to the hub's budget for clients */
	bool gave_token; /* the one that is in force; the owner clears this when that changes */
	int wrong_tokens;
	struct upload *upload; /* from photo_new until it is shown, or NULL */
	struct observer observer;
	struct display *watched; /* NULL before watch */
	bool skipped_frame;	 /* `watched` changed while the session was congested */

	/*
	 * A command that waits for session_send_report(), or NULL. While it is set, the owner must
	 * run no more lines.
	 */
	const struct command *report;
	struct hub_moment report_asked;
	struct screenshot_request *screenshot; /* what that command waits for, or NULL */
};

void session_begin(struct session *session);

/*
 * Removes the client with its screens, menus, pages and keys, stops watching, and sets `ended`.
 * Does not free the struct itself. May be called more than once.
 */
void session_end(struct session *session);

/*
 * For struct lines. A carriage return ends a line, as in LCDd. In the text of a `show` or a `set`
 * it is taken for a progress meter's instead, unless a command follows it. With nothing after it
 * yet, it may be either.
 */
bool session_line_continues(const char *line, const char *after_return);

/*
 * Runs one command and writes its replies. Modifies line, and keeps no pointer to it. The command
 * may end the session; do not call this once `ended` is set.
 */
void session_execute(struct session *session, char *line);

/* Has the command's handler called with no words, when it is the session's turn for a report. */
void session_ask_for_report(struct session *session, const struct command *command);

/* Runs the command in `report`, if there is one, and clears that. The command may ask again. */
void session_send_report(struct session *session);

/* Sends the error for a line of more than MAX_LINE bytes. */
void session_refuse_long_line(struct session *session);

/*
 * Sends a snapshot of display at once and after each change, replacing any earlier watch. Borrows
 * display until the session ends.
 */
void session_watch(struct session *session, struct display *display);

/* Undoes watch_keys, if that was sent. */
void session_forget_key_watcher(struct session *session);

/* Sends the latest snapshot if one was skipped. Call after clearing `congested`. */
void session_send_skipped_frame(struct session *session);

#endif
