/* Saves the messages and the values to their files when they change, and restores them at start-up.
 */
#ifndef STATE_STORE_H
#define STATE_STORE_H

#include "hub/hub.h"

struct event_base;
struct store;

/*
 * Restores the files into hub, and starts to watch for changes. Borrows base and hub until the
 * result is passed to store_close(). A file that is not configured, or that is unusable and cannot
 * be renamed, is not saved.
 */
struct store *store_open(struct event_base *base, struct hub *hub);

/* Call after the calendar clock has been set. */
void store_note_clock_set(struct store *store);

/* Saves any unsaved changes, waiting until the deadline at most, and frees store. Accepts NULL. */
void store_close(struct store *store, nanos deadline);

#endif
