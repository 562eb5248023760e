/* The daemon's snapshots as glass. */
#ifndef CLIENT_SNAPSHOT_H
#define CLIENT_SNAPSHOT_H

#include "client/lcdctl.h"
#include "preview/preview.h"

enum outcome snapshot_parse(const char *json, struct preview *preview);
enum outcome snapshot_fetch(const struct invocation *invocation, struct preview *preview);

#endif
