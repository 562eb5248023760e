#include "scene/pages/mark.h"

/* A value that stays just inside its limit loses its mark after both of these. */
#define INSIDE_TIME (60 * SECOND)
#define INSIDE_REPORTS 3

struct mark mark_at(enum grade grade, bool is_problem)
{
	return (struct mark){ grade, grade, .is_problem = is_problem, .alerting_since = NEVER };
}

void mark_take(struct mark *mark, struct judgement judgement, bool is_report, nanos now)
{
	mark->is_unjudged = judgement.unfit_limit >= 0;
	if (mark->is_unjudged) {
		mark->reports_inside = 0;
		return;
	}
	mark->latest = judgement.grade;
	mark->held = max_int(mark->latest, min_int(mark->held, judgement.within_margin));
	if (mark->held == mark->latest) {
		mark->reports_inside = 0;
	} else if (is_report) {
		if (!mark->reports_inside)
			mark->inside_since = now;
		mark->reports_inside = min_int(mark->reports_inside + 1, INSIDE_REPORTS);
	}
}

static enum grade at_least_a_warning_if_unjudged(const struct mark *mark, enum grade grade)
{
	return mark->is_unjudged && grade < GRADE_WARNING ? GRADE_WARNING : grade;
}

enum grade mark_grade(const struct mark *mark)
{
	return at_least_a_warning_if_unjudged(mark, mark->held);
}

static nanos release_when_due(struct mark *mark, nanos now)
{
	if (mark->reports_inside < INSIDE_REPORTS)
		return NEVER;
	if (now < mark->inside_since + INSIDE_TIME)
		return mark->inside_since + INSIDE_TIME;
	mark->held = mark->latest;
	mark->reports_inside = 0;
	return NEVER;
}

nanos mark_advance(struct mark *mark, const struct value_options *options, nanos now)
{
	nanos due = release_when_due(mark, now);

	if (mark_grade(mark) < options->alert) {
		mark->is_problem = false;
		mark->alerting_since = NEVER;
		return due;
	}
	mark->alerting_since = earlier(mark->alerting_since, now);
	nanos alerts_at = mark->alerting_since + nanos_of_seconds(options->wait);

	if (now < alerts_at)
		return mark->is_problem ? due : earlier(due, alerts_at);
	/* A spike that has left only its mark behind is no problem. */
	mark->is_problem |= at_least_a_warning_if_unjudged(mark, mark->latest) >= options->alert;
	return due;
}
