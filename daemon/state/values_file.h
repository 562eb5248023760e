/* Converts the pages that nobody owns to and from the values file, which docs/architecture.md
 * describes. */
#ifndef STATE_VALUES_FILE_H
#define STATE_VALUES_FILE_H

#include "state/format.h"

#define VALUES_FORMAT 1

/* Like state_capture(). The plots are large, so they are left out unless with_plots is set. */
struct state *values_capture(const struct hub *hub, const struct state_timestamp *now,
			     bool with_plots);

/* Like state_restore(). Call it after that, so that the values find their problems. */
int values_restore(struct hub *hub, FILE *in, const struct state_timestamp *now,
		   struct restoration *restoration, struct failure *failure);

/* Like restoration_age(), for the values that have had no report since. */
void values_age(const struct restoration *restoration, struct hub *hub, nanos time);

#endif
