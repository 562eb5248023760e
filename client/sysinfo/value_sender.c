#include "client/sysinfo/value_sender.h"

#include "client/set_line.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define NO_HEADING "main"

/*
 * Returns the index of the `host` that names the page, or -1. A page needs a value, so a `host` on
 * its own stays one.
 */
static int find_heading(const struct fields *fields)
{
	int heading = -1, others = 0;

	for (int i = 0; i < fields->count; i++) {
		const struct field *field = &fields->field[i];

		if (heading < 0 && field->type->read == read_host && !*field->label &&
		    *field->text && !field->has_given_options)
			heading = i;
		else
			others += !field->is_absent;
	}
	return others ? heading : -1;
}

static void begin_line(const struct value_sender *sender, const char *verb, FILE *out)
{
	fputs(verb, out);
	set_line_option(out, "page", sender->page);
}

/* An address may grow from IPv4 to IPv6, and then needs more rows. Returns 0 for other fields. */
static size_t width_wanted(const struct field *field)
{
	const char *least = field->type->options[VALUE_WIDTH];

	if (field->type->read != read_ip || field->given[VALUE_WIDTH])
		return 0;
	return strlen(field->text) > strtoul(least, NULL, 10) ? strlen(field->text) : 0;
}

static void write_value(struct value_sender *sender, const struct fields *fields, int index,
			FILE *out)
{
	const struct field *field = &fields->field[index];
	size_t width = width_wanted(field);

	begin_line(sender, "set", out);
	if (!sender->sent[index].exists) {
		set_line_option(out, "priority", fields->priority);
		set_line_option(out, "duration", fields->duration);
	}
	if (!sender->sent[index].exists || width != sender->sent[index].width)
		set_line_options(out, field->options->given);
	if (width && width != sender->sent[index].width)
		fprintf(out, " -width %zu", width);
	if (!isnan(field->level))
		fprintf(out, " -level %.0f", field->level);
	set_line_value(out, field->name, field->text);
	sender->sent[index].exists = true;
	sender->sent[index].width = width;
	memcpy(sender->sent[index].text, field->text, strlen(field->text) + 1);
}

/* Returns whether it has written a line. */
static bool follow_heading(struct value_sender *sender, const char *page, FILE *out)
{
	bool had_page = *sender->page;

	if (!strcmp(page, sender->page))
		return false;
	if (had_page) {
		begin_line(sender, "unset", out);
		fputc('\n', out);
	}
	memset(sender->sent, 0, sizeof(sender->sent));
	memcpy(sender->page, page, strlen(page) + 1);
	return had_page;
}

int value_sender_write(struct value_sender *sender, const struct fields *fields, bool is_sample,
		       long long now_ms, FILE *out)
{
	int heading = find_heading(fields);
	bool reports_all = is_sample && now_ms - sender->reported_ms >= REPORT_PERIOD_MS;
	int lines =
		follow_heading(sender, heading < 0 ? NO_HEADING : fields->field[heading].text, out);

	if (reports_all)
		sender->reported_ms = now_ms;
	for (int i = 0; i < fields->count; i++) {
		const struct field *field = &fields->field[i];
		bool is_wanted = i != heading && !field->is_absent;
		/* The user's ttl, `for` or limit may count on each sample. */
		bool is_due = reports_all || (is_sample && field->has_given_options) ||
			      !sender->sent[i].exists ||
			      strcmp(sender->sent[i].text, field->text) != 0;

		if (is_wanted && is_due) {
			write_value(sender, fields, i, out);
		} else if (!is_wanted && sender->sent[i].exists) {
			begin_line(sender, "unset", out);
			set_line_value(out, field->name, NULL);
			sender->sent[i].exists = false;
		} else {
			continue;
		}
		fputc('\n', out);
		lines++;
	}
	return lines;
}
