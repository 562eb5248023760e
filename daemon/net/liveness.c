#include "net/liveness.h"

#include "util/log.h"
#include "util/network.h"
#include "util/timer.h"

#include <event2/event.h>
#include <linux/sockios.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <sys/ioctl.h>

/* Keepalive gives up after 60 + 4 * 10 seconds. */
#define KEEPALIVE_IDLE_SECONDS 60
#define KEEPALIVE_INTERVAL_SECONDS 10
#define KEEPALIVE_PROBES 4

/* From Linux 6.15 on, this limits the time between window probes, which is otherwise 120 s. */
#ifndef TCP_RTO_MAX_MS
#define TCP_RTO_MAX_MS 44
#endif
#define MAX_PROBE_INTERVAL_MS 30000

#define MAX_SILENCE_MS 100000
#define CHECK_PERIOD (10 * SECOND)

struct liveness {
	int fd;
	struct event *timer;
	char peer[NETWORK_TEXT_SIZE];
};

/*
 * A long silence is not enough, because an older kernel probes a peer with a closed window only
 * every two minutes. The peer must also have left at least two retransmissions or probes
 * unanswered.
 */
bool liveness_peer_is_gone(const struct tcp_info *info)
{
	bool resent =
		info->tcpi_retransmits >= 2 && info->tcpi_last_data_sent < info->tcpi_last_ack_recv;

	return info->tcpi_last_ack_recv >= MAX_SILENCE_MS && (resent || info->tcpi_probes >= 2);
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
	static const struct linger discard_unsent = { .l_onoff = 1 };
	struct liveness *liveness = context;
	struct tcp_info info;
	socklen_t size = sizeof(info);
	int unacknowledged;

	if (ioctl(liveness->fd, SIOCOUTQ, &unacknowledged) || !unacknowledged ||
	    getsockopt(liveness->fd, IPPROTO_TCP, TCP_INFO, &info, &size))
		return;
	if (!liveness_peer_is_gone(&info)) {
		timer_start(liveness->timer, CHECK_PERIOD);
		return;
	}
	log_peer(TOPIC_LIMIT, REPORT_NOTICE, "%s no longer answers, so its connection is closed",
		 liveness->peer);
	setsockopt(liveness->fd, SOL_SOCKET, SO_LINGER, &discard_unsent, sizeof(discard_unsent));
	shutdown(liveness->fd, SHUT_RDWR);
}

static void enable_keepalive(int fd)
{
	setsockopt(fd, IPPROTO_TCP, TCP_KEEPIDLE, &(int){ KEEPALIVE_IDLE_SECONDS }, sizeof(int));
	setsockopt(fd, IPPROTO_TCP, TCP_KEEPINTVL, &(int){ KEEPALIVE_INTERVAL_SECONDS },
		   sizeof(int));
	setsockopt(fd, IPPROTO_TCP, TCP_KEEPCNT, &(int){ KEEPALIVE_PROBES }, sizeof(int));
	setsockopt(fd, SOL_SOCKET, SO_KEEPALIVE, &(int){ 1 }, sizeof(int));
}

struct liveness *liveness_new(struct event_base *base, int fd, const struct sockaddr *peer)
{
	struct network address;

	if (!network_of_socket(peer, &address, NULL))
		return NULL;
	/*
	 * Keepalive is useful on loopback too: it detects that a half-closed peer has since closed
	 * its socket completely.
	 */
	enable_keepalive(fd);
	if (network_is_loopback(&address))
		return NULL;
	setsockopt(fd, IPPROTO_TCP, TCP_RTO_MAX_MS, &(int){ MAX_PROBE_INTERVAL_MS }, sizeof(int));
	struct liveness *liveness = alloc_zeroed(sizeof(*liveness));

	liveness->fd = fd;
	liveness->timer = must(evtimer_new(base, on_timer, liveness));
	network_describe_peer(peer, liveness->peer);
	return liveness;
}

void liveness_free(struct liveness *liveness)
{
	if (liveness)
		event_free(liveness->timer);
	free(liveness);
}

void liveness_note_send(struct liveness *liveness)
{
	if (liveness && !timer_is_running(liveness->timer))
		timer_start(liveness->timer, CHECK_PERIOD);
}
