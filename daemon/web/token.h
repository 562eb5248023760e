/* Finds the token in a request, in any of the places where tools put it. */
#ifndef WEB_TOKEN_H
#define WEB_TOKEN_H

#include "web/exchange.h"

/*
 * Whether the right token is there: as a bearer, in X-Gotify-Key, in the query, or as Basic's
 * password.
 */
bool token_is_given(const struct exchange *exchange);

/*
 * Removes the query's `token`. Also cuts the token off the path or a value of a mistyped URL, as in
 * ?title=Door?token=SECRET, so that it never becomes part of a message.
 */
void token_remove_from_url(struct exchange *exchange);

#endif
