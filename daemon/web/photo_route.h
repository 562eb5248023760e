/* Shows a PNG that is sent as a message's body. It is decoded in slices, among the readers. */
#ifndef WEB_PHOTO_ROUTE_H
#define WEB_PHOTO_ROUTE_H

#include "web/exchange.h"

/* For a route's handler, instead of a response. The request has the query's options and the id. */
void put_photo(struct exchange *exchange, struct request *request);

#endif
