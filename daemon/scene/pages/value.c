#include "scene/pages/value.h"

#include "proto/encoding.h"
#include "render/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define TIME_TO_GO (SECOND * 24 * 3600) /* after its ttl, for a value that is no problem then */
#define MAX_LIMIT_SECONDS 1e9

#define MIN_NUMBER_WIDTH 4 /* so that short numbers line up with 100% */
#define MIN_WORD_WIDTH 5   /* so that OK can become FAULT */
#define WIDEST_AGE "59m ago"
#define AGE_WIDTH ((int)sizeof(WIDEST_AGE) - 1)

static void store_texts(struct value *value, const char *text, const char *shown)
{
	size_t text_size = strlen(text) + 1, shown_size = strlen(shown) + 1;

	value->text = must(realloc(value->text, text_size + shown_size));
	value->shown = memcpy(mempcpy(value->text, text, text_size), shown, shown_size);
}

struct value *value_new(struct page *page, const char *label, nanos now)
{
	struct value *value = alloc_zeroed(sizeof(*value) + strlen(label) + 1);

	memcpy(value->label, label, strlen(label) + 1);
	value->page = page;
	value->options = &no_value_options;
	value->reading.level = NAN;
	value->reported_at = now;
	value->grace_until = LONG_AGO;
	value->mark = mark_at(GRADE_IN_ORDER, false);
	value->problem = SEVERITY_NOT_GIVEN;
	value->room =
		(struct text_room){ MIN_NUMBER_WIDTH, MIN_NUMBER_WIDTH, .sample = UNKNOWN_TEXT };
	store_texts(value, "", UNKNOWN_TEXT);
	return value;
}

void value_free(struct value *value)
{
	value_options_free(value->options);
	free(value->series);
	free(value->text);
	free(value);
}

static double plot_seconds(const struct value_options *options)
{
	return options->graph ? options->graph : options->trend;
}

size_t value_memory(const char *label, const struct value_options *options, const char *text,
		    const char *shown)
{
	return strlen(label) + options->size + strlen(text) + strlen(shown) +
	       (plot_seconds(options) ? series_size() : 0);
}

bool value_read_missing(const struct value_options *options, enum severity *severity)
{
	const char *word = options->given[VALUE_MISSING];
	bool may_alert = value_options_have_limit(options) && options->alert != GRADE_NEVER;

	*severity = may_alert && !word ? SEVERITY_WARNING : SEVERITY_NOT_GIVEN;
	if (!word || !strcasecmp(word, "never"))
		return true;
	*severity = severity_look_up(word).severity;
	return *severity != SEVERITY_NOT_GIVEN;
}

static bool is_changed(const struct value_options *old, const struct value_options *options,
		       enum value_option option)
{
	const char *a = old->given[option], *b = options->given[option];

	return a && b ? strcmp(a, b) != 0 : a != b;
}

static enum severity problem_of_mark(const struct mark *mark, const struct value_options *options)
{
	if (!mark->is_problem || mark_grade(mark) < options->alert)
		return SEVERITY_NOT_GIVEN;
	return mark_grade(mark) == GRADE_WARNING ? SEVERITY_WARNING : SEVERITY_CRITICAL;
}

void value_set_options(struct value *value, const struct value_options *options, nanos now)
{
	const struct value_options *old = value->options;
	bool has_other_limits = is_changed(old, options, VALUE_WARN) ||
				is_changed(old, options, VALUE_CRIT) ||
				is_changed(old, options, VALUE_OK);

	if (has_other_limits) {
		value->mark.held = value->mark.latest = GRADE_IN_ORDER;
		value->mark.is_unjudged = false;
	}
	/* This drops what being overdue has added. value_review() adds it again if it holds. */
	if (has_other_limits || old->alert != options->alert ||
	    is_changed(old, options, VALUE_MISSING) || !options->ttl)
		value->problem = problem_of_mark(&value->mark, options);
	if (plot_seconds(old) != plot_seconds(options) || old->scale != options->scale) {
		nanos length = nanos_of_seconds(plot_seconds(options));

		free(value->series);
		value->series = plot_seconds(options) ? series_new(length, now) : NULL;
		value->series_is_restored = false;
	}
	value->options = options;
	value->room.is_kept = value->was_percentage = false;
	value_options_free(old);
}

