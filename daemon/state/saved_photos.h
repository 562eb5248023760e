/*
 * The photos of a state file. They are apart from the messages, and in pieces, so that the file can
 * be read with little memory. A message's part gives its photo's number, counting from 1.
 */
#ifndef STATE_SAVED_PHOTOS_H
#define STATE_SAVED_PHOTOS_H

#include "raster/photo.h"

#include <stdio.h>

struct json_object;

/* It starts zeroed. Release it with saved_photos_clear(). */
struct saved_photos {
	struct pixmap **photos; /* references */
	int count;
	size_t memory, missing; /* while reading: their bytes, and the pixels that the last lacks */
};

/* Takes a reference of its own, and returns the photo's number. */
int saved_photos_add(struct saved_photos *saved, struct pixmap *photo);
void saved_photos_clear(struct saved_photos *saved);

/* Writes a comma and the member, unless there are no photos. */
void saved_photos_write(const struct saved_photos *saved, FILE *out);

/* Takes the next item of that member. Returns whether it is valid. */
bool saved_photos_read(struct saved_photos *saved, struct json_object *item);

#endif
