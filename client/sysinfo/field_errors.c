#include "client/sysinfo/field_errors.h"

#include "client/sysinfo/field_options.h"
#include "client/sysinfo/field_types.h"
#include "client/sysinfo/secrets.h"
#include "proto/encoding.h"
#include "proto/nearest.h"

#include <string.h>

#define SAY(...) snprintf(error, FIELD_ERROR_SIZE, __VA_ARGS__)

static void list_types(char *error)
{
	for (const struct field_type *type = field_types; type->name; type++) {
		char usage[32];

		snprintf(usage, sizeof(usage), "%s%s", type->name, type->usage ? type->usage : "");
		append_word(error, FIELD_ERROR_SIZE, usage);
	}
}

/* The word may be a misspelt exec field, or a part of one that lacks its quotes. */
static void explain_argument(const char *word, char *error)
{
	struct option_word parts;
	char shown[200];

	secrets_hide(word, word, shown, sizeof(shown));
	if (*word == '-') {
		SAY("put %s before the fields", shown);
	} else if (field_option_split(word, &parts)) {
		SAY("no field has the label in %s; give the field too, as in: cpu cpu.warn=90",
		    shown);
	} else {
		SAY("unknown field %s; there are:", shown);
		list_types(error);
		if (strchr(word, '.') && strchr(word, '='))
			append_word(error, FIELD_ERROR_SIZE,
				    "and LABEL.OPTION=, with an option of set");
	}
}

static void explain_option(const struct option_word *parts, char *error)
{
	struct nearest nearest = { parts->name };

	for (int i = 0; field_option_name(i); i++)
		nearest_consider(&nearest, field_option_name(i));
	if (!strcmp(parts->name, "display")) {
		SAY("these pages go to one display; choose it by its port, with --address");
	} else if (!strcmp(parts->name, "page")) {
		SAY("a field is on the page that it stands under; move it below that [page NAME]");
	} else if (nearest.name) {
		SAY("unknown option %s; did you mean %s?", parts->name, nearest.name);
	} else {
		SAY("unknown option %s; there are:", parts->name);
		for (int i = 0; field_option_name(i); i++)
			append_word(error, FIELD_ERROR_SIZE, field_option_name(i));
	}
}

static void explain_label(const struct fields *fields, const struct option_word *parts, char *error)
{
	char label[FIELD_TEXT_SIZE], shown[FIELD_TEXT_SIZE];
	struct nearest nearest = { label };

	snprintf(label, sizeof(label), "%.*s", (int)parts->label_size, parts->label);
	secrets_hide(label, "", shown, sizeof(shown));
	for (int i = 0; i < fields->count; i++)
		nearest_consider(&nearest, fields->field[i].name);
	if (nearest.name)
		SAY("this page has no field %s; did you mean %s?", shown, nearest.name);
	else
		SAY("this page has no field %s; add a line for it, such as: %s = exec:COMMAND",
		    shown, shown);
}

static void explain_type(const char *line, char *error)
{
	const char *equals = strchr(line, '='), *colon = strchr(line, ':');
	const char *word = equals && (!colon || equals < colon) ? equals + 1 : line;
	char name[24], shown[sizeof(name)];
	struct nearest nearest = { name };

	encoding_trim(&word);
	size_t length = strcspn(word, ": \t");

	snprintf(name, sizeof(name), "%.*s", (int)length, length < sizeof(name) ? word : "...");
	secrets_hide(name, line, shown, sizeof(shown));
	for (const struct field_type *type = field_types; type->name; type++)
		nearest_consider(&nearest, type->name);
	const struct field_type *type = field_type_find(name);

	if (type) {
		SAY("write this field as %s%s, with no comment after it", type->name,
		    type->usage ? type->usage : "");
	} else if (*word == '"' || *word == '\'') {
		SAY("a field is taken as it stands; remove the quotes round it");
	} else if (nearest.name) {
		SAY("unknown field %s; did you mean %s?", shown, nearest.name);
	} else {
		SAY("%s%s; write LABEL = FIELD, with one of:",
		    *shown ? "unknown field " : "the field is missing", shown);
		list_types(error);
	}
}

/* A line of the file may be a command or a header, so no more than a name in it is quoted. */
void field_error_explain(const struct fields *fields, const char *word,
			 char error[FIELD_ERROR_SIZE])
{
	struct option_word parts;

	if (!fields->name)
		explain_argument(word, error);
	else if (option_word_split(word, &parts) && fields_have_label(fields, &parts))
		explain_option(&parts, error);
	else if (field_option_split(word, &parts) && !memchr(word, ':', parts.label_size))
		explain_label(fields, &parts, error);
	else
		explain_type(word, error);
}
