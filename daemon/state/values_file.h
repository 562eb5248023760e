/*
 * Converts the pages that nobody owns to and from the values file. It has the state file's header,
 * and then values[], in the order of the pages and their values. Each has:
 *
 * - display, page, label, text: as text is in the state file. The text is as it was sent.
 * - priority, duration: the page's, if set.
 * - age: since the last report.
 * - mark, problem: "warning" or "critical", and the problem's severity, if it has them.
 * - options: each that is set, by its name and as it was written.
 * - plot: the levels from the oldest, with null for a gap. Only the save at exit has it.
 */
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
