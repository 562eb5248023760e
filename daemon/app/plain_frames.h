/*
 * Prints a simulated panel of pixels as plain text frames, where standard output is no terminal.
 * Other simulated panels do that themselves, but text cannot be read back from pixels.
 */
#ifndef APP_PLAIN_FRAMES_H
#define APP_PLAIN_FRAMES_H

#include "hub/hub.h"

struct plain_frames;

/* Starts a thread, or returns NULL if no display needs one. Borrows hub. */
struct plain_frames *plain_frames_start(struct hub *hub);

/*
 * Prints what is left, and frees frames, which may be NULL. Returns false if the thread is still
 * running at the deadline; it is then leaked.
 */
bool plain_frames_finish(struct plain_frames *frames, nanos deadline);

#endif
