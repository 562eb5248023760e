#include "proto/value_limits.h"

#include "proto/words.h"

#include <math.h>
#include <string.h>

#define MARGIN 20

double bound_as_level(const struct bound *bound, const struct value_reading *reading)
{
	const struct quantity *limit = &bound->quantity, *text = &reading->quantity;
	double level_per_unit = text->is_size ? text->factor : 1;

	if (!bound->is_given || isnan(reading->level))
		return NAN;
	if (reading->is_seconds && *limit->unit)
		return quantity_seconds_in(limit->unit)
			       ? limit->number * quantity_seconds_in(limit->unit)
			       : NAN;
	/* Zero is the same in any unit. */
	if (limit->number == 0 || !strcmp(limit->unit, text->unit))
		return limit->number * level_per_unit;
	if (limit->factor && text->factor)
		return limit->number * limit->factor / text->factor * level_per_unit;
	if (quantity_seconds_in(limit->unit) && quantity_seconds_in(text->unit))
		return limit->number * quantity_seconds_in(limit->unit) /
		       quantity_seconds_in(text->unit);
	if (limit->is_size && !*text->unit)
		return limit->number * limit->factor;
	return limit->is_size || text->is_size ? NAN : limit->number;
}

static bool can_compare(const struct bound *bound, const struct value_reading *reading)
{
	return !bound->is_given || !isnan(bound_as_level(bound, reading));
}

/* A comparison with NAN is false, so a bound that was not given is never passed. */
static bool is_outside(double level, double low, double high)
{
	return level < low || level > high;
}

/* Raises the judgement to `grade` if the text is beyond the limit. */
static void apply_limit(const struct limit *limit, enum grade grade,
			const struct value_reading *reading, const char *words,
			struct judgement *judgement)
{
	double low = bound_as_level(&limit->low, reading),
	       high = bound_as_level(&limit->high, reading);
	bool has_word = limit->words && words_overlap(limit->words, words);

	if (has_word || is_outside(reading->level, low, high))
		judgement->grade = grade;
	if (has_word ||
	    is_outside(reading->level, low + fabs(low) / MARGIN, high - fabs(high) / MARGIN))
		judgement->within_margin = grade;
	if (!can_compare(&limit->low, reading) || !can_compare(&limit->high, reading))
		judgement->unfit_limit = grade == GRADE_CRITICAL ? VALUE_CRIT : VALUE_WARN;
}

struct judgement limits_judge(const struct value_options *options,
			      const struct value_reading *reading, const char *words)
{
	struct judgement judgement = { GRADE_IN_ORDER, GRADE_IN_ORDER, -1 };
	const char *ok = options->given[VALUE_OK];

	if (options->given[VALUE_WARN])
		apply_limit(&options->warn, GRADE_WARNING, reading, words, &judgement);
	if (options->given[VALUE_CRIT])
		apply_limit(&options->crit, GRADE_CRITICAL, reading, words, &judgement);
	/* With `-ok off -warn 80`, a number is for the limit to judge, and a word for `ok`. */
	bool is_for_a_limit = reading->kind == TEXT_IS_NUMBER && options->form != AS_AGE &&
			      value_options_have_bounds(options);

	if (judgement.grade || (ok && !is_for_a_limit))
		judgement.unfit_limit = -1;
	if (ok && !is_for_a_limit && !words_overlap(ok, words) &&
	    !(options->warn.words && judgement.grade == GRADE_WARNING))
		judgement.grade = judgement.within_margin = GRADE_CRITICAL;
	return judgement;
}

double limits_next_level(const struct value_options *options, const struct value_reading *reading)
{
	const struct limit *limits[] = { &options->warn, &options->crit };
	double next = INFINITY;

	for (int i = 0; i < 2; i++) {
		double low = bound_as_level(&limits[i]->low, reading);
		double levels[] = { low, low + fabs(low) / MARGIN,
				    bound_as_level(&limits[i]->high, reading) };

		for (int j = 0; j < 3; j++)
			if (levels[j] >= reading->level && levels[j] < next)
				next = levels[j];
	}
	return next;
}
