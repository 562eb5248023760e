#include "client/sysinfo/naming.h"

#include "proto/encoding.h"

#include <string.h>

/* Writes the last `count` names of a path, as in /data for 1 and /mnt/data/. */
static void path_ending(const char *path, int count, char ending[FIELD_TEXT_SIZE])
{
	size_t end = strlen(path), start;

	while (end && path[end - 1] == '/')
		end--;
	for (start = end; start && count;)
		count -= path[--start] == '/';
	snprintf(ending, FIELD_TEXT_SIZE, "%.*s", (int)(end - start), path + start);
}

static bool is_disk_to_label(const struct field *field)
{
	return field->type->read == read_disk && !field->is_label_given && field->argument &&
	       field->argument[strspn(field->argument, "/")];
}

static bool shares_ending(const struct fields *fields, const struct field *field, int count)
{
	char ending[FIELD_TEXT_SIZE];

	for (const struct field *other = fields->field; other < fields->field + fields->count;
	     other++) {
		if (!is_disk_to_label(other) || !strcmp(other->argument, field->argument))
			continue;
		path_ending(other->argument, count, ending);
		if (!strcmp(ending, field->label))
			return true;
	}
	return false;
}

static void label_disks(struct fields *fields)
{
	enum { MAX_NAMES = 8 };

	for (struct field *field = fields->field; field < fields->field + fields->count; field++) {
		for (int count = 1; is_disk_to_label(field) && count <= MAX_NAMES; count++) {
			path_ending(field->argument, count, field->label);
			if (!shares_ending(fields, field, count))
				break;
		}
	}
}

static bool is_name_taken(const struct fields *fields, const struct field *field)
{
	for (const struct field *other = fields->field; other < field; other++)
		if (!strcmp(other->name, field->name))
			return true;
	return false;
}

/* A name has no equals sign. A second field with the same one gets a number after it. */
static void name_field(const struct fields *fields, struct field *field)
{
	const char *wanted = *field->label ? field->label : field->type->name;
	size_t room = MAX_VALUE_LABEL - strlen(" 99"), length = strlen(wanted);

	if (length > room)
		length = encoding_whole_characters(wanted, room);
	memcpy(field->name, wanted, length);
	field->name[length] = '\0';
	for (char *equals = field->name; (equals = strchr(equals, '='));)
		*equals = '-';
	for (int number = 2; is_name_taken(fields, field); number++)
		snprintf(field->name + length, sizeof(field->name) - length, " %d", number % 100);
}

void fields_name(struct fields *fields)
{
	label_disks(fields);
	for (int i = 0; i < fields->count; i++)
		name_field(fields, &fields->field[i]);
}
