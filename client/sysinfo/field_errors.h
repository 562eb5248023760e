/* Says what is wrong with a word or a line that is neither a field nor an option of one. */
#ifndef CLIENT_SYSINFO_FIELD_ERRORS_H
#define CLIENT_SYSINFO_FIELD_ERRORS_H

#include "client/sysinfo/fields.h"

/* fields is the word's page, which has all its other fields. */
void field_error_explain(const struct fields *fields, const char *word,
			 char error[FIELD_ERROR_SIZE]);

#endif
