/* Photos that are on their way in, and the memory that they and the messages' photos may take. */
#ifndef HUB_UPLOAD_H
#define HUB_UPLOAD_H

#include "hub/hub.h"
#include "raster/photo.h"

/* One that a sender has not finished in this time gives way if another needs its memory. */
#define UPLOAD_SECONDS 5

struct upload {
	TAILQ_ENTRY(upload) link;
	struct hub *hub;
	struct pixmap *photo; /* a reference, or NULL once it has given way */
	size_t filled;	      /* how many of its pixels have come */
	nanos yields_at;      /* NEVER if it does not wait for its sender */
	size_t charge;
};

/* Whether any display that shows the scene has colours. */
bool hub_shows_photos(const struct hub *hub, const struct scene *scene);

/*
 * Returns the size at which to keep a picture for the scene: that for its largest colour display,
 * but no more than the picture's own. It is 0 by 0 if no display has colours.
 */
struct extent hub_photo_size(const struct hub *hub, const struct scene *scene,
			     struct extent source);

/* Returns 0 if there is room for the photo in place of `old`, which may be NULL; or else -1. */
int hub_check_photo(const struct hub *hub, const struct pixmap *photo, const struct message *old,
		    struct failure *failure);

/* Whether upload_new() would succeed if there were no other uploads. */
bool upload_can_fit(const struct hub *hub, struct extent size, size_t extra);

/*
 * Makes a transparent photo, and charges `extra` bytes besides. Returns NULL with failure set if
 * there is no room. Free the result with upload_free(), before the hub.
 */
struct upload *upload_new(struct hub *hub, struct extent size, size_t extra,
			  struct failure *failure);
void upload_free(struct upload *upload); /* accepts NULL */

/* Returns 0 if there is an upload, and it still has its photo; or else -1. */
int upload_check(const struct upload *upload, struct failure *failure);

#endif
