/* Reads the options at the start of a line that is otherwise taken literally. */
#ifndef COMMANDS_OPTION_LINE_H
#define COMMANDS_OPTION_LINE_H

#include "commands/request.h"
#include "commands/session.h"

#define BLANKS " \t"

/*
 * Terminates the next word in place and returns it, or NULL if there is none. Moves *rest past the
 * word and the one blank that follows it.
 */
char *option_line_take_word(char **rest);

/*
 * Applies the options to the request, which borrows them from rest. Returns the text after them, or
 * NULL after sending an error.
 */
char *option_line_read(struct session *session, struct request *request, char *rest);

#endif