static int count_cells(const char *bytes)
{
	struct text text;

	text_decode(&text, bytes, strlen(bytes), TEXT_GRAPHEMES);
	return text.length;
}

/* Returns the characters before the decimal mark in the bound, or 0 if it is not given. */
static int whole_digits(const struct bound *bound)
{
	char text[QUANTITY_TEXT_SIZE] = "";

	if (bound->is_given)
		quantity_format(bound->quantity.number, 0, text);
	return (int)strlen(text);
}

static bool shows_an_age(const struct value_options *options, const struct value_reading *reading)
{
	return options->form == AS_AGE || reading->kind == TEXT_IS_TIME;
}

/* A number with a range gets room for all of that. One without gets a digit to spare. */
static struct text_room room_for_number(const struct value *value, int cells)
{
	const struct value_options *options = value->options;
	int digits = (int)strspn(value->shown, "-0123456789");
	int most = max_int(whole_digits(&options->min), whole_digits(&options->max));
	bool has_range = options->max.is_given || value->was_percentage;

	if (options->form == AS_BYTES || value->reading.quantity.is_size)
		most = 0;
	else if (value->was_percentage)
		most = max_int(most, 3);
	cells += max_int(0, most - digits);
	return (struct text_room){ max_int(cells, MIN_NUMBER_WIDTH),
				   max_int(cells + !has_range, MIN_NUMBER_WIDTH) };
}

static struct text_room room_for_text(const struct value *value)
{
	int cells = value->options->width;

	if (!cells && shows_an_age(value->options, &value->reading))
		cells = AGE_WIDTH;
	else if (!cells && !isdigit((unsigned char)value->shown[*value->shown == '-']) &&
		 value->reading.kind != TEXT_IS_UNKNOWN)
		cells = max_int(count_cells(value->shown), MIN_WORD_WIDTH);
	else if (!cells && value->reading.kind == TEXT_IS_WORDS)
		cells = count_cells(value->shown);
	else if (!cells)
		return room_for_number(value, count_cells(value->shown));
	return (struct text_room){ cells, cells };
}

static void keep_sample(struct value *value)
{
	const char *text =
		shows_an_age(value->options, &value->reading) ? WIDEST_AGE : value->shown;
	size_t size = strnlen(text, sizeof(value->room.sample));

	if (size == sizeof(value->room.sample))
		size = encoding_whole_characters(text, size - 1);
	*(char *)mempcpy(value->room.sample, text, size) = '\0';
}

void value_widen_room(struct value *value)
{
	struct text_room room = room_for_text(value);

	if (room.needed > value->room.needed) {
		value->room.needed = room.needed;
		value->room.wanted = room.wanted;
		keep_sample(value);
	}
}

/* The first known text decides the room, so that nothing moves when a later one differs. */
static bool update_room(struct value *value)
{
	const struct value_reading *reading = &value->reading;
	const char *unit = reading->kind == TEXT_IS_NUMBER ? reading->quantity.unit
							   : value->options->given[VALUE_UNIT];
	bool gains_a_bar = !value->was_percentage && unit && !strcmp(unit, "%");
	struct text_room old = value->room;

	value->was_percentage |= gains_a_bar;
	if (old.is_kept)
		return gains_a_bar;
	value->room = room_for_text(value);
	keep_sample(value);
	value->room.is_kept = reading->kind != TEXT_IS_UNKNOWN && *value->shown;
	return gains_a_bar || value->room.needed != old.needed || value->room.wanted != old.wanted;
}

/* Returns the time since the last report or, for a text that is a time, since that. */
static nanos age_of(const struct value_options *options, const struct value_reading *reading,
		    nanos reported_at, const struct time_source *time)
{
	const long long max_seconds = LONG_AGO / -SECOND;

	if (options->form == AS_AGE)
		return time_now(time) - reported_at;
	nanos calendar = time->read_calendar(time->context);
	long long seconds =
		later(-max_seconds, earlier(calendar / SECOND - reading->time, max_seconds));

	return seconds * SECOND + calendar % SECOND;
}

static struct value_reading reading_of_age(nanos age)
{
	return (struct value_reading){ TEXT_IS_TIME, (double)age / (double)SECOND,
				       .is_seconds = true };
}

