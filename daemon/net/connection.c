#include "net/connection.h"

#include "commands/command.h"
#include "proto/lines.h"
#include "util/clock.h"
#include "util/log.h"
#include "util/timer.h"

#include <errno.h>
#include <event2/buffer.h>
#include <event2/event.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define BACKLOG_LIMIT ((size_t)64 * 1024)
#define PATIENCE (2 * SECOND)	   /* with a peer that takes nothing */
#define TIME_TO_AUTH (10 * SECOND) /* so that strangers cannot sit on MaxClients */
#define FIRST_HANGUP_CHECK (100 * MILLISECOND)
#define HANGUP_CHECK (30 * SECOND)
#define TURN MILLISECOND
#define WATCH_BUFFER 16384 /* small, so that a slow watcher skips frames rather than lags */

struct connection {
	struct session session;
	LIST_ENTRY(connection) link;
	int fd;
	struct event *readable, *writable;
	struct event *resume;	/* for lines that are left over from a turn */
	struct event *patience; /* runs while the peer has replies to take */
	struct event *deadline; /* for auth, for a half-closed watcher, or for closing */
	struct lines lines;
	struct evbuffer *replies;

	bool spoke;	 /* its first line has been seen */
	bool more_lines; /* may be waiting in `lines` */
	bool at_end;	 /* of its input */
	bool deaf;	 /* it takes no replies, so new ones are dropped */
	bool broken;	 /* replies cannot be sent at all */
	bool lingering;	 /* all is sent, and only its close is awaited */
	bool serving, narrowed, probed;
	char peer[NETWORK_TEXT];
};

static size_t backlog(const struct connection *connection)
{
	return evbuffer_get_length(connection->replies);
}

static bool is_held_up(const struct connection *connection)
{
	return !connection->deaf && backlog(connection) >= BACKLOG_LIMIT;
}

static void queue_line(struct session *session, const char *line, size_t size)
{
	struct connection *connection = (struct connection *)session;

	/* Events are not slowed down by holding up input, so they meet a limit of their own. */
	if (connection->broken || connection->deaf ||
	    (!connection->serving && backlog(connection) >= 2 * BACKLOG_LIMIT)) {
		session->hub->dropped_lines++;
		return;
	}
	evbuffer_add(connection->replies, line, size);
	session->congested = true;
	if (!connection->serving)
		event_add(connection->writable, NULL);
}

static void send_replies(struct connection *connection)
{
	int sent = backlog(connection) ? evbuffer_write(connection->replies, connection->fd) : 0;

	if (sent > 0) {
		connection->deaf = false;
		event_del(connection->patience);
	} else if (sent < 0 && errno != EAGAIN && errno != EINTR) {
		/* Lines that arrived before the peer went are still to be read and run. */
		connection->broken = true;
		evbuffer_drain(connection->replies, backlog(connection));
	}
	connection->session.congested = backlog(connection);
	if (!connection->session.congested)
		session_catch_up(&connection->session);
}

void connection_close(struct connection *connection)
{
	struct event *events[] = { connection->readable, connection->writable, connection->resume,
				   connection->patience, connection->deadline };

	session_end(&connection->session);
	send_replies(connection);
	for (int i = 0; i < COUNT(events); i++)
		event_free(events[i]);
	evbuffer_free(connection->replies);
	lines_clear(&connection->lines);
	close(connection->fd);
	connection->session.hub->connections--;
	LIST_REMOVE(connection, link);
	free(connection);
}

