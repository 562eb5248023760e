#include "widgets/types.h"

#include <string.h>

static const struct widget_type *const types[] = {
	&string_widget, &title_widget,	  &hbar_widget,	 &vbar_widget, &pbar_widget,
	&icon_widget,	&scroller_widget, &frame_widget, &num_widget,  &graph_widget,
	&bitmap_widget, &bigtext_widget,  &bar_widget,	 &plot_widget,
};

const struct widget_type *widget_type_find(const char *name)
{
	for (int i = 0; i < COUNT(types); i++)
		if (!strcmp(types[i]->name, name))
			return types[i];
	return NULL;
}
