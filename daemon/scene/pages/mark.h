/*
 * Follows a value's reports, and decides when it is marked and when it is a problem. A mark comes
 * at once and goes reluctantly, so that a value which hovers round a limit is one problem.
 */
#ifndef SCENE_PAGES_MARK_H
#define SCENE_PAGES_MARK_H

#include "proto/value_limits.h"
#include "util/base.h"

struct mark {
	enum grade latest; /* of the last report that could be judged */
	enum grade held;   /* the same, or what is left of a higher one */
	bool is_unjudged;  /* the limits could not judge the last report */
	bool is_problem;

	int reports_inside; /* since `latest` fell below `held` */
	nanos inside_since;
	nanos alerting_since; /* when it reached the grade that `alert` names, or NEVER */
};

/* Returns a mark that is held at this grade, with no report yet. */
struct mark mark_at(enum grade grade, bool is_problem);

/* Takes the judgement of a report or, without is_report, that of a level which moves with time. */
void mark_take(struct mark *mark, struct judgement judgement, bool is_report, nanos now);

/* Applies what follows from the time that has passed. Returns when to call again, or NEVER. */
nanos mark_advance(struct mark *mark, const struct value_options *options, nanos now);

enum grade mark_grade(const struct mark *mark);

#endif
