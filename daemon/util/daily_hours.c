#include "util/daily_hours.h"

#include "proto/number.h"

#include <string.h>

#define DIGITS "0123456789"
#define MINUTES_PER_DAY (24 * 60)

/* Returns the rest of the text after any blanks, or NULL if it starts with no time of day. */
static const char *parse_time(const char *text, int *minutes)
{
	text += strspn(text, " ");
	size_t digits = strspn(text, DIGITS);
	int hour = number_leading(text), minute = 0;

	if (digits < 1 || digits > 2)
		return NULL;
	text += digits;
	if (*text == ':' && strspn(text + 1, DIGITS) == 2) {
		minute = number_leading(text + 1);
		text += strlen(":00");
	}
	if (minute >= 60 || hour * 60 + minute > MINUTES_PER_DAY)
		return NULL;
	*minutes = (hour * 60 + minute) % MINUTES_PER_DAY;
	return text + strspn(text, " ");
}

bool daily_hours_parse(const char *text, struct daily_hours *hours)
{
	text = parse_time(text, &hours->from);
	if (!text || *text != '-')
		return false;
	text = parse_time(text + 1, &hours->to);
	return text && !*text && hours->from != hours->to;
}

static int minutes_between(int from, int to)
{
	return (to - from + MINUTES_PER_DAY) % MINUTES_PER_DAY;
}

static long utc_offset(time_t time)
{
	struct tm local = { 0 };

	localtime_r(&time, &local);
	return local.tm_gmtoff;
}

/* Returns the first second after `from` whose UTC offset is another, or `to` if there is none. */
static time_t next_offset_change(time_t from, time_t to)
{
	long offset = utc_offset(from);

	if (utc_offset(to) == offset)
		return to;
	while (to - from > 1) {
		time_t middle = from + (to - from) / 2;

		if (utc_offset(middle) == offset)
			from = middle;
		else
			to = middle;
	}
	return to;
}

bool daily_hours_contain(struct daily_hours hours, time_t now, time_t *until)
{
	struct tm local = { 0 };

	tzset(); /* localtime_r() need not notice a new time zone by itself */
	localtime_r(&now, &local);
	int minute = local.tm_hour * 60 + local.tm_min;
	bool inside = minutes_between(hours.from, minute) < minutes_between(hours.from, hours.to);
	int minutes_left = minutes_between(minute, inside ? hours.to : hours.from);

	/* A change to or from summer time moves the boundary, and may skip it. */
	*until = next_offset_change(now, now - local.tm_sec + (time_t)60 * minutes_left);
	return inside;
}
