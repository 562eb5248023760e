/* Runs libcurl's transfers on libevent. */
#ifndef CLIENT_FETCH_CURL_LOOP_H
#define CLIENT_FETCH_CURL_LOOP_H

#include <curl/curl.h>
#include <event2/event.h>
#include <stdbool.h>

/* context is the transfer's CURLOPT_PRIVATE. It has to take the transfer out of `multi`. */
typedef void transfer_done_fn(void *context, CURLcode result);

struct curl_loop {
	struct event_base *base;
	CURLM *multi;
	struct event *timer;
	transfer_done_fn *done;
};

/* The loop lasts as long as the program. Returns false if there is no memory. */
bool curl_loop_init(struct curl_loop *loop, transfer_done_fn *done);

void timer_start(struct event *timer, long long delay_ms);

#endif
