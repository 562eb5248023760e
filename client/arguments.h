/* Reads lcdctl's options, in such a way that a message's text is never taken for one. */
#ifndef CLIENT_ARGUMENTS_H
#define CLIENT_ARGUMENTS_H

#include "client/lcdctl.h"

/* Bits for the `allowed` argument of arguments_take_options(). */
#define ALLOW(name) (1U << OPTION_##name)
#define ALLOW_LINK (ALLOW(ADDRESS) | ALLOW(TOKEN_FILE) | ALLOW(TIMEOUT))

/*
 * Not an option: the subcommand takes text, which may start with a dash. The last argument, or one
 * that contains a blank, is then text unless it is an allowed --name=value.
 */
#define ALLOW_TEXT (1U << OPTION_COUNT)

/* The options that a value remembers. */
#define ALLOW_VALUE (2U << OPTION_COUNT)

/*
 * Moves the options at the front of invocation's arguments into its option array, and skips a "--"
 * after them. The stored values point into the arguments. Returns DONE, or prints an error and
 * returns USAGE_ERROR.
 */
enum outcome arguments_take_options(struct invocation *invocation, unsigned allowed);

/* Whether text is one word in a protocol line: not empty, and with no byte of 0x20 or less. */
bool arguments_is_word(const char *text);

/*
 * Writes text as one quoted word of a protocol line, in at most 2 * strlen(text) + 3 bytes. Returns
 * the address of the NUL that ends it.
 */
char *arguments_quote(const char *text, char *out);

#endif
