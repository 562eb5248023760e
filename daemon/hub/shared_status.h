/*
 * Keeps the latest result of report_status(), so that it is built once for each change however many
 * readers ask for it.
 */
#ifndef HUB_SHARED_STATUS_H
#define HUB_SHARED_STATUS_H

#include "hub/shared_report.h"

/*
 * Returns a status that has every change up to the moment at which the reader asked, as a line. One
 * build therefore serves all the readers that were waiting for it. The hub owns the result, which
 * is valid until the next call unless the caller holds it.
 */
struct shared_report *shared_status_get(struct hub *hub, struct hub_moment asked);

#endif