struct judgement value_judge(const struct value_options *options,
			     const struct value_reading *reading, const char *shown,
			     nanos reported_at, const struct time_source *time)
{
	if (!shows_an_age(options, reading))
		return limits_judge(options, reading, shown);
	struct value_reading age = reading_of_age(age_of(options, reading, reported_at, time));

	return limits_judge(options, &age, shown);
}

bool value_report(struct value *value, const char *text, const struct value_reading *reading,
		  const char *shown, const struct time_source *time)
{
	nanos now = time_now(time);

	store_texts(value, text, shown);
	value->reading = *reading;
	if (value->series)
		series_add(value->series, reading->level, now);
	if (reading->kind != TEXT_IS_UNKNOWN) {
		value->reported_at = now;
		value->is_restored = false;
		value->grace_until = LONG_AGO;
		mark_take(&value->mark, value_judge(value->options, reading, shown, now, time),
			  true, now);
	}
	return update_room(value);
}

bool value_is_known(const struct value *value)
{
	return value->reading.kind != TEXT_IS_UNKNOWN && !value->is_overdue;
}

double value_level(const struct value *value)
{
	return value_is_known(value) && value->options->form != AS_AGE ? value->reading.level : NAN;
}

/* Judges an age again. Returns when it next passes a limit, or NEVER. */
static nanos follow_age(struct value *value, const struct time_source *time)
{
	struct value_reading age =
		reading_of_age(age_of(value->options, &value->reading, value->reported_at, time));
	double wait = limits_next_level(value->options, &age) - age.level;

	mark_take(&value->mark, limits_judge(value->options, &age, value->shown), false,
		  time_now(time));
	if (wait > MAX_LIMIT_SECONDS)
		return NEVER;
	return time_now(time) + nanos_of_seconds(wait) + MILLISECOND;
}

static enum severity worse(enum severity a, enum severity b)
{
	return a == SEVERITY_NOT_GIVEN || (b != SEVERITY_NOT_GIVEN && b < a) ? b : a;
}

static void review_overdue(struct value *value, nanos overdue_at, nanos now)
{
	enum severity missing;

	value_read_missing(value->options, &missing);
	if (missing == SEVERITY_NOT_GIVEN)
		value->goes_at = later(overdue_at + TIME_TO_GO, value->grace_until);
	else if (now < value->grace_until)
		value->due = value->grace_until;
	else
		value->problem = worse(value->problem, missing);
}

void value_review(struct value *value, const struct time_source *time)
{
	const struct value_options *options = value->options;
	nanos now = time_now(time);
	nanos overdue_at =
		options->ttl ? value->reported_at + nanos_of_seconds(options->ttl) : NEVER;

	if (value->series && now >= overdue_at && !value->is_overdue)
		series_add(value->series, NAN, now);
	value->is_overdue = now >= overdue_at;
	value->due = value->is_overdue ? NEVER : overdue_at;
	value->goes_at = NEVER;
	/* What is not known ends no problem, and begins none until it is overdue. */
	if (value_is_known(value)) {
		if (shows_an_age(options, &value->reading) && value_options_have_limit(options))
			value->due = earlier(value->due, follow_age(value, time));
		value->due = earlier(value->due, mark_advance(&value->mark, options, now));
		value->problem = problem_of_mark(&value->mark, options);
	} else if (value->is_overdue) {
		review_overdue(value, overdue_at, now);
	}
	value->grade = max_int(mark_grade(&value->mark), value_grade_of(value->problem));
}

enum grade value_grade_of(enum severity severity)
{
	if (severity == SEVERITY_NOT_GIVEN || !severity_is_alarming(severity))
		return GRADE_IN_ORDER;
	return severity == SEVERITY_WARNING ? GRADE_WARNING : GRADE_CRITICAL;
}

const char *value_shown(const struct value *value, const struct time_source *time,
			char buffer[QUANTITY_TEXT_SIZE], nanos *due)
{
	if (!value_is_known(value))
		return UNKNOWN_TEXT;
	if (!shows_an_age(value->options, &value->reading))
		return value->shown;
	nanos age = age_of(value->options, &value->reading, value->reported_at, time);
	long long seconds = (age - (age < 0 ? SECOND - 1 : 0)) / SECOND;

	*due = earlier(*due, time_now(time) + (value_text_of_age(seconds, buffer) * SECOND - age));
	return buffer;
}

const char *value_caption(const struct value *value)
{
	const char *caption = value->options->given[VALUE_CAPTION];

	return caption ? caption : value->label;
}
