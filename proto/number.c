#include "proto/number.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static bool is_digit(char c)
{
	return c >= '0' && c <= '9';
}

static bool parse(const char *text, int base, long long min, long long max, long long *out)
{
	char *end;

	errno = 0;
	long long value = strtoll(text, &end, base);

	if (end == text || *end)
		errno = EINVAL;
	else if (value < min || value > max)
		errno = ERANGE;
	if (errno)
		return false;
	*out = value;
	return true;
}

bool number_parse(const char *text, long long min, long long max, long long *out)
{
	return parse(text, strpbrk(text, "xX") ? 16 : 10, min, max, out);
}

bool number_parse_as_lcdd(const char *text, long long min, long long max, long long *out)
{
	return parse(text, 0, min, max, out);
}

bool number_parse_real(const char *text, double min, double max, double *out)
{
	char *end;
	double value = strtod(text, &end);

	if (end == text || *end || text[strspn(text, "+-.0123456789eE")])
		return false;
	if (value < min || value > max)
		return false;
	*out = value;
	return true;
}

int number_leading(const char *text)
{
	int value = 0;

	while (*text == ' ' || *text == '\t')
		text++;
	bool negative = *text == '-';

	if (negative || *text == '+')
		text++;
	for (; is_digit(*text) && value < MAX_LEADING_NUMBER; text++)
		value = value * 10 + (*text - '0');
	if (value > MAX_LEADING_NUMBER)
		value = MAX_LEADING_NUMBER;
	return negative ? -value : value;
}

static const char *parse_dimension(const char *text, int *dimension)
{
	size_t digits = strspn(text, "0123456789");

	*dimension = number_leading(text);
	if (digits < 1 || digits > 4 || *dimension <= 0)
		return NULL;
	return text + digits;
}

const char *number_parse_size(const char *text, int *width, int *height)
{
	text = parse_dimension(text, width);
	if (!text || (*text != 'x' && *text != 'X'))
		return NULL;
	return parse_dimension(text + 1, height);
}

double size_factor(const char *unit)
{
	double factor = 1;

	for (const char *prefix = "KMGTP"; *prefix; prefix++) {
		factor *= 1024;
		if (*unit == *prefix &&
		    (!unit[1] || !strcmp(unit + 1, "B") || !strcmp(unit + 1, "iB")))
			return factor;
	}
	return 0;
}
