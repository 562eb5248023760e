/* Sends a picture in colour, for lcdctl image. */
#ifndef CLIENT_PHOTO_H
#define CLIENT_PHOTO_H

#include "client/link.h"
#include "preview/scaler.h"

/*
 * Starts a photo, and sets the size at which the daemon wants it. That is 0 by 0 if the display
 * shows no colours.
 */
enum outcome photo_begin(struct link *link, const struct invocation *invocation,
			 struct extent source, struct extent *size);

/* Scales and sends the rest. rgba has 4 bytes for each pixel of the source, and is overwritten. */
enum outcome photo_send(struct link *link, const struct invocation *invocation, void *rgba,
			struct extent source, struct extent size);

#endif
