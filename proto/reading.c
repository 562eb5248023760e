#include "proto/reading.h"

#include "proto/number.h"

#include <ctype.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define MAX_DIGITS 200

static bool skip_prefix(const char **text, const char *prefix)
{
	bool found = !strncmp(*text, prefix, strlen(prefix));

	if (found)
		*text += strlen(prefix);
	return found;
}

static const char *skip_blanks(const char *text)
{
	do
		text += strspn(text, " \t\r\n");
	while (skip_prefix(&text, NO_BREAK_SPACE_UTF8) || skip_prefix(&text, "\u202f"));
	return text;
}

/* With a digit in it, as in 12:30 or 3 of 4, the rest may be part of the value. */
static bool is_unit(const char *text)
{
	const char *digit = strpbrk(text, DIGITS);
	bool is_power = digit && digit > text && digit[-1] == 'm' && !strpbrk(digit + 1, DIGITS) &&
			strchr("23", *digit);

	return !digit || is_power;
}

/* Whether length bytes are digits in groups of three, with this separator between them. */
static bool is_grouped(const char *text, size_t length, char separator)
{
	size_t at = strspn(text, DIGITS);

	if (at < 1 || at > 3 || *text == '0')
		return false;
	while (at < length && text[at] == separator && strspn(text + at + 1, DIGITS) == 3)
		at += 4;
	return at == length;
}

/* Copies length digits and separators to out as strtod() takes them. */
static enum reading_result copy_mantissa(const char *text, size_t length, char *out)
{
	size_t first = strspn(text, DIGITS), last = length;

	while (last > first && isdigit((unsigned char)text[last - 1]))
		last--;
	/* The offset of the decimal mark, which is the last separator. */
	size_t mark = first < length ? last - 1 : length;

	if (mark == first && text[first] == ',' && first < length && is_grouped(text, length, ','))
		return READING_AMBIGUOUS;
	if (mark > first && text[mark] == text[first])
		mark = length;
	if (mark > first && !is_grouped(text, mark, text[first]))
		return READING_NO_NUMBER;
	for (size_t at = 0; at < length; at++)
		if (at == mark)
			*out++ = '.';
		else if (isdigit((unsigned char)text[at]))
			*out++ = text[at];
	*out = '\0';
	return READING_OK;
}

static size_t exponent_length(const char *text)
{
	if (*text != 'e' && *text != 'E')
		return 0;
	size_t start = text[1] == '+' || text[1] == '-' ? 2 : 1;
	size_t digits = strspn(text + start, DIGITS);

	return digits ? start + digits : 0;
}

/* Skips blanks and a sign. Returns whether that is a minus. */
static bool skip_sign(const char **text)
{
	*text = skip_blanks(*text);
	return !skip_prefix(text, "+") && (skip_prefix(text, "-") || skip_prefix(text, "\u2212"));
}

enum reading_result reading_scan(const char *text, double *value, struct reading_parts *parts)
{
	char plain[MAX_DIGITS + 1], *end;
	bool negative = skip_sign(&text);
	size_t length = strspn(text, DIGITS ".,"), exponent = exponent_length(text + length);

	*parts = (struct reading_parts){ text, text + length, text + length + exponent,
					 skip_blanks(text + length + exponent) };
	if (!length || length + exponent > MAX_DIGITS || !strncasecmp(text, "0x", 2) ||
	    !is_unit(parts->unit))
		return READING_NO_NUMBER;
	enum reading_result result = copy_mantissa(text, length, plain);

	if (result)
		return result;
	strncat(plain, text + length, exponent);
	double number = strtod(plain, &end);

	if (end == plain || !isfinite(number))
		return READING_NO_NUMBER;
	*value = negative ? -number : number;
	return READING_OK;
}

enum reading_result reading_parse(const char *text, double *value)
{
	return reading_scan(text, value, &(struct reading_parts){ 0 });
}

/* Turns a power of 1024 into the same power of 1000. */
static double as_decimal(double factor)
{
	return factor > 1 ? 1000 * as_decimal(factor / 1024) : 1;
}

static double unit_factor(const char *unit)
{
	static const char *const decimal_units[] = { "Hz",  "W",    "Wh",  "b",
						     "bit", "bits", "bps", NULL };
	char size[READING_UNIT_SIZE];

	if (!strcmp(unit, "B"))
		return 1;
	if (!*unit)
		return 0;
	/* /proc writes kB, and `free -h` writes Gi. */
	snprintf(size, sizeof(size), "%c%s", *unit == 'k' ? 'K' : *unit,
		 strcmp(unit + 1, "i") ? unit + 1 : "iB");
	double prefix = size_factor((char[]){ *size, '\0' });

	for (const char *const *name = decimal_units; *name; name++) {
		if (!strcmp(unit, *name))
			return 1;
		if (prefix && !strcmp(unit + 1, *name))
			return as_decimal(prefix);
	}
	return size_factor(size);
}

double reading_unit(const char *text, char unit[READING_UNIT_SIZE])
{
	int length = 0;

	skip_sign(&text);
	text += strspn(text, DIGITS ".,");
	text = skip_blanks(text + exponent_length(text));
	while (length < READING_UNIT_SIZE - 1 && isalpha((unsigned char)text[length]))
		length++;
	snprintf(unit, READING_UNIT_SIZE, "%.*s", length, text);
	return unit_factor(unit);
}
