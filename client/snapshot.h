/* Reads the daemon's JSON snapshot of a panel into a struct preview. */
#ifndef CLIENT_SNAPSHOT_H
#define CLIENT_SNAPSHOT_H

#include "client/lcdctl.h"
#include "preview/preview.h"

/*
 * Fills *preview, which keeps no pointer to json and needs no freeing. Prints an error and returns
 * UNREACHABLE if json is not a valid snapshot.
 */
enum outcome snapshot_parse(const char *json, struct preview *preview);

/* Connects to the daemon, asks for one snapshot and parses it. Prints any error. */
enum outcome snapshot_fetch(const struct invocation *invocation, struct preview *preview);

#endif
