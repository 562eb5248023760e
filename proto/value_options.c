#include "proto/value_options.h"

#include "proto/bounds.h"
#include "proto/duration.h"
#include "proto/number.h"
#include "proto/words.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_SECONDS 1e9
#define MAX_DECIMALS 9
#define A_TIME "a number of seconds above 0, or a time such as 90s, 10m, 24h or 7d"

const struct value_options no_value_options = {
	.decimals = -1, .scale = 1, .form = AS_IT_READS, .alert = GRADE_CRITICAL
};

/* Each of these reads text into one member of the options. It returns NULL, or what was expected.
 */
typedef const char *option_reader(const char *text, void *member);

static const char *read_count(const char *text, int min, int max, int *count, const char *expected)
{
	long long number;

	if (!number_parse(text, min, max, &number))
		return expected;
	*count = (int)number;
	return NULL;
}

static const char *read_decimals(const char *text, void *decimals)
{
	return read_count(text, 0, MAX_DECIMALS, decimals, "a number from 0 to 9");
}

static const char *read_width(const char *text, void *width)
{
	return read_count(text, 1, 99, width, "a number of characters from 1 to 99");
}

static const char *read_scale(const char *text, void *scale)
{
	struct quantity factor;

	if (quantity_parse(text, &factor, NULL) || *factor.unit || factor.number == 0)
		return "a factor other than 0, such as 0.001";
	*(double *)scale = factor.number;
	return NULL;
}

static const char *read_time(const char *text, void *seconds)
{
	return duration_parse(text, MAX_SECONDS, seconds) ? NULL : A_TIME;
}

static const char *read_wait(const char *text, void *seconds)
{
	return !strcmp(text, "0") || !strcmp(text, "0s") ? NULL : read_time(text, seconds);
}

/* Returns the index of a word in a list that ends with NULL, in any letter case, or -1. */
static int find_word(const char *const *list, const char *word)
{
	for (int i = 0; list[i]; i++)
		if (!strcasecmp(list[i], word))
			return i;
	return -1;
}

static const char *read_form(const char *text, void *form)
{
	static const char *const names[] = { "text", "bytes", "duration", "age", NULL };

	*(enum value_form *)form = find_word(names, text);
	return find_word(names, text) < 0 ? "text, bytes, duration or age" : NULL;
}

static const char *read_alert(const char *text, void *grade)
{
	static const char *const names[] = { "warn", "crit", "never", "warning", "critical", NULL };
	int index = find_word(names, text);

	*(enum grade *)grade = GRADE_WARNING + index % 3;
	return index < 0 ? "warn, crit or never" : NULL;
}

static const char *read_bound(const char *text, void *member)
{
	struct bound *bound = member;
	enum reading_result result = quantity_parse(text, &bound->quantity, NULL);

	bound->is_given = true;
	if (result == READING_AMBIGUOUS)
		return "a number with no comma for thousands, and a point for decimals";
	return result ? "a number, such as 100, -5.5 or 2T" : NULL;
}

/* Reads so many bytes, without the blanks round them. If there are no others, it sets nothing. */
static const char *read_end_of_range(const char *text, size_t length, struct bound *bound)
{
	char end[MAX_VALUE_OPTION + 1];

	while (length && text[length - 1] == ' ')
		length--;
	snprintf(end, sizeof(end), "%.*s", (int)length, text);
	return length ? read_bound(end + strspn(end, " "), bound) : NULL;
}

static double magnitude(const struct bound *bound)
{
	const struct quantity *quantity = &bound->quantity;
	double factor = quantity->factor ? quantity->factor : quantity_seconds_in(quantity->unit);

	return quantity->number * (factor ? factor : 1);
}

static bool are_in_order(const struct bound *low, const struct bound *high)
{
	if (!low->is_given || !high->is_given)
		return true;
	if (!*low->quantity.unit || !*high->quantity.unit)
		return low->quantity.number <= high->quantity.number ||
		       magnitude(low) <= magnitude(high);
	return magnitude(low) <= magnitude(high);
}

/* As words, >80 and 18-26 would never match, and nobody would know. */
static bool looks_like_a_comparison(const char *text)
{
	return strchr("<>=~@", *text) ||
	       (isdigit((unsigned char)text[*text == '-']) && !text[strspn(text, "0123456789.-%")]);
}

static const char *read_words(const char *text, void *unused)
{
	return words_next(&text) ? NULL : "words, such as up,online";
}

static const char *read_limit(const char *text, void *member)
{
	static const char forms[] =
		"80 (above it), 20: (below it), 18:26 (outside them), or words such as open,ajar";
	struct limit *limit = member;
	const char *colon = strchr(text, ':');
	struct quantity quantity;

	if (colon) {
		if (read_end_of_range(text, (size_t)(colon - text), &limit->low) ||
		    read_end_of_range(colon + 1, strlen(colon + 1), &limit->high) ||
		    !(limit->low.is_given || limit->high.is_given))
			return forms;
		return are_in_order(&limit->low, &limit->high) ? NULL
							       : "LOW:HIGH, with the lower first";
	}
	if (quantity_parse(text, &quantity, NULL) != READING_NO_NUMBER)
		return read_bound(text, &limit->high);
	limit->words = text;
	return looks_like_a_comparison(text) || read_words(text, NULL) ? forms : NULL;
}

static const char *read_names(const char *text, void *unused)
{
	do {
		size_t length = strcspn(text, ","), key = strcspn(text, "=");

		if (key + 1 >= length || strspn(text, " ") == key)
			return "pairs with commas between, such as false=open,true=shut";
		text += length;
	} while (*text++);
	return NULL;
}

