/* The options of `set` that go with a field: those that the user gives, and the defaults. */
#ifndef CLIENT_SYSINFO_FIELD_OPTIONS_H
#define CLIENT_SYSINFO_FIELD_OPTIONS_H

#include "client/sysinfo/fields.h"

/* Whether the word has the form LABEL.OPTION=TEXT, with a known option. */
bool field_option_is_one(const char *word);

/*
 * Gives such a word, which is borrowed, to each field that has the label. One with no label of the
 * user's also goes by its name. Returns false if there is none.
 */
bool field_option_apply(struct fields *fields, const char *word);

/*
 * Sets each field's `options` to the user's, and to the defaults for the rest. Returns false and
 * fills in error if one is wrong.
 */
bool field_options_complete(struct fields *fields, const struct machine *machine,
			    char error[FIELD_ERROR_SIZE]);

#endif
