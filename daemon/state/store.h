/* Keeps the messages in the state file, and brings them back at the start. */
#ifndef STATE_STORE_H
#define STATE_STORE_H

#include "hub/hub.h"

struct event_base;
struct store;

/* NULL if there is nowhere to keep them. Borrows base and hub. */
struct store *store_open(struct event_base *base, struct hub *hub);

/* Saves what is unsaved. Accepts NULL. */
void store_close(struct store *store, nanos deadline);

#endif