/* A web page can make a browser send a request here, with commands in its body. */
static bool is_from_a_browser(const char *line)
{
	static const char tls_handshake[] = "\x16\x03";
	const char *target = line + strspn(line, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");

	/* The version at the end may have been cut off with a long target. */
	if (target > line && target[0] == ' ' && (target[1] == '/' || strstr(target, " HTTP/")))
		return true;
	return !strncmp(line, tls_handshake, strlen(tls_handshake));
}

static void run_line(struct connection *connection, char *line, enum line_result result)
{
	struct session *session = &connection->session;

	if (!connection->spoke && is_from_a_browser(line)) {
		log_peer(REPORT_WARNING,
			 "closed an HTTP request from %s to the text port; HTTP goes to HttpPort",
			 connection->peer);
		session_end(session);
	} else if (result == LINE_TOO_LONG) {
		session_refuse_long_line(session);
	} else {
		session_execute(session, line);
	}
	connection->spoke = true;
}

static void run_lines(struct connection *connection, nanos until)
{
	struct session *session = &connection->session;
	char *line;

	connection->serving = true;
	while (connection->more_lines && !is_held_up(connection) && clock_now() < until) {
		enum line_result result = lines_next(&connection->lines, connection->at_end, &line);

		connection->more_lines = result != LINE_NONE;
		if (connection->more_lines && !session->over)
			run_line(connection, line, result);
	}
	/* `echo watch | nc -N` has said all it will, and still wants frames. */
	if (connection->at_end && !connection->more_lines &&
	    (!session->watched || connection->broken))
		session_end(session);
	connection->serving = false;
}

static void want(struct event *event, bool wanted)
{
	if (wanted)
		event_add(event, NULL);
	else
		event_del(event);
}

static void ensure_timer(struct event *timer, nanos delay)
{
	if (!timer_is_running(timer))
		timer_start(timer, delay);
}

/* Closing with input unread would reset the connection, and the peer could lose its last replies.
 */
static void linger(struct connection *connection)
{
	connection->lingering = true;
	shutdown(connection->fd, SHUT_WR);
	timer_start(connection->deadline, PATIENCE);
}

static void tend_watcher(struct connection *connection)
{
	if (!connection->narrowed)
		setsockopt(connection->fd, SOL_SOCKET, SO_SNDBUF, &(int){ WATCH_BUFFER },
			   sizeof(int));
	connection->narrowed = true;
	if (!connection->at_end)
		return;
	/* Only data tells a close from a half-close. A space does no harm before the next line's
	 * JSON. */
	if (!connection->probed && !backlog(connection)) {
		connection->probed = true;
		send(connection->fd, " ", 1, 0);
		timer_start(connection->deadline, FIRST_HANGUP_CHECK);
	}
	ensure_timer(connection->deadline, HANGUP_CHECK);
}

/* Decides what to wait for next. May free the connection. */
static void await_next(struct connection *connection)
{
	const struct session *session = &connection->session;
	bool all_sent = !backlog(connection), held_up = is_held_up(connection);

	if (session->over && (connection->deaf || (all_sent && connection->at_end))) {
		connection_close(connection);
		return;
	}
	if (session->over && all_sent && !connection->lingering)
		linger(connection);
	if (session->watched)
		tend_watcher(connection);
	if (held_up || (session->over && !all_sent))
		ensure_timer(connection->patience, PATIENCE);
	if (connection->more_lines && !held_up)
		timer_start(connection->resume, 0);
	want(connection->readable, !connection->at_end && !connection->more_lines && !held_up);
	want(connection->writable, !all_sent);
}

static void serve(struct connection *connection)
{
	nanos now = clock_now();

	hub_set_time(connection->session.hub, now);
	run_lines(connection, now + TURN);
	if (!connection->deaf)
		send_replies(connection);
	await_next(connection);
}

static void on_readable(evutil_socket_t fd, short what, void *context)
{
	struct connection *connection = context;
	size_t room;
	char *space = must(lines_room(&connection->lines, &room));
	ssize_t size = recv(fd, space, room, 0);

	if (size > 0)
		lines_add(&connection->lines, (size_t)size);
	else if (!size || (errno != EAGAIN && errno != EINTR))
		connection->at_end = true;
	connection->more_lines = true;
	serve(connection);
}

static void on_writable(evutil_socket_t fd, short what, void *context)
{
	send_replies(context);
	serve(context);
}

static void on_resume(evutil_socket_t fd, short what, void *context)
{
	serve(context);
}

static void on_patience(evutil_socket_t fd, short what, void *context)
{
	struct connection *connection = context;
	size_t before = backlog(connection);

	send_replies(connection);
	connection->deaf = before && backlog(connection) == before;
	if (connection->deaf)
		log_peer(REPORT_NOTICE, "%s does not read its replies; dropping them until it does",
			 connection->peer);
	serve(connection);
}

static void on_deadline(evutil_socket_t fd, short what, void *context)
{
	struct connection *connection = context;
	struct pollfd hangup = { .fd = connection->fd };

	if (connection->lingering || (connection->at_end && poll(&hangup, 1, 0) > 0)) {
		connection->broken = connection->at_end = true;
	} else if (!connection->session.trusted) {
		reply_error(&connection->session, "Access denied: no auth TOKEN in time");
		session_end(&connection->session);
	}
	serve(connection);
}

void connection_open(const struct connection_setup *setup, int fd)
{
	struct connection *connection = alloc_zeroed(sizeof(*connection));

	snprintf(connection->peer, sizeof(connection->peer), "%s", setup->peer);
	connection->session = (struct session){ setup->hub, setup->display, queue_line,
						connection->peer, setup->trusted };
	connection->fd = fd;
	connection->replies = must(evbuffer_new());
	connection->readable =
		must(event_new(setup->base, fd, EV_READ | EV_PERSIST, on_readable, connection));
	connection->writable =
		must(event_new(setup->base, fd, EV_WRITE | EV_PERSIST, on_writable, connection));
	connection->resume = must(evtimer_new(setup->base, on_resume, connection));
	connection->patience = must(evtimer_new(setup->base, on_patience, connection));
	connection->deadline = must(evtimer_new(setup->base, on_deadline, connection));
	LIST_INSERT_HEAD(setup->list, connection, link);
	setup->hub->connections++;
	hub_set_time(setup->hub, clock_now());
	session_begin(&connection->session);
	if (!setup->trusted)
		timer_start(connection->deadline, TIME_TO_AUTH);
	event_add(connection->readable, NULL);
}
