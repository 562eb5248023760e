/* One value of a page: its last report, and what follows from that and from its options. */
#ifndef SCENE_PAGES_VALUE_H
#define SCENE_PAGES_VALUE_H

#include "scene/messages/severity.h"
#include "scene/pages/mark.h"
#include "scene/pages/series.h"
#include "util/map.h"
#include "util/time_source.h"

#include <sys/queue.h>

struct page;

/* The room that a layout keeps for a text, in characters. It does not follow later texts. */
struct text_room {
	int needed;
	int wanted;	 /* with a digit to spare, if the number may grow */
	bool is_kept;	 /* a known text has decided it */
	char sample[23]; /* the start of that text, for type in which widths differ */
};

struct value {
	struct map_entry entry;
	TAILQ_ENTRY(value) link;
	struct page *page;
	const struct value_options *options; /* owned */
	size_t charge;			     /* to its page's budget */

	char *text;	   /* owned; as it was sent */
	const char *shown; /* in the same block; see value_shown() */
	struct value_reading reading;
	nanos reported_at;     /* of the last known text, or else when it was first set */
	bool is_restored;      /* from the values file, with no report since */
	nanos grace_until;     /* it is no problem for being overdue before then */
	struct series *series; /* owned; NULL unless it has a plot */
	bool series_is_restored;

	struct mark mark;
	nanos due; /* when value_review() has to be called, or NEVER */

	/* Set by value_review(). */
	bool is_overdue;
	enum grade grade;      /* of the mark that shows */
	enum severity problem; /* or SEVERITY_NOT_GIVEN */
	nanos goes_at;	       /* when it is to be removed for being overdue, or NEVER */

	bool has_incident; /* maintained by value_problem.c; somebody may have hidden that since */

	struct text_room room;
	bool was_percentage;
	char label[];
};

/* Copies label. Its text is unknown. Free the result with value_free(). */
struct value *value_new(struct page *page, const char *label, nanos now);
void value_free(struct value *value);

/* Returns the bytes that a value takes with these options and texts. */
size_t value_memory(const char *label, const struct value_options *options, const char *text,
		    const char *shown);

/* Sets *severity to what `missing` gives. Returns false if it is no word for that. */
bool value_read_missing(const struct value_options *options, enum severity *severity);

/* Takes ownership of options. Other limits judge the value afresh. */
void value_set_options(struct value *value, const struct value_options *options, nanos now);

/*
 * Copies text, and what value_text_read() has made of it. Returns whether that changes the room or
 * the chart that a layout keeps for the value. Call value_review() next.
 */
bool value_report(struct value *value, const char *text, const struct value_reading *reading,
		  const char *shown, const struct time_source *time);

/* Judges a reading by the options' limits. A time or an age counts as the seconds since then. */
struct judgement value_judge(const struct value_options *options,
			     const struct value_reading *reading, const char *shown,
			     nanos reported_at, const struct time_source *time);

/* Works out the members that depend on the time, and `due`. */
void value_review(struct value *value, const struct time_source *time);

/* Returns the mark for a problem of this severity. */
enum grade value_grade_of(enum severity severity);

bool value_is_known(const struct value *value);

/* Returns its level, or NAN if it is not known or not a number. */
double value_level(const struct value *value);

/*
 * Returns the text as it shows now, which may be in buffer. If that changes by itself, this lowers
 * *due to when it does.
 */
const char *value_shown(const struct value *value, const struct time_source *time,
			char buffer[QUANTITY_TEXT_SIZE], nanos *due);

/* Returns what shows in place of the label, which may be empty. */
const char *value_caption(const struct value *value);

/* Makes the room at least as wide as the present text, for when the page is laid out afresh. */
void value_widen_room(struct value *value);

#endif
