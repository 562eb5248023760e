/* Checks a change to a page against the limits, and makes all of it or none. */
#ifndef SCENE_PAGES_PAGE_CHANGE_H
#define SCENE_PAGES_PAGE_CHANGE_H

#include "scene/pages/page.h"

/* What the values file has beside a value's options and its text. */
struct value_memento {
	nanos reported_at;
	int grade;	    /* an enum grade: that of its mark */
	int problem;	    /* an enum severity, or SEVERITY_NOT_GIVEN */
	const double *plot; /* SERIES_SLOTS levels, or NULL */
	nanos saved_at;
};

/* It borrows its strings. Start with page_change_init(). */
struct page_change {
	const char *page;
	int priority;	      /* or MESSAGE_UNSET to keep it */
	double sheet_seconds; /* 0 for the default, or NAN to keep it */

	/* These apply to each value. */
	const char *options[VALUE_OPTION_COUNT]; /* as value_options_change() takes them */
	double level;				 /* for a text that has none, or NAN */
	const struct value_memento *memento;	 /* NULL unless it is being restored */

	/* Set if it is refused. */
	const char *field;
	bool is_over_limit;
};

/* Both have been through value_text_tidy(). */
struct value_entry {
	const char *label, *text;
};

void page_change_init(struct page_change *change);

/* Returns 0 if this may be a label or a page's name. Otherwise sets failure and returns -1. */
int page_check_name(const char *what, const char *name, struct failure *failure);

/* Sets at least one value, and returns 0. Otherwise it sets failure, and returns -1. */
int page_change_apply(struct page_change *change, struct page_owner *owner,
		      const struct value_entry *entries, int count, struct failure *failure);

#endif