static const char *read_unit(const char *text, void *unused)
{
	return strlen(text) < QUANTITY_UNIT_SIZE ? NULL : "a unit of at most 23 bytes";
}

#define MEMBER(name) offsetof(struct value_options, name)

static const struct {
	const char *name;
	option_reader *read; /* NULL if it takes any text */
	size_t offset;
} table[VALUE_OPTION_COUNT] = {
	[VALUE_UNIT] = { "unit", read_unit },
	[VALUE_DECIMALS] = { "decimals", read_decimals, MEMBER(decimals) },
	[VALUE_SCALE] = { "scale", read_scale, MEMBER(scale) },
	[VALUE_AS] = { "as", read_form, MEMBER(form) },
	[VALUE_NAMES] = { "names", read_names },
	[VALUE_MIN] = { "min", read_bound, MEMBER(min) },
	[VALUE_MAX] = { "max", read_bound, MEMBER(max) },
	[VALUE_GRAPH] = { "graph", read_time, MEMBER(graph) },
	[VALUE_WARN] = { "warn", read_limit, MEMBER(warn) },
	[VALUE_CRIT] = { "crit", read_limit, MEMBER(crit) },
	[VALUE_OK] = { "ok", read_words },
	[VALUE_ALERT] = { "alert", read_alert, MEMBER(alert) },
	[VALUE_FOR] = { "for", read_wait, MEMBER(wait) },
	[VALUE_TTL] = { "ttl", read_time, MEMBER(ttl) },
	[VALUE_MISSING] = { "missing" },
	[VALUE_CAPTION] = { "caption" },
	[VALUE_WIDTH] = { "width", read_width, MEMBER(width) },
	[VALUE_TREND] = { "trend", read_time, MEMBER(trend) },
};

const char *value_option_name(enum value_option option)
{
	return table[option].name;
}

int value_option_find(const char *name, size_t length)
{
	for (int i = 0; i < VALUE_OPTION_COUNT; i++)
		if (*name == *table[i].name && !strncmp(table[i].name, name, length) &&
		    !table[i].name[length])
			return i;
	return -1;
}

bool value_option_is_reset(const char *text)
{
	return !strcasecmp(text, "none");
}

/* Returns the text that an option is to have, or NULL for its default. */
static const char *changed(const struct value_options *old, const char *const *changes, int option)
{
	if (!changes[option])
		return old->given[option];
	return value_option_is_reset(changes[option]) ? NULL : changes[option];
}

bool value_options_differ(const struct value_options *old, const char *const *changes)
{
	for (int i = 0; i < VALUE_OPTION_COUNT; i++) {
		const char *text = changed(old, changes, i);

		if (text != old->given[i] &&
		    (!text || !old->given[i] || strcmp(text, old->given[i]) != 0))
			return true;
	}
	return false;
}

static bool refuse(struct option_error *error, enum value_option option, const char *complaint)
{
	error->name = table[option].name;
	snprintf(error->text, sizeof(error->text), "%s %s", error->name, complaint);
	return false;
}

static bool read_option(struct value_options *options, int option, struct option_error *error)
{
	const char *text = options->given[option], *expected = NULL;
	char complaint[256];

	if (strlen(text) > MAX_VALUE_OPTION)
		expected = "at most 255 bytes long";
	else if (table[option].read)
		expected = table[option].read(text, (char *)options + table[option].offset);
	if (!expected)
		return true;
	snprintf(complaint, sizeof(complaint), "must be %s, not \"%.40s\"", expected, text);
	return refuse(error, option, complaint);
}

bool value_options_have_bounds(const struct value_options *options)
{
	return (options->given[VALUE_WARN] && !options->warn.words) ||
	       (options->given[VALUE_CRIT] && !options->crit.words);
}

static bool check_together(const struct value_options *options, struct option_error *error)
{
	static const struct bound zero = { true };

	if (options->given[VALUE_MISSING] && !options->ttl)
		return refuse(error, VALUE_MISSING,
			      "needs a ttl, which says when a report is overdue; give one, or set "
			      "missing to none");
	if (options->max.is_given &&
	    are_in_order(&options->max, options->min.is_given ? &options->min : &zero))
		return refuse(error, VALUE_MAX, "must be more than min, which is 0 by default");
	if (options->form == AS_TEXT && value_options_have_bounds(options))
		return refuse(error, VALUE_AS,
			      "text is never read as a number, so its limits must be words");
	return true;
}

const struct value_options *value_options_change(const struct value_options *old,
						 const char *const *changes,
						 struct option_error *error)
{
	size_t size = sizeof(*old);
	bool is_valid = true;

	for (int i = 0; i < VALUE_OPTION_COUNT; i++)
		if (changed(old, changes, i))
			size += strlen(changed(old, changes, i)) + 1;
	struct value_options *options = malloc(size);

	if (!options) {
		*error = (struct option_error){ "", "out of memory" };
		return NULL;
	}
	char *end = (char *)(options + 1);

	*options = no_value_options;
	options->size = size;
	for (int i = 0; is_valid && i < VALUE_OPTION_COUNT; i++) {
		if (!changed(old, changes, i))
			continue;
		options->given[i] = end;
		end = stpcpy(end, changed(old, changes, i)) + 1;
		is_valid = read_option(options, i, error);
	}
	if (is_valid && check_together(options, error))
		return options;
	free(options);
	return NULL;
}

void value_options_free(const struct value_options *options)
{
	if (options != &no_value_options)
		free((void *)options);
}

bool value_options_have_limit(const struct value_options *options)
{
	return options->given[VALUE_WARN] || options->given[VALUE_CRIT] || options->given[VALUE_OK];
}
