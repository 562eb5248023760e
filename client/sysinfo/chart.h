/* Draws a field's bar or graph for a graphic display, as a bitmap widget. */
#ifndef CLIENT_SYSINFO_CHART_H
#define CLIENT_SYSINFO_CHART_H

#include "client/sysinfo/fields.h"
#include "client/sysinfo/page_widgets.h"

/* In dots, counted from 0. It must be at least three dots each way. */
struct chart_area {
	int x, y, width, height;
};

/* An outlined track, filled from the left to the field's percentage. */
void chart_add_bar(struct page_widgets *list, const struct field *field, struct chart_area area);

/* A column of dots for each level in the field's history, with the newest on the right. */
void chart_add_graph(struct page_widgets *list, const struct field *field, struct chart_area area);

/* Returns how many of `dots` a percentage fills. An unknown one fills none. */
int chart_bar_length(const struct field *field, int dots);

#endif
