#include "app/daemon.h"

#include "app/listeners.h"
#include "app/pattern.h"
#include "app/plain_frames.h"
#include "app/process.h"
#include "app/supervision.h"
#include "app/systemd.h"
#include "state/store.h"
#include "util/clock.h"
#include "util/clock_watch.h"
#include "util/log.h"
#include "util/timer.h"

#include <errno.h>
#include <event2/event.h>
#include <malloc.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define USUAL_HEAP_PAD (128 * 1024) /* glibc's default */
#define STOP_TIMEOUT SECOND

static const int signal_numbers[] = { SIGTERM, SIGINT, SIGHUP };

struct daemon {
	const struct options *options;
	struct config *config;
	struct event_base *base;
	struct event *signals[COUNT(signal_numbers)];
	struct event *timer; /* one timer for all scenes, set to hub_due() */

	struct hub *hub;
	struct listeners *listeners;
	struct devices *devices;
	struct plain_frames *plain_frames;
	struct store *store;
	struct clock_watch *clock_watch;
	struct supervision *supervision;
	struct client *pattern_clients[MAX_DISPLAYS];
};

static nanos read_clock(void *context)
{
	return clock_now();
}

static nanos read_calendar(void *context)
{
	return clock_read(CLOCK_REALTIME);
}

static void on_clock_set(void *context)
{
	struct daemon *daemon = context;

	hub_note_clock_set(daemon->hub);
	store_note_clock_set(daemon->store);
}

static void set_timer(void *context)
{
	struct daemon *daemon = context;
	/* hub_new() can call this before daemon->hub is set. */
	nanos due = daemon->hub ? hub_due(daemon->hub) : NEVER;

	if (due == NEVER)
		event_del(daemon->timer);
	else
		timer_start(daemon->timer, due - clock_now());
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
	struct daemon *daemon = context;
	nanos cpu_time_before = clock_read(CLOCK_THREAD_CPUTIME_ID);

	hub_advance(daemon->hub, clock_now());
	hub_throttle(daemon->hub, clock_now(),
		     clock_read(CLOCK_THREAD_CPUTIME_ID) - cpu_time_before);
	set_timer(daemon);
}

static void reload(struct daemon *daemon)
{
	struct failure failure;

	systemd_notify("RELOADING=1");
	struct config *new_config = options_load_config(daemon->options, &failure);

	if (new_config) {
		const struct access old_access = daemon->config->access;

		config_reload(daemon->config, new_config);
		log_configure(daemon->config->report_level, daemon->config->report_to_syslog);
		hub_configure(daemon->hub);
		listeners_review_access(daemon->listeners,
					strcmp(old_access.token, daemon->config->access.token) !=
						0);
		log_notice("reloaded %s", daemon->config->path);
	} else {
		log_error("%s. The running setup is kept", failure.text);
	}
	free(new_config);
	systemd_notify("READY=1");
}

/* A write of no bytes fails on a terminal that has hung up. */
static bool terminal_has_closed(const struct daemon *daemon)
{
	return daemon->config->displays[0].terminal && write(STDOUT_FILENO, "", 0) < 0;
}

static void on_signal(evutil_socket_t number, short what, void *context)
{
	struct daemon *daemon = context;

	/*
	 * SIGHUP normally asks for a reload. If the simulator is drawing in a terminal, it can also
	 * mean that the terminal has closed, and then the daemon stops.
	 */
	if (number == SIGHUP && !terminal_has_closed(daemon))
		reload(daemon);
	else
		event_base_loopbreak(daemon->base);
}

/*
 * The loop needs precise timers. By default libevent reads a coarse clock, whose tick is longer
 * than the short delay in which changes are collected for one redraw.
 */
static void create_event_loop(struct daemon *daemon)
{
	struct event_config *loop_config = must(event_config_new());

	event_config_set_flag(loop_config, EVENT_BASE_FLAG_PRECISE_TIMER |
						   EVENT_BASE_FLAG_NO_CACHE_TIME |
						   EVENT_BASE_FLAG_NOLOCK);
	daemon->base = must(event_base_new_with_config(loop_config));
	event_config_free(loop_config);
	daemon->timer = must(evtimer_new(daemon->base, on_timer, daemon));
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	for (int i = 0; i < COUNT(signal_numbers); i++) {
		daemon->signals[i] =
			must(evsignal_new(daemon->base, signal_numbers[i], on_signal, daemon));
		event_add(daemon->signals[i], NULL);
	}
}

/*
 * The protocol gives the size only in its greeting, so clients have to connect again to learn it.
 */
static void on_resize(void *context, struct scene *scene)
{
	struct daemon *daemon = context;

	listeners_close_clients(daemon->listeners, scene);
	for (int i = 0; i < daemon->hub->scene_count; i++) {
		if (daemon->hub->scenes[i] == scene && daemon->pattern_clients[i]) {
			scene_remove_client(scene, daemon->pattern_clients[i]);
			daemon->pattern_clients[i] = pattern_show(scene);
		}
	}
}

