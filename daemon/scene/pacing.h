/* The times behind the pacing rules in docs/architecture.md. */
#ifndef SCENE_PACING_H
#define SCENE_PACING_H

#include "util/base.h"

/* How long a change waits for the rest of its burst. */
#define GATHER (2 * MILLISECOND)

/* A client that is silent for this long has finished building its screen. */
#define CLIENT_PAUSE (10 * MILLISECOND)

/* A client that never pauses gets this long. */
#define LONGEST_BUILD (125 * MILLISECOND)

#endif
