#include "state/header.h"

#include "state/ageing.h"
#include "state/records.h"
#include "util/json.h"

#include <math.h>
#include <string.h>

struct file_header header_start(const struct state_timestamp *now, int newest_format)
{
	return (struct file_header){ now, newest_format, .uptime = NAN, .date = NAN };
}

int header_read(struct file_header *header, const char *name, struct json_object *value,
		struct failure *failure)
{
	double number;
	bool is_number = record_read_number(value, 0, 1e11, &number);

	if (!strcmp(name, "boot_id") && json_object_is_type(value, json_type_string))
		header->is_same_boot = *header->now->boot_id &&
				       !strcmp(json_object_get_string(value), header->now->boot_id);
	else if (!strcmp(name, "uptime") && is_number)
		header->uptime = number;
	else if (!strcmp(name, "time") && is_number)
		header->date = number;
	else if (!strcmp(name, "format") && is_number && number > header->newest_format)
		return failure_set(failure, "in format %.0f, from a newer lcdmux", number);
	else if (!strcmp(name, "format") && is_number)
		header->format = (int)number;
	return 0;
}

/* Returns the seconds since the file was saved, or NAN if it has no valid timestamp. */
static double downtime_of(const struct file_header *header)
{
	const struct state_timestamp *now = header->now;

	return header->is_same_boot ? (double)now->uptime / (double)SECOND - header->uptime
				    : (double)now->calendar / (double)SECOND - header->date;
}

bool header_is_whole(const struct file_header *header)
{
	return header->format && !isnan(downtime_of(header));
}

struct restoration header_restoration(const struct file_header *header, nanos at)
{
	return (struct restoration){ !header->is_same_boot, at,
				     header->now->calendar - header->now->uptime,
				     downtime_of(header) };
}

nanos restoration_saved_at(const struct restoration *restoration)
{
	return restoration->at - restoration_downtime(restoration->downtime);
}