/* The steps that can fail without changing the level of any pin come first. */
/*
 * Gives back free memory, and sets by how much more than it needs the heap grows. A display's
 * frames have room for the largest panel. With no padding, calloc() takes them fresh from the
 * kernel and need not clear them, so a small panel pays only for the cells that it has.
 */
static void trim_heap(int pad)
{
#ifdef __GLIBC__
	mallopt(M_TOP_PAD, pad);
	malloc_trim(0);
#endif
}

static int start(struct daemon *daemon, struct failure *failure)
{
	bool serving = daemon->options->task == TASK_SERVE;

	trim_heap(0);
	struct hub *hub = daemon->hub =
		hub_new(daemon->config,
			&(struct hub_callbacks){ read_clock, read_calendar, set_timer, daemon });

	if (process_check_user(daemon->config->user, failure))
		return -1;
	if (serving && !(daemon->listeners = listeners_open(daemon->base, hub, failure)))
		return -1;
	daemon->devices = devices_open(
		daemon->base,
		&(struct devices_setup){ hub, daemon->config, serving, on_resize, daemon },
		failure);
	if (!daemon->devices || process_drop_privileges(daemon->config->user, failure))
		return -1;
	devices_start(daemon->devices);
	daemon->plain_frames = plain_frames_start(hub);
	daemon->clock_watch = clock_watch_new(daemon->base, on_clock_set, daemon);
	if (serving)
		daemon->store = store_open(daemon->base, hub);
	for (int i = 0; !serving && i < hub->scene_count; i++)
		daemon->pattern_clients[i] = pattern_show(hub->scenes[i]);
	on_timer(-1, EV_TIMEOUT, daemon);
	daemon->supervision = supervision_start(daemon->base, hub, daemon->devices);
	trim_heap(USUAL_HEAP_PAD);
	return 0;
}

static void show_goodbye_screen(struct hub *hub)
{
	for (int i = 0; i < hub->display_count; i++)
		writer_begin_shutdown(hub->displays[i]->writer);
	for (int i = 0; i < hub->scene_count; i++)
		scene_shut_down(hub->scenes[i]);
	hub_advance(hub, clock_now() + SECOND);
}

/*
 * Freeing the signal events restores the default actions. The signals are blocked first, so that a
 * second one cannot kill the process in the middle of a clean shutdown.
 */
static void block_signals(void)
{
	sigset_t signals;

	sigemptyset(&signals);
	for (int i = 0; i < COUNT(signal_numbers); i++)
		sigaddset(&signals, signal_numbers[i]);
	pthread_sigmask(SIG_BLOCK, &signals, NULL);
}

static void stop(struct daemon *daemon, bool started, int exit_status)
{
	nanos deadline = clock_now() + STOP_TIMEOUT;

	block_signals();
	supervision_stop(daemon->supervision);
	clock_watch_free(daemon->clock_watch);
	if (started)
		show_goodbye_screen(daemon->hub);
	listeners_close(daemon->listeners);
	for (int i = 0; i < daemon->hub->scene_count; i++)
		scene_remove_client(daemon->hub->scenes[i], daemon->pattern_clients[i]);
	store_close(daemon->store, deadline);
	if ((daemon->devices && !devices_close(daemon->devices, deadline)) ||
	    !plain_frames_finish(daemon->plain_frames, deadline)) {
		log_warning("a panel did not take its last picture in time");
		_exit(exit_status);
	}
	hub_free(daemon->hub);
	for (int i = 0; i < COUNT(signal_numbers); i++)
		event_free(daemon->signals[i]);
	event_free(daemon->timer);
	event_base_free(daemon->base);
}

static bool stays_in_foreground(const struct options *options, const struct config *config)
{
	for (int i = 0; i < config->display_count; i++)
		if (config->displays[i].terminal)
			return true;
	return config->foreground || options->task != TASK_SERVE || getenv("LISTEN_PID");
}

/* ready_fd is the pipe on which the parent process waits, or -1 in the foreground. */
static int run_loop(struct daemon *daemon, int ready_fd, struct failure *failure)
{
	log_notice("lcdmuxd " PACKAGE_VERSION " is running");
	log_end_startup();
	if (ready_fd >= 0)
		process_report_ready(ready_fd);
	if (!event_base_dispatch(daemon->base))
		return 0;
	return failure_set(failure, "the event loop has failed: %s; start lcdmuxd again",
			   strerror(errno));
}

int daemon_run(const struct options *options, struct config *config, struct failure *failure)
{
	struct daemon daemon = { .options = options, .config = config };
	int ready_fd = -1;

	if (!stays_in_foreground(options, config) && (ready_fd = process_daemonise(failure)) < 0)
		return -1;
	process_raise_file_limit();
	create_event_loop(&daemon);
	bool started = !start(&daemon, failure);
	int result = -1;

	if (started)
		result = run_loop(&daemon, ready_fd, failure);
	stop(&daemon, started, result ? EXIT_FAILURE : EXIT_SUCCESS);
	return result;
}
