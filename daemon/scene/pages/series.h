/*
 * A value's levels over the time of its plot, in slots of equal length. A slot has the mean of its
 * reports. One with no report has the level that was on show then.
 */
#ifndef SCENE_PAGES_SERIES_H
#define SCENE_PAGES_SERIES_H

#include "util/base.h"

#define SERIES_SLOTS 240 /* the dots across the widest display */

struct series;

/* Returns one with no known level. Free it with free(). */
struct series *series_new(nanos length, nanos now);

size_t series_size(void);

/* Records a report or, with NAN, that the level is not known from now on. */
void series_add(struct series *series, double level, nanos now);

/*
 * Writes a level for each of `count` columns, from 1 to SERIES_SLOTS, the oldest first. They cover
 * the whole length, and are NAN where nothing is known. Returns when the next column begins.
 */
nanos series_columns(const struct series *series, nanos now, int count, double *levels);

/* Takes the SERIES_SLOTS columns that series_columns() gave at some time. No later level is known.
 */
void series_restore(struct series *series, const double *levels, nanos at);

/* Moves every level this far into the past. */
void series_age(struct series *series, nanos time, nanos now);

#endif
