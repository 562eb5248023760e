#include "proto/value_text.h"

#include "proto/duration.h"
#include "proto/flatten.h"
#include "proto/iso_time.h"
#include "proto/words.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_DURATION 1e15 /* seconds */

char *value_text_tidy(char *text)
{
	char *at = text;

	while (*at >= ' ' && *at <= '~')
		at++;
	if (*at) {
		flatten_output(text);
		for (at = text; *at; at++)
			if (*at == '\n' || *at == '\t')
				*at = ' ';
	}
	while (at > text && at[-1] == ' ')
		*--at = '\0';
	return text + strspn(text, " ");
}

static bool is_unknown(const char *text)
{
	static const char *const words[] = { "",     UNKNOWN_TEXT, "null",	  "None",
					     "NaN",  "-NaN",	   "Inf",	  "+Inf",
					     "-Inf", "unknown",	   "unavailable", "N/A" };

	for (size_t i = 0; i < sizeof(words) / sizeof(words[0]); i++)
		if (!strcasecmp(text, words[i]))
			return true;
	return false;
}

/* Appends as many of size bytes as fit. */
static void append(char shown[SHOWN_TEXT_SIZE], const char *bytes, size_t size)
{
	size_t length = strlen(shown);

	if (size > MAX_VALUE_TEXT - length)
		size = MAX_VALUE_TEXT - length;
	memcpy(shown + length, bytes, size);
	shown[length + size] = '\0';
}

static void append_text(char shown[SHOWN_TEXT_SIZE], const char *text)
{
	append(shown, text, strlen(text));
}

/* Takes the blanks off both ends of the bytes from *start to end. Returns how many are left. */
static size_t trim(const char **start, const char *end)
{
	*start += strspn(*start, " ");
	while (end > *start && end[-1] == ' ')
		end--;
	return end > *start ? (size_t)(end - *start) : 0;
}

/* Appends the name for a word and returns true, if it has one. The list has been checked. */
static bool append_name(char shown[SHOWN_TEXT_SIZE], const char *names, const char *word,
			size_t size)
{
	do {
		const char *key = names, *name = strchr(names, '=');
		size_t key_size = trim(&key, name++);

		names = name + strcspn(name, ",");
		if (words_equal(key, key_size, word, size)) {
			size_t name_size = trim(&name, names);

			append(shown, name, name_size);
			return true;
		}
	} while (*names++);
	return false;
}

/* Names the whole text, or else each of its words. Returns whether anything has a name. */
static bool apply_names(const char *text, const char *names, char shown[SHOWN_TEXT_SIZE])
{
	bool has_name = false;

	if (append_name(shown, names, text, strlen(text)))
		return true;
	while (*text) {
		const char *word = text;
		size_t size = words_next(&word);

		append(shown, text, (size_t)(word - text));
		if (append_name(shown, names, word, size))
			has_name = true;
		else
			append(shown, word, size);
		text = word + size;
	}
	return has_name;
}

/* A number's name is for its value, so that 1=on is for 1.0 too. */
static bool name_number(double number, const char *names, char shown[SHOWN_TEXT_SIZE])
{
	char plain[QUANTITY_TEXT_SIZE];

	snprintf(plain, sizeof(plain), "%.15g", number);
	return append_name(shown, names, plain, strlen(plain));
}

static void write_number(const struct value_options *options, const struct quantity *quantity,
			 const struct spelling *spelling, char shown[SHOWN_TEXT_SIZE])
{
	bool is_as_written = options->decimals < 0 && options->scale == 1 &&
			     spelling->decimals >= 0 && spelling->decimals <= 3;

	if (is_as_written) {
		append_text(shown, quantity->number < 0 ? "-" : "");
		append(shown, spelling->digits, (size_t)spelling->length);
	} else {
		quantity_format(quantity->number * options->scale, options->decimals, shown);
	}
	append_text(shown, spelling->has_gap ? " " : "");
	append_text(shown, quantity->unit);
}

static void write_duration(double seconds, char shown[SHOWN_TEXT_SIZE])
{
	*shown = '-';
	duration_format((long long)(fabs(seconds) < MAX_DURATION ? fabs(seconds) : MAX_DURATION),
			shown + (seconds <= -1));
}

/* A text that has a unit keeps it. Only the prefix of a size can have one added, as in 5M and B/s.
 */
static void add_unit(const char *unit, struct value_reading *reading, char shown[SHOWN_TEXT_SIZE])
{
	struct quantity *quantity = &reading->quantity;

	if (!*quantity->unit) {
		quantity_set_unit(quantity, unit + strspn(unit, " "));
		quantity->is_size = false;
		append_text(shown, unit);
	} else if (quantity->is_size && !quantity->unit[1] && *unit != *quantity->unit) {
		append_text(shown, unit);
	}
}

static void show_number(const struct value_options *options, const struct spelling *spelling,
			struct value_reading *reading, char shown[SHOWN_TEXT_SIZE])
{
	struct quantity *quantity = &reading->quantity;
	const char *unit = options->given[VALUE_UNIT];
	double seconds = options->form == AS_DURATION ? quantity_seconds_in(quantity->unit) : 0;

	reading->level = quantity->number * options->scale;
	if (options->form == AS_BYTES && (!*quantity->unit || quantity->factor)) {
		reading->level *= quantity->factor ? quantity->factor : 1;
		*quantity = (struct quantity){ reading->level, 1, false, "B" };
		quantity_format_bytes(reading->level, options->decimals, shown);
		if (unit)
			append_text(shown,
				    unit + (*unit == 'B' && shown[strlen(shown) - 1] == 'B'));
	} else if (options->form == AS_DURATION && (!*quantity->unit || seconds)) {
		reading->level *= seconds ? seconds : 1;
		reading->is_seconds = true;
		write_duration(reading->level, shown);
	} else {
		reading->level *= quantity->is_size ? quantity->factor : 1;
		write_number(options, quantity, spelling, shown);
		if (unit)
			add_unit(unit, reading, shown);
	}
}

void value_text_read(const char *text, const struct value_options *options,
		     struct value_reading *reading, char shown[SHOWN_TEXT_SIZE])
{
	const char *names = options->given[VALUE_NAMES];
	bool is_read = options->form != AS_TEXT;
	struct spelling spelling;
	char named[SHOWN_TEXT_SIZE];

	*reading = (struct value_reading){ TEXT_IS_WORDS, NAN };
	*shown = *named = '\0';
	if (is_read && !quantity_parse(text, &reading->quantity, &spelling)) {
		reading->kind = TEXT_IS_NUMBER;
		show_number(options, &spelling, reading, shown);
		if (names && (append_name(named, names, text, strlen(text)) ||
			      name_number(reading->quantity.number, names, named)))
			memcpy(shown, named, strlen(named) + 1);
		return;
	}
	if (names && apply_names(text, names, named))
		text = named;
	if (is_read && is_unknown(text)) {
		reading->kind = TEXT_IS_UNKNOWN;
		text = UNKNOWN_TEXT;
	} else if (is_read && iso_time_parse(text, &reading->time)) {
		reading->kind = TEXT_IS_TIME;
	}
	append_text(shown, text);
}

long long value_text_of_age(long long age, char shown[QUANTITY_TEXT_SIZE])
{
	char time[DURATION_TEXT_SIZE], *unit;
	long long changes_at = duration_format(llabs(age), time);

	snprintf(shown, QUANTITY_TEXT_SIZE, age < 0 ? "in %s" : "%s ago", time);
	if (age >= 0)
		return changes_at;
	long long count = strtoll(time, &unit, 10);

	return 1 - count * (long long)quantity_seconds_in(unit);
}
