#include "net/connection.h"

#include "commands/command.h"
#include "net/backlog.h"
#include "net/liveness.h"
#include "net/readers.h"
#include "net/unread.h"
#include "proto/lines.h"
#include "util/clock.h"
#include "util/log.h"
#include "util/timer.h"

#include <assert.h>
#include <errno.h>
#include <event2/event.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/*
 * How long a peer may go without reading before its replies are dropped. The longer time applies if
 * its individual reads cannot be observed (see unread.h).
 */
#define STALL_TIME (2 * SECOND)
#define STALL_TIME_INEXACT (30 * SECOND)

#define LINGER_TIME (2 * SECOND)	/* how long to wait for the peer to close */
#define AUTH_TIMEOUT (10 * SECOND)	/* frees the MaxClients slot of a peer without a token */
#define RETURN_WAIT (100 * MILLISECOND) /* for the rest of a progress meter's line */
#define FIRST_HANGUP_CHECK (100 * MILLISECOND)
#define HANGUP_CHECK (30 * SECOND)
#define TIME_SLICE MILLISECOND	/* for one connection's commands, before others are served */
#define WATCH_SEND_BUFFER 16384 /* small, so that a slow watcher skips frames rather than lags */

struct connection {
	struct session session;
	LIST_ENTRY(connection) link;
	int fd;
	struct event *readable, *writable;
	struct event *resume; /* runs the lines left over from a time slice, or an undecided one */
	struct event *stall_timer; /* detects a peer that has stopped reading */
	struct event *deadline;	   /* auth timeout, hangup check or end of lingering */
	struct lines lines;
	struct backlog *backlog;
	struct liveness *liveness;
	struct reader *reader; /* its place in the queue, while the session has a report to send */

	/*
	 * While the socket is full: the last measurement of what the peer has not read, and the
	 * time at which it counts as stalled unless it reads more.
	 */
	bool measured;
	struct unread unread;
	nanos stalls_at;

	bool seen_first_line;
	bool more_lines;	/* `lines` may hold lines that have not been run */
	bool line_is_undecided; /* see LINE_UNDECIDED */
	bool at_eof;		/* no more input will arrive */
	bool dropping_replies;	/* the peer does not read, so new replies are dropped */
	bool cannot_send;	/* replies cannot be sent at all */
	bool lingering;		/* everything is sent; waiting for the peer to close */
	bool running_commands;	/* what is queued is a reply, not an event */
	bool send_buffer_reduced, hangup_probe_sent; /* see maintain_watcher() */
	char peer[NETWORK_TEXT_SIZE];
	struct sockaddr_storage address; /* the peer's */
};

static_assert(offsetof(struct connection, session) == 0, "queue_line() casts from the session");

static bool has_backlog(const struct connection *connection)
{
	return backlog_size(connection->backlog) > 0;
}

/* A throttled connection's input is neither read nor run. */
static bool is_throttled(const struct connection *connection)
{
	return !connection->dropping_replies && backlog_is_full(connection->backlog);
}

/*
 * Returns whether a line is to be queued, and counts it if not. Throttling the input limits replies
 * to commands, but not events such as key presses, which arise outside this connection's commands.
 */
static bool admit_line(struct connection *connection)
{
	if (connection->cannot_send || connection->dropping_replies ||
	    (!connection->running_commands && backlog_overflows(connection->backlog))) {
		connection->session.hub->dropped_lines++;
		return false;
	}
	connection->session.congested = true;
	if (!connection->running_commands)
		event_add(connection->writable, NULL);
	return true;
}

static void queue_line(struct session *session, const char *line, size_t size)
{
	struct connection *connection = (struct connection *)session;

	if (admit_line(connection))
		backlog_add(connection->backlog, line, size);
}

static void queue_report(struct session *session, struct shared_report *report)
{
	struct connection *connection = (struct connection *)session;

	if (admit_line(connection))
		backlog_add_report(connection->backlog, report);
}

