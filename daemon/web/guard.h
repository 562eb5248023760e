/*
 * Access control for HTTP: refuses requests made by other sites' pages, and those from untrusted
 * peers that lack the token.
 */
#ifndef WEB_GUARD_H
#define WEB_GUARD_H

#include "web/exchange.h"

/*
 * Returns 0 if the request may proceed. Otherwise sends the response and returns -1.
 */
int guard_check(struct exchange *exchange);

/* Whether guard_check() would let the request proceed. Sends nothing. */
bool guard_admits(const struct exchange *exchange);

/* Like guard_check(), for a GET that changes something, which needs the token even from a trusted
 * peer. */
int guard_require_token(struct exchange *exchange);

#endif
