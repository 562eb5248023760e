#include "client/sysinfo/label.h"

#include <string.h>
#include <sys/param.h>

#define MAX_DERIVED_CELLS 10 /* leaves room for a bar in 20 columns */
#define MAX_ENDING_CELLS 2

int text_cells(const char *text)
{
	int count = 0;

	for (; *text; text++)
		count += (*text & 0xc0) != 0x80;
	return count;
}

int text_bytes(const char *text, int cells)
{
	int bytes = 0;

	while (text[bytes] && ((text[bytes] & 0xc0) == 0x80 || cells-- > 0))
		bytes++;
	return bytes;
}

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

void label_disks(struct fields *fields)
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

int label_cells(const struct field *field)
{
	int cells = text_cells(field->label);

	return field->is_label_given ? cells : MIN(cells, MAX_DERIVED_CELLS);
}

/* Returns where the label first differs from one that starts with the same `bytes`, or NULL. */
static const char *first_difference(const struct fields *fields, const char *label, int bytes)
{
	const char *first = NULL;

	for (const struct field *other = fields->field; other < fields->field + fields->count;
	     other++) {
		int same = 0;

		while (label[same] && label[same] == other->label[same])
			same++;
		while (same && (label[same] & 0xc0) == 0x80)
			same--;
		if (label[same] && same >= bytes && (!first || label + same < first))
			first = label + same;
	}
	return first;
}

/* /dev-disk-by-uuid-3f2a9c becomes 3f2a9c, and /storage2 becomes /sto2. */
void label_fit(const struct fields *fields, const struct field *field, int cells,
	       char label[FIELD_TEXT_SIZE])
{
	const char *start = field->label, *ending = "";

	if (text_cells(start) > cells && field->type->label && !strcmp(start, field->type->label))
		start = field->type->short_label;
	cells = MIN(cells, label_cells(field));
	const char *difference = first_difference(fields, start, text_bytes(start, cells)),
		   *word = difference;

	while (word && word > start && !strchr("-_./ ", word[-1]))
		word--;
	if (word && difference < word + text_bytes(word, cells))
		start = word;
	else if (word)
		ending = difference;
	int ending_cells = MIN(MIN(text_cells(ending), MAX_ENDING_CELLS), cells);

	snprintf(label, FIELD_TEXT_SIZE, "%.*s%.*s", text_bytes(start, cells - ending_cells), start,
		 text_bytes(ending, ending_cells), ending);
}
