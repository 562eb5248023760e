/* The types of field. To add one, give it a row in field_types.c and a function. */
#ifndef CLIENT_SYSINFO_FIELD_TYPES_H
#define CLIENT_SYSINFO_FIELD_TYPES_H

#include "client/sysinfo/field.h"

/* The last has no name. */
extern const struct field_type field_types[];

/* Returns the type that the word names before any colon, or NULL. */
const struct field_type *field_type_find(const char *word);

/*
 * Sets the type, the argument and the label from a word such as "cpu" or "Media=disk:/srv", which
 * it borrows. Returns false if that is no field.
 */
bool field_parse(struct field *field, const char *word);

#endif
