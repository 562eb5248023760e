/* The options of `set` that go with a field: those that the user gives, and the defaults. */
#ifndef CLIENT_SYSINFO_FIELD_OPTIONS_H
#define CLIENT_SYSINFO_FIELD_OPTIONS_H

#include "client/sysinfo/fields.h"

#define PRIORITY_NAMES "hidden, background, info, foreground, alert or input"

/* A word of the form LABEL.OPTION=TEXT. The pointers are into it. */
struct option_word {
	const char *label;
	size_t label_size;
	char name[32]; /* in lower case */
	char *text;
};

/* Returns whether the word has that form. The second also requires a known option. */
bool option_word_split(const char *word, struct option_word *parts);
bool field_option_split(const char *word, struct option_word *parts);

/* Returns the name of each known option in turn, from index 0, and then NULL. */
const char *field_option_name(int index);

/* A field with no label of the user's also goes by its name. */
bool field_goes_by(const struct field *field, const struct option_word *parts);
bool fields_have_label(const struct fields *fields, const struct option_word *parts);

/*
 * Gives a known option, whose text it borrows, to each field that goes by the label. Returns false
 * and fills in error if it is wrong.
 */
bool field_option_apply(struct fields *fields, const struct option_word *parts,
			char error[FIELD_ERROR_SIZE]);

/* In any letter case. */
bool priority_is_known(const char *word);

/*
 * Sets each field's `options` to the user's, and to the defaults for the rest. Returns false and
 * fills in error if one is wrong.
 */
bool field_options_complete(struct fields *fields, const struct machine *machine,
			    char error[FIELD_ERROR_SIZE]);

#endif
