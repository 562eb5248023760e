#include "client/fetch/curl_loop.h"

void timer_start(struct event *timer, long long delay_ms)
{
	evtimer_add(timer, (&(struct timeval){ (time_t)(delay_ms / 1000),
					       (suseconds_t)(delay_ms % 1000 * 1000) }));
}

static void advance(evutil_socket_t fd, short events, void *context)
{
	struct curl_loop *loop = context;
	int count;

	curl_multi_socket_action(loop->multi, events & EV_TIMEOUT ? CURL_SOCKET_TIMEOUT : fd,
				 (events & EV_READ ? CURL_CSELECT_IN : 0) |
					 (events & EV_WRITE ? CURL_CSELECT_OUT : 0),
				 &count);
	for (const CURLMsg *message; (message = curl_multi_info_read(loop->multi, &count));) {
		char *owner;

		if (message->msg == CURLMSG_DONE &&
		    !curl_easy_getinfo(message->easy_handle, CURLINFO_PRIVATE, &owner))
			loop->done(owner, message->data.result);
	}
}

static int watch_socket(CURL *easy, curl_socket_t fd, int what, void *context, void *old_event)
{
	struct curl_loop *loop = context;
	int events = (what & CURL_POLL_IN ? EV_READ : 0) | (what & CURL_POLL_OUT ? EV_WRITE : 0);

	if (old_event)
		event_free(old_event);
	if (what == CURL_POLL_REMOVE)
		return 0;
	struct event *event =
		event_new(loop->base, fd, (short)(events | EV_PERSIST), advance, loop);

	/* Without its event, a transfer runs into its deadline. */
	if (event)
		event_add(event, NULL);
	curl_multi_assign(loop->multi, fd, event);
	return 0;
}

static int set_timer(CURLM *multi, long delay_ms, void *context)
{
	struct curl_loop *loop = context;

	if (delay_ms < 0)
		evtimer_del(loop->timer);
	else
		timer_start(loop->timer, delay_ms);
	return 0;
}

bool curl_loop_init(struct curl_loop *loop, transfer_done_fn *done)
{
	loop->done = done;
	if (curl_global_init(CURL_GLOBAL_DEFAULT) || !(loop->base = event_base_new()) ||
	    !(loop->timer = evtimer_new(loop->base, advance, loop)) ||
	    !(loop->multi = curl_multi_init()))
		return false;
	curl_multi_setopt(loop->multi, CURLMOPT_SOCKETFUNCTION, watch_socket);
	curl_multi_setopt(loop->multi, CURLMOPT_SOCKETDATA, loop);
	curl_multi_setopt(loop->multi, CURLMOPT_TIMERFUNCTION, set_timer);
	curl_multi_setopt(loop->multi, CURLMOPT_TIMERDATA, loop);
	return true;
}
