/* Writes the parts of a `set` or an `unset` command. No argument can end the line or add an option.
 */
#ifndef CLIENT_SET_LINE_H
#define CLIENT_SET_LINE_H

#include "proto/value_options.h"

#include <stdio.h>

/* Writes a blank and the text in quotes, as both `set` and LCDproc's commands take them. */
void set_line_quote(FILE *out, const char *text);

/* Writes nothing if text is NULL. */
void set_line_option(FILE *out, const char *name, const char *text);
void set_line_options(FILE *out, const char *const options[VALUE_OPTION_COUNT]);

/* Ends the options, and writes LABEL=TEXT or, if text is NULL, the label. No line feed follows. */
void set_line_value(FILE *out, const char *label, const char *text);

#endif