static void send_replies(struct connection *connection)
{
	int sent = backlog_send(connection->backlog, connection->fd);

	if (sent > 0) {
		connection->dropping_replies = connection->measured = false;
		event_del(connection->stall_timer);
		liveness_note_send(connection->liveness);
	} else if (sent < 0 && errno != EAGAIN && errno != EINTR) {
		/* Lines that arrived before the peer went are still to be read and run. */
		connection->cannot_send = true;
		backlog_drop_all(connection->backlog);
	}
	connection->session.congested = has_backlog(connection);
	if (!connection->session.congested)
		session_send_skipped_frame(&connection->session);
}

void connection_close(struct connection *connection)
{
	struct event *events[] = { connection->readable, connection->writable, connection->resume,
				   connection->stall_timer, connection->deadline };

	assert(!connection->running_commands);
	assert(connection->session.hub->connections > 0);
	session_end(&connection->session);
	send_replies(connection);
	readers_leave(connection->reader);
	for (int i = 0; i < COUNT(events); i++)
		event_free(events[i]);
	backlog_free(connection->backlog);
	liveness_free(connection->liveness);
	lines_clear(&connection->lines);
	close(connection->fd);
	connection->session.hub->connections--;
	LIST_REMOVE(connection, link);
	free(connection);
}

void connections_close_clients(struct connection_list *list, const struct scene *scene)
{
	for (struct connection *connection = LIST_FIRST(list), *next; connection;
	     connection = next) {
		next = LIST_NEXT(connection, link);
		if (connection->session.client && connection->session.scene == scene)
			connection_close(connection);
	}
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

	if (!connection->seen_first_line && is_from_a_browser(line)) {
		log_peer(TOPIC_ACCESS, REPORT_WARNING,
			 "closed an HTTP request from %s to the text port; HTTP goes to HttpPort",
			 connection->peer);
		session_end(session);
	} else if (result == LINE_TOO_LONG) {
		session_refuse_long_line(session);
	} else {
		session_execute(session, line);
	}
	connection->seen_first_line = true;
}

static void run_lines(struct connection *connection, nanos until)
{
	struct session *session = &connection->session;
	char *line;

	connection->running_commands = true;
	while (connection->more_lines && !session->report && !is_throttled(connection) &&
	       clock_now() < until) {
		enum line_result result = lines_next(&connection->lines, connection->at_eof, &line);

		connection->line_is_undecided = result == LINE_UNDECIDED;
		connection->more_lines = result != LINE_NONE && result != LINE_UNDECIDED;
		if (connection->more_lines && !session->ended)
			run_line(connection, line, result);
	}
	/*
	 * The end of the input ends the session, unless it is watching a display, because `echo
	 * watch | nc -N` half-closes the socket and still expects frames.
	 */
	if (connection->at_eof && !connection->more_lines &&
	    (!session->watched || connection->cannot_send))
		session_end(session);
	connection->running_commands = false;
}

static void set_event_enabled(struct event *event, bool enabled)
{
	if (enabled)
		event_add(event, NULL);
	else
		event_del(event);
}

static void ensure_timer(struct event *timer, nanos delay)
{
	if (!timer_is_running(timer))
		timer_start(timer, delay);
}

/*
 * Half-closes the socket and waits for the peer to close. Closing it with input unread would reset
 * the connection, and the peer could lose its last replies.
 */
static void linger(struct connection *connection)
{
	connection->lingering = true;
	shutdown(connection->fd, SHUT_WR);
	timer_start(connection->deadline, LINGER_TIME);
}

/*
 * For a session that has sent `watch`: shrinks the send buffer and, once the input has ended,
 * checks periodically whether the peer has closed its socket.
 */
