/* Reads lcdctl's options, in such a way that a message's text is never taken for one. */
#ifndef CLIENT_ARGUMENTS_H
#define CLIENT_ARGUMENTS_H

#include "client/lcdctl.h"

#define ALLOW(name) (1U << OPTION_##name)
#define ALLOW_LINK (ALLOW(ADDRESS) | ALLOW(TOKEN_FILE) | ALLOW(TIMEOUT))
#define ALLOW_TEXT \
	(1U << OPTION_COUNT) /* the last argument may be text that starts with a dash \
			      */

/* Moves options from the front of call's arguments into its options. */
enum outcome arguments_take_options(struct invocation *invocation, unsigned allowed);

/* Whether text can stand in a protocol line as one word. */
bool arguments_is_word(const char *text);

#endif
