/* The panels and the sources of keys: opens them, runs them, and passes their news to the loop. */
#ifndef APP_DEVICES_H
#define APP_DEVICES_H

#include "hub/hub.h"

struct devices;
struct event_base;

/*
 * Claims every line and opens every device, but sends nothing. As in LCDd, a display that will not
 * open is no error while another does. NULL and problem on failure.
 */
struct devices *devices_open(struct event_base *base, struct hub *hub, struct problem *problem);

/* Starts the writers' threads. */
void devices_start(struct devices *devices);

/* Whether some bus has been at one piece of work since before this moment. */
bool devices_are_stuck(const struct devices *devices, nanos since);

/* Lets the last pictures out. False if a thread outlasts the deadline: then free nothing more. */
bool devices_close(struct devices *devices, nanos deadline);

#endif
