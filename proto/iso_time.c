#include "proto/iso_time.h"

#include <ctype.h>
#include <string.h>
#include <time.h>

/* Takes one of the characters in `before`, unless that is empty, and then so many digits. */
static bool take_number(const char **text, const char *before, int digits, int max, int *number)
{
	const char *at = *text;
	int sum = 0;

	if (*before && !(*at && strchr(before, *at++)))
		return false;
	for (; digits; digits--, at++) {
		if (!isdigit((unsigned char)*at))
			return false;
		sum = 10 * sum + *at - '0';
	}
	if (sum > max)
		return false;
	*text = at;
	*number = sum;
	return true;
}

/* Reads Z, UTC, +01, +0100 or +01:00, after any blank, as the seconds ahead of UTC. */
static bool read_zone(const char *text, int *offset)
{
	text += *text == ' ';
	int sign = *text == '-' ? -1 : 1, hours = 0, minutes = 0;

	if (!strcasecmp(text, "Z") || !strcmp(text, "UTC"))
		text += strlen(text);
	else if (take_number(&text, "+-", 2, 23, &hours))
		take_number(&text, *text == ':' ? ":" : "", 2, 59, &minutes);
	*offset = sign * (3600 * hours + 60 * minutes);
	return !*text;
}

/* Counts years from March, so that a leap day is the last of its year. */
static long long days_since_1970(int year, int month, int day)
{
	year -= month <= 2;
	int day_of_year = (153 * ((month + 9) % 12) + 2) / 5 + day - 1;

	return 365LL * year + year / 4 - year / 100 + year / 400 + day_of_year - 719468;
}

static bool is_date(int year, int month, int day)
{
	return year && month && day &&
	       days_since_1970(year, month, day) <
		       days_since_1970(year + month / 12, month % 12 + 1, 1);
}

bool iso_time_parse(const char *text, long long *seconds)
{
	struct tm time = { .tm_isdst = -1 };
	int year, month, offset;
	bool is_basic = strspn(text, "0123456789") == 8; /* as in 20261221T083000Z */
	const char *dash = is_basic ? "" : "-", *colon = is_basic ? "" : ":";

	if (!take_number(&text, "", 4, 9999, &year) || !take_number(&text, dash, 2, 12, &month) ||
	    !take_number(&text, dash, 2, 31, &time.tm_mday) ||
	    !take_number(&text, is_basic ? "T" : "Tt ", 2, 23, &time.tm_hour) ||
	    !take_number(&text, colon, 2, 59, &time.tm_min) || !is_date(year, month, time.tm_mday))
		return false;
	if (take_number(&text, colon, 2, 60, &time.tm_sec) && (*text == '.' || *text == ','))
		text += 1 + strspn(text + 1, "0123456789");
	if (!*text) {
		time.tm_year = year - 1900;
		time.tm_mon = month - 1;
		*seconds = mktime(&time);
		return *seconds != -1;
	}
	if (!read_zone(text, &offset))
		return false;
	*seconds = 86400 * days_since_1970(year, month, time.tm_mday) + 3600LL * time.tm_hour +
		   60LL * time.tm_min + time.tm_sec - offset;
	return true;
}
