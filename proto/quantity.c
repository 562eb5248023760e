#include "proto/quantity.h"

#include "proto/number.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define MAX_DIGITS 40
#define KEPT_DECIMALS 3

/* One word that starts like a unit. reading_scan() has refused those with digits. */
static bool is_unit(const char *unit)
{
	if (!*unit)
		return true;
	return strlen(unit) < QUANTITY_UNIT_SIZE && !strpbrk(unit, " \t") &&
	       (isalpha((unsigned char)*unit) || *unit & 0x80 || strchr("%'\"/$", *unit));
}

/* Returns false for 192.168.100.200, whose points would pass for thousands, and for "3." */
static bool read_spelling(const struct reading_parts *parts, struct spelling *spelling)
{
	const char *digits = parts->digits, *end = parts->exponent, *mark = NULL;
	int points = 0, commas = 0;

	for (const char *at = digits; at < end; at++) {
		points += *at == '.';
		commas += *at == ',';
		mark = isdigit((unsigned char)*at) ? mark : at;
	}
	if ((points > 1 && !commas) || end - digits > MAX_DIGITS || mark == end - 1)
		return false;
	while (*digits == '0' && isdigit((unsigned char)digits[1]))
		digits++;
	bool has_decimals = mark && (points || commas == 1);

	*spelling = (struct spelling){ digits, (int)(end - digits),
				       has_decimals ? (int)(end - mark - 1) : 0,
				       parts->unit > parts->end };
	if (parts->end > parts->exponent)
		spelling->decimals = -1;
	return true;
}

void quantity_set_unit(struct quantity *quantity, const char *unit)
{
	size_t length = strnlen(unit, QUANTITY_UNIT_SIZE - 1);
	bool has_letters = isalpha((unsigned char)*unit);

	memcpy(quantity->unit, unit, length);
	quantity->unit[length] = '\0';
	quantity->factor = has_letters ? reading_unit(unit, (char[READING_UNIT_SIZE]){ 0 }) : 0;
	quantity->is_size = has_letters && size_factor(unit);
}

enum reading_result quantity_parse(const char *text, struct quantity *quantity,
				   struct spelling *spelling)
{
	struct reading_parts parts;
	struct spelling unused;
	enum reading_result result = reading_scan(text, &quantity->number, &parts);

	if (result)
		return result;
	/* Meters put a star between the number and the unit. */
	const char *unit = parts.unit + (*parts.unit == '*' && parts.unit[1]);

	if (!is_unit(unit) || fabs(quantity->number) > MAX_QUANTITY ||
	    !read_spelling(&parts, spelling ? spelling : &unused))
		return READING_NO_NUMBER;
	quantity_set_unit(quantity, unit);
	return READING_OK;
}

double quantity_seconds_in(const char *unit)
{
	static const struct {
		const char *name;
		double seconds;
	} units[] = { { "ms", 0.001 }, { "s", 1 },    { "m", 60 },
		      { "min", 60 },   { "h", 3600 }, { "d", 86400 } };

	for (size_t i = 0; i < sizeof(units) / sizeof(units[0]); i++)
		if (!strcmp(unit, units[i].name))
			return units[i].seconds;
	return 0;
}

/* Returns the decimals that the number has, apart from the noise of arithmetic, or more than 3. */
static int count_decimals(double number)
{
	char text[QUANTITY_TEXT_SIZE];

	snprintf(text, sizeof(text), "%.12g", number);
	const char *point = strchr(text, '.');

	if (strchr(text, 'e'))
		return fabs(number) > 1 ? 0 : KEPT_DECIMALS + 1;
	return point ? (int)strlen(point + 1) : 0;
}

static int significant_decimals(double number)
{
	double limit = 99.95;
	int decimals = 0;

	while (fabs(number) < limit && decimals < MAX_DIGITS) {
		limit /= 10;
		decimals++;
	}
	return decimals;
}

void quantity_format(double number, int decimals, char text[QUANTITY_TEXT_SIZE])
{
	/* Beyond these, a row of zeros is harder to read than an exponent. */
	bool needs_exponent = fabs(number) >= 1e15 || (number != 0 && fabs(number) < 1e-4);

	if (decimals < 0 && needs_exponent) {
		snprintf(text, QUANTITY_TEXT_SIZE, "%.3g", number);
		return;
	}
	if (decimals < 0 && (decimals = count_decimals(number)) > KEPT_DECIMALS &&
	    decimals > significant_decimals(number))
		decimals = significant_decimals(number);
	snprintf(text, QUANTITY_TEXT_SIZE, "%.*f", decimals, number);
	/* What has been rounded to zero has no sign. */
	if (*text == '-' && !text[strspn(text, "-0.")])
		memmove(text, text + 1, strlen(text));
}

void quantity_format_bytes(double bytes, int decimals, char text[QUANTITY_TEXT_SIZE])
{
	const char *unit = "BKMGTP";

	for (; fabs(bytes) >= 999.5 && unit[1]; unit++)
		bytes /= 1024;
	if (decimals < 0)
		decimals = fabs(bytes) < 9.95;
	snprintf(text, QUANTITY_TEXT_SIZE, "%.*f%c", *unit == 'B' ? 0 : decimals, bytes, *unit);
}
