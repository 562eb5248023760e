/* Builds the `show` command, for lcdctl show and lcdctl follow. */
#ifndef CLIENT_SHOW_H
#define CLIENT_SHOW_H

#include "client/lcdctl.h"
#include "proto/bounds.h"

/*
 * Writes the command for this text into line, and applies flatten_output() to text in place. No
 * part of the text can end the line or be taken for an option. Returns false if it had to be cut
 * off.
 */
bool show_format(const struct invocation *invocation, char *text, char line[MAX_LINE + 1]);

/*
 * Returns the arguments in UTF-8 with spaces between them, or NULL after printing an error. Free it
 * with free().
 */
char *show_join_arguments(const struct invocation *invocation);

#endif
