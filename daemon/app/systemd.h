/* What the service manager gives and wants. Without libsystemd, it gives nothing and wants nothing.
 */
#ifndef APP_SYSTEMD_H
#define APP_SYSTEMD_H

#include "util/base.h"

#define MAX_INHERITED_SOCKETS 32

struct systemd_socket {
	int fd;
	bool is_http; /* FileDescriptorName=http */
};

int systemd_take_sockets(struct systemd_socket sockets[MAX_INHERITED_SOCKETS]);
void systemd_notify(const char *state);

/* How often the watchdog must hear from us at least, or 0. */
nanos systemd_watchdog_timeout(void);

#endif
