#include "client/key_link.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>
#include <sys/param.h>

#define RETRY_MS 500
#define RETRY_AFTER_REFUSAL_MS 10000
#define KEEPALIVE_SECONDS 10

/*
 * Nothing is sent between keys, so only the kernel's probes can find a machine that has rebooted.
 */
static void enable_keepalive(int fd)
{
	int seconds = KEEPALIVE_SECONDS;

	setsockopt(fd, SOL_SOCKET, SO_KEEPALIVE, &(int){ 1 }, sizeof(int));
	setsockopt(fd, IPPROTO_TCP, TCP_KEEPIDLE, &seconds, sizeof(seconds));
	setsockopt(fd, IPPROTO_TCP, TCP_KEEPINTVL, &seconds, sizeof(seconds));
}

static void disconnect(struct key_link *keys, int retry_ms)
{
	link_close(&keys->link);
	keys->has_reported_loss = true;
	keys->retry_at_ms = clock_ms(CLOCK_MONOTONIC) + retry_ms;
}

enum outcome key_link_connect(struct key_link *keys)
{
	if (keys->link.fd >= 0 || clock_ms(CLOCK_MONOTONIC) < keys->retry_at_ms)
		return DONE;
	enum outcome outcome = link_open(&keys->link, keys->invocation, keys->has_reported_loss);

	if (!outcome)
		outcome = link_request(&keys->link, keys->request, NULL);
	if (outcome) {
		disconnect(keys, outcome == UNREACHABLE ? RETRY_MS : RETRY_AFTER_REFUSAL_MS);
		return keys->has_worked ? DONE : outcome;
	}
	enable_keepalive(keys->link.fd);
	keys->has_worked = true;
	keys->has_reported_loss = false;
	return DONE;
}

void key_link_wait(struct key_link *keys, struct pollfd *ready, int count)
{
	long long until_retry = MAX(0, keys->retry_at_ms - clock_ms(CLOCK_MONOTONIC));

	ready[0] = (struct pollfd){ keys->link.fd, POLLIN, 0 };
	poll(ready, (nfds_t)count, keys->link.fd < 0 ? (int)until_retry : -1);
	if (ready[0].revents && !link_fill(&keys->link)) {
		report_error(DONE, "the daemon at %s hung up; waiting for it to come back",
			     keys->link.address);
		disconnect(keys, RETRY_MS);
	}
}

const char *key_link_next_event(struct key_link *keys, const char *prefix)
{
	const char *line;

	while ((line = link_next_line(&keys->link))) {
		if (!strncmp(line, prefix, strlen(prefix)))
			return line + strlen(prefix);
		link_check_reply(line);
	}
	return NULL;
}
