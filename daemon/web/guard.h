/* Keeps other sites' pages, and peers without the token, away from the API. */
#ifndef WEB_GUARD_H
#define WEB_GUARD_H

#include "web/exchange.h"

/* Returns -1 after answering a request that may not go on. */
int guard_check(struct exchange *exchange, bool wants_page);

#endif