static void maintain_watcher(struct connection *connection)
{
	if (!connection->send_buffer_reduced)
		setsockopt(connection->fd, SOL_SOCKET, SO_SNDBUF, &(int){ WATCH_SEND_BUFFER },
			   sizeof(int));
	connection->send_buffer_reduced = true;
	if (!connection->at_eof)
		return;
	/*
	 * The only way to tell a close from a half-close is to send something. A space is harmless,
	 * because it becomes leading white space in the next line of JSON.
	 */
	if (!connection->hangup_probe_sent && !has_backlog(connection)) {
		connection->hangup_probe_sent = true;
		send(connection->fd, " ", 1, 0);
		liveness_note_send(connection->liveness);
		timer_start(connection->deadline, FIRST_HANGUP_CHECK);
	}
	ensure_timer(connection->deadline, HANGUP_CHECK);
}

/*
 * Returns whether the peer has read anything since the last call, or since the last send. A read
 * can also raise the count: it lets more bytes in, which are counted at both ends until the peer's
 * kernel acknowledges them.
 */
static bool measure_progress(struct connection *connection)
{
	struct unread unread = unread_measure(connection->fd);

	if (connection->measured && unread.bytes == connection->unread.bytes)
		return false;
	connection->measured = true;
	connection->unread = unread;
	connection->stalls_at = clock_now() + (unread.exact ? STALL_TIME : STALL_TIME_INEXACT);
	return true;
}

static reader_fn send_report;

/* Sets the events and timers that the connection waits for next. May free the connection. */
static void update_events(struct connection *connection)
{
	const struct session *session = &connection->session;
	bool all_sent = !has_backlog(connection), throttled = is_throttled(connection);

	if (session->ended && (connection->dropping_replies || (all_sent && connection->at_eof))) {
		connection_close(connection);
		return;
	}
	if (session->ended && all_sent && !connection->lingering)
		linger(connection);
	if (session->watched)
		maintain_watcher(connection);
	if (!all_sent && !connection->measured)
		measure_progress(connection);
	if (throttled || (session->ended && !all_sent))
		ensure_timer(connection->stall_timer, connection->stalls_at - clock_now());
	if (session->report && !connection->reader)
		connection->reader = readers_join(event_get_base(connection->resume),
						  &session->hub->readers, send_report, connection);
	if (connection->more_lines && !throttled && !session->report)
		timer_start(connection->resume, 0);
	else if (connection->line_is_undecided && !throttled)
		ensure_timer(connection->resume, RETURN_WAIT);
	set_event_enabled(connection->readable,
			  !connection->at_eof && !connection->more_lines && !throttled);
	set_event_enabled(connection->writable, !all_sent);
}

/* Runs commands for one time slice and sends their replies. May free the connection. */
static void serve(struct connection *connection)
{
	struct time_source *time = &connection->session.hub->time;
	nanos now = clock_now();

	time_freeze(time, now);
	run_lines(connection, now + TIME_SLICE);
	time_thaw(time);
	if (!connection->dropping_replies)
		send_replies(connection);
	update_events(connection);
}

/* May free the connection. */
static size_t send_report(void *context)
{
	struct connection *connection = context;
	size_t old_size = backlog_size(connection->backlog);

	connection->reader = NULL;
	connection->running_commands = true;
	session_send_report(&connection->session);
	connection->running_commands = false;
	size_t size = backlog_size(connection->backlog) - old_size;

	if (!connection->dropping_replies)
		send_replies(connection);
	update_events(connection);
	return size;
}

static void on_readable(evutil_socket_t fd, short what, void *context)
{
	struct connection *connection = context;
	size_t room;
	char *space = must(lines_reserve(&connection->lines, &room));
	ssize_t size = recv(fd, space, room, 0);

	if (size > 0)
		lines_add(&connection->lines, (size_t)size);
	else if (!size || (errno != EAGAIN && errno != EINTR))
		connection->at_eof = true;
	connection->more_lines = true;
	connection->line_is_undecided = false;
	event_del(connection->resume);
	serve(connection);
}

static void on_writable(evutil_socket_t fd, short what, void *context)
{
	send_replies(context);
	serve(context);
}

static void on_resume(evutil_socket_t fd, short what, void *context)
{
	struct connection *connection = context;

	if (connection->line_is_undecided)
		connection->lines.has_waited = connection->more_lines = true;
	serve(connection);
}

