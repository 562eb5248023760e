/*
 * LCDd and terminals send a held key as a series of presses, and no release. This tells the repeats
 * from the presses by their timing. Use it on the event loop's thread only.
 */
#ifndef INPUT_REPEAT_DETECTOR_H
#define INPUT_REPEAT_DETECTOR_H

#include "input/input.h"

struct repeat_detector;

/* Borrows base and the sink's context until repeat_detector_free(), which frees the result. */
struct repeat_detector *repeat_detector_new(struct event_base *base, struct key_sink sink);
void repeat_detector_free(struct repeat_detector *detector); /* accepts NULL */

/*
 * Passes the key on to the sink. A second tap looks like a first repeat until nothing follows it,
 * so that one is passed on a moment later.
 */
void repeat_detector_feed(struct repeat_detector *detector, const char *name);

#endif
