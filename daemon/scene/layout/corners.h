/*
 * Puts an alert's marks into the corners on the right that its text leaves free: its place among
 * the alerts, an exclamation mark, and its age.
 */
#ifndef SCENE_LAYOUT_CORNERS_H
#define SCENE_LAYOUT_CORNERS_H

#include "scene/layout/metrics.h"
#include "scene/layout/row_ends.h"
#include "scene/screens/screen.h"

/* What is shown in the corners of a message, where there is room. */
struct corner_marks {
	bool is_alert;
	char age[24], place[32]; /* may be empty */
};

/* In the order of preference. */
enum corner { CORNER_BOTTOM, CORNER_TOP, CORNER_COUNT };

struct corners {
	int free_cells[CORNER_COUNT];  /* that are left */
	int taken_cells[CORNER_COUNT]; /* by the text and the blank before it */
	char text[CORNER_COUNT][64];
};

struct corners corners_left_free(const struct row_ends *ends, const struct metrics *metrics);

/*
 * Fills in the marks that there is room for. Returns whether that is all that an alert must have,
 * which is all but its age.
 */
bool corners_fill(struct corners *corners, const struct metrics *metrics,
		  const struct corner_marks *marks);

/* Returns the cells that those marks take in one corner, with the blank before them. */
int corners_cells_needed(const struct metrics *metrics, const struct corner_marks *marks);

/* Sets the screen's widgets for the corners. Call it after setting all others. */
void corners_put(const struct corners *corners, struct screen *screen,
		 const struct metrics *metrics);

#endif
