/*
 * Wraps libsystemd: socket activation, notifications and the watchdog. In a build without
 * libsystemd, there are no sockets, no watchdog, and notifications are dropped.
 */
#ifndef APP_SYSTEMD_H
#define APP_SYSTEMD_H

#include "util/base.h"

#define MAX_INHERITED_SOCKETS 32

struct systemd_socket {
	int fd;
	bool is_http; /* FileDescriptorName=http */
};

/*
 * Fills sockets with those that systemd has passed in, and returns their number. The caller owns
 * the descriptors. Any beyond MAX_INHERITED_SOCKETS are ignored, and a second call finds none.
 */
int systemd_take_sockets(struct systemd_socket sockets[MAX_INHERITED_SOCKETS]);

/* Sends a state such as "READY=1", as sd_notify() does. A failure is ignored. */
void systemd_notify(const char *state);

/* The longest time that systemd allows between two pings, or 0 if the watchdog is off. */
nanos systemd_watchdog_timeout(void);

#endif
