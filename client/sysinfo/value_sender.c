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

static void begin_line(const char *verb, const char *page, FILE *out)
{
	fputs(verb, out);
	set_line_option(out, "page", page);
}

/* An address may grow from IPv4 to IPv6, and then needs more rows. Returns 0 for other fields. */
static size_t width_wanted(const struct field *field)
{
	const char *least = field->type->options[VALUE_WIDTH];

	if (field->type->read != read_ip || field->given[VALUE_WIDTH])
		return 0;
	return strlen(field->text) > strtoul(least, NULL, 10) ? strlen(field->text) : 0;
}

static void write_value(const struct fields *fields, struct field *field, FILE *out)
{
	size_t width = width_wanted(field);

	if (!field->sent.exists) {
		set_line_option(out, "priority", fields->priority);
		set_line_option(out, "duration", fields->duration);
	}
	if (!field->sent.exists || !field->sent.has_options || width != field->sent.width)
		set_line_options(out, field->options->given);
	if (width && width != field->sent.width)
		fprintf(out, " -width %zu", width);
	if (!isnan(field->level))
		fprintf(out, " -level %.0f", field->level);
	set_line_value(out, field->name, field->text);
	field->sent.exists = field->sent.has_options = true;
	field->sent.width = width;
	memcpy(field->sent.text, field->text, strlen(field->text) + 1);
}

static void forget_sent(struct fields *fields)
{
	for (int i = 0; i < fields->count; i++)
		memset(&fields->field[i].sent, 0, sizeof(fields->field[i].sent));
}

static bool is_name_taken(const struct fields *status, const char *name)
{
	for (const struct fields *page = status->next; page; page = page->next)
		if (!strcmp(page->name, name))
			return true;
	return false;
}

/*
 * Returns the index of the heading, or -1. If the file has a page with the host's name, `host`
 * stays a value, so that the two pages stay apart.
 */
static int name_status_page(const struct fields *status, char name[FIELD_TEXT_SIZE])
{
	int heading = find_heading(status);

	if (heading >= 0 && is_name_taken(status, status->field[heading].text))
		heading = -1;
	snprintf(name, FIELD_TEXT_SIZE, "%s",
		 heading < 0 ? NO_HEADING : status->field[heading].text);
	for (int number = 1; is_name_taken(status, name); number++)
		snprintf(name, FIELD_TEXT_SIZE, number == 1 ? "status" : "status %d", number);
	return heading;
}

/* Returns whether it has written a line. */
static bool follow_name(struct value_sender *sender, struct fields *status, const char *name,
			FILE *out)
{
	bool had_page = *sender->status_page;

	if (!strcmp(name, sender->status_page))
		return false;
	if (had_page) {
		begin_line("unset", sender->status_page, out);
		fputc('\n', out);
	}
	forget_sent(status);
	memcpy(sender->status_page, name, strlen(name) + 1);
	return had_page;
}

enum occasion { ONLY_CHANGES, A_SAMPLE, ALL_AGAIN };

static bool is_due(const struct field *field, enum occasion occasion)
{
	if (!field->sent.exists || strcmp(field->sent.text, field->text) != 0)
		return true;
	if (field_reports_itself(field))
		return field->is_fresh;
	/* The user's ttl, `for` or limit may count on each sample. */
	return occasion == ALL_AGAIN || (occasion == A_SAMPLE && field->has_given_options);
}

static int write_page(struct value_sender *sender, struct fields *fields, enum occasion occasion,
		      FILE *out)
{
	char status_name[FIELD_TEXT_SIZE];
	const char *name = fields->name ? fields->name : status_name;
	int heading = fields->name ? -1 : name_status_page(fields, status_name);
	int lines = !fields->name && follow_name(sender, fields, name, out);

	for (int i = 0; i < fields->count; i++) {
		struct field *field = &fields->field[i];
		bool is_wanted = i != heading && !field->is_absent;

		if (is_wanted && is_due(field, occasion)) {
			begin_line("set", name, out);
			write_value(fields, field, out);
		} else if (!is_wanted && field->sent.exists) {
			begin_line("unset", name, out);
			set_line_value(out, field->name, NULL);
			field->sent.exists = false;
		} else {
			continue;
		}
		field->is_fresh = false;
		fputc('\n', out);
		lines++;
	}
	return lines;
}

int value_sender_write(struct value_sender *sender, struct fields *pages, bool is_sample,
		       long long now_ms, FILE *out)
{
	enum occasion occasion = is_sample ? A_SAMPLE : ONLY_CHANGES;
	int lines = 0;

	if (is_sample && now_ms - sender->reported_ms >= REPORT_PERIOD_MS) {
		occasion = ALL_AGAIN;
		sender->reported_ms = now_ms;
	}
	for (struct fields *page = pages; page; page = page->next) {
		if (!sender->has_begun)
			forget_sent(page);
		lines += write_page(sender, page, occasion, out);
	}
	sender->has_begun = true;
	return lines;
}
