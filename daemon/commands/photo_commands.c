/* The commands that bring in a picture in colour, which is too large for a line of `show`. */
#include "commands/command.h"
#include "hub/upload.h"
#include "proto/number.h"
#include "proto/pixel_text.h"

#include <stdio.h>

#define MAX_SOURCE_SIDE 1000000

void run_photo_new(struct session *session, const struct tokens *args)
{
	long long width, height;
	struct failure failure;
	char reply[64];

	if (!number_parse(args->word[1], 1, MAX_SOURCE_SIDE, &width) ||
	    !number_parse(args->word[2], 1, MAX_SOURCE_SIDE, &height)) {
		reply_error(session, "WIDTH and HEIGHT must be from 1 to %d", MAX_SOURCE_SIDE);
		return;
	}
	const struct display *display = find_display_or_refuse(session, args, 3);

	if (!display)
		return;
	struct extent size = hub_photo_size(session->hub, display->scene,
					    (struct extent){ (int)width, (int)height });

	upload_free(session->upload);
	session->upload = size.width ? upload_new(session->hub, size, 0, &failure) : NULL;
	snprintf(reply, sizeof(reply), "{\"width\":%d,\"height\":%d}", size.width, size.height);
	if (size.width && !session->upload)
		reply_error(session, "%s", failure.text);
	else
		reply_json(session, reply);
}

void run_photo_add(struct session *session, const struct tokens *args)
{
	struct upload *upload = session->upload;
	struct failure failure;

	if (upload_check(upload, &failure)) {
		reply_error(session, "%s", failure.text);
		return;
	}
	size_t count = extent_area(photo_size(upload->photo));

	if (pixel_text_decode(args->word[1], photo_pixels(upload->photo), count, &upload->filled))
		reply_success(session);
	else
		reply_error(
			session,
			"Invalid pixels: give at most %zu more, each as RRGGBB or AARRGGBB with "
			"no colour above AA, and *N after one for up to %d of it",
			count - upload->filled, MAX_PIXEL_RUN);
}