/* Frees the backlog of a peer that does not read, if others may need the memory. */
static void discard_backlog(struct connection *connection)
{
	struct hub *hub = connection->session.hub;

	if (hub->budgets.replies.used <= hub->budgets.replies.limit / 2 ||
	    backlog_keep_first_line(connection->backlog, &hub->dropped_lines))
		return;
	connection->cannot_send = true;
	session_end(&connection->session);
}

static void on_stall_timer(evutil_socket_t fd, short what, void *context)
{
	struct connection *connection = context;

	send_replies(connection);
	connection->dropping_replies = has_backlog(connection) && !measure_progress(connection);
	if (connection->dropping_replies) {
		log_peer(TOPIC_LIMIT, REPORT_NOTICE,
			 "%s does not read its replies; dropping them until it does",
			 connection->peer);
		discard_backlog(connection);
	}
	serve(connection);
}

static void on_deadline(evutil_socket_t fd, short what, void *context)
{
	struct connection *connection = context;
	struct pollfd hangup = { .fd = connection->fd };

	if (connection->lingering || (connection->at_eof && poll(&hangup, 1, 0) > 0)) {
		connection->cannot_send = connection->at_eof = true;
	} else if (!connection->session.trusted) {
		reply_error(&connection->session, "Access denied: no auth TOKEN in time");
		session_end(&connection->session);
	}
	serve(connection);
}

/* May free the connection. */
static void review_access(struct connection *connection, bool token_changed)
{
	struct session *session = &connection->session;
	const struct access *access = &session->hub->config->access;
	bool was_trusted = session->trusted;

	if (token_changed)
		session->gave_token = false;
	session->trusted = session->gave_token ||
			   access_trusts(access, (struct sockaddr *)&connection->address);
	if (session->ended || session->trusted || !was_trusted)
		return;
	session_end(session);
	reply_error(session, "Access denied after a reload: %s",
		    access->token[0] ? "connect again, and send auth with the present token"
				     : "this address is in no Allow= range");
	serve(connection);
}

void connections_review_access(struct connection_list *list, bool token_changed)
{
	for (struct connection *connection = LIST_FIRST(list), *next; connection;
	     connection = next) {
		next = LIST_NEXT(connection, link);
		review_access(connection, token_changed);
	}
}

/* Keeps only the family of a Unix socket's address. */
static void copy_address(struct sockaddr_storage *to, const struct sockaddr *from)
{
	struct network address;
	int port;

	to->ss_family = from->sa_family;
	if (network_of_socket(from, &address, &port))
		network_to_socket(&address, port, to);
}

void connection_open(const struct connection_setup *setup, int fd)
{
	struct connection *connection = alloc_zeroed(sizeof(*connection));

	network_describe_peer(setup->peer, connection->peer);
	copy_address(&connection->address, setup->peer);
	setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));
	connection->liveness = liveness_new(setup->base, fd, setup->peer);
	connection->session = (struct session){ setup->hub, setup->display, queue_line,
						connection->peer, setup->trusted };
	connection->session.defers_reports = true;
	connection->session.write_report = queue_report;
	connection->fd = fd;
	connection->lines.continues = session_line_continues;
	connection->backlog = backlog_new(&setup->hub->budgets.replies);
	connection->readable =
		must(event_new(setup->base, fd, EV_READ | EV_PERSIST, on_readable, connection));
	connection->writable =
		must(event_new(setup->base, fd, EV_WRITE | EV_PERSIST, on_writable, connection));
	connection->resume = must(evtimer_new(setup->base, on_resume, connection));
	connection->stall_timer = must(evtimer_new(setup->base, on_stall_timer, connection));
	connection->deadline = must(evtimer_new(setup->base, on_deadline, connection));
	LIST_INSERT_HEAD(setup->list, connection, link);
	setup->hub->connections++;
	session_begin(&connection->session);
	if (!setup->trusted)
		timer_start(connection->deadline, AUTH_TIMEOUT);
	event_add(connection->readable, NULL);
}
