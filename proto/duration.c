#include "proto/duration.h"

#include "proto/number.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* The largest first. `from` is the least count that is written in the unit. */
static const struct time_unit {
	char letter;
	long long seconds, from;
} units[] = { { 'd', 86400, 2 }, { 'h', 3600, 1 }, { 'm', 60, 1 }, { 's', 1, 0 } };

bool duration_parse(const char *text, double max, double *seconds)
{
	double number, factor = 1;
	char digits[64];
	size_t length = (size_t)snprintf(digits, sizeof(digits), "%s", text);

	if (!length || length >= sizeof(digits))
		return false;
	for (size_t i = 0; i < sizeof(units) / sizeof(units[0]); i++) {
		if (tolower((unsigned char)text[length - 1]) == units[i].letter) {
			factor = (double)units[i].seconds;
			digits[length - 1] = '\0';
		}
	}
	if (!number_parse_real(digits, 0, max / factor, &number) || number <= 0)
		return false;
	*seconds = number * factor;
	return true;
}

long long duration_format(long long seconds, char text[DURATION_TEXT_SIZE])
{
	const struct time_unit *unit = units;

	if (seconds < 0)
		seconds = 0;
	while (seconds < unit->from * unit->seconds)
		unit++;
	snprintf(text, DURATION_TEXT_SIZE, "%lld%c", seconds / unit->seconds, unit->letter);
	return (seconds / unit->seconds + 1) * unit->seconds;
}
