/* A message's picture in colour, on a display that has colours. */
#ifndef SCENE_TYPESET_MESSAGE_PHOTO_H
#define SCENE_TYPESET_MESSAGE_PHOTO_H

#include "scene/typeset/composer.h"

/*
 * Adds a figure with the photo, as large as the glass and any header allow. It is faded if there
 * will be text on it.
 */
void photo_add(struct composer *composer, struct pixmap *photo, bool has_header,
	       bool is_under_text);

#endif
