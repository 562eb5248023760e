/* Makes a TCP connection to another server. It blocks, so it is not for the event loop. */
#ifndef BUS_TCP_CONNECT_H
#define BUS_TCP_CONNECT_H

#include "util/base.h"

/*
 * Returns a blocking socket on which each call fails after `timeout`, or -1 with failure set to the
 * reason. It refuses a port on which this process itself listens.
 */
int tcp_connect(const char *host, int port, nanos timeout, struct failure *failure);

#endif
