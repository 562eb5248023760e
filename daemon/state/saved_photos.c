#include "state/saved_photos.h"

#include "proto/pixel_text.h"
#include "state/records.h"
#include "util/json.h"

#include <stdlib.h>

#define MAX_SIDE 32767

int saved_photos_add(struct saved_photos *saved, struct pixmap *photo)
{
	saved->photos =
		must(realloc(saved->photos, (size_t)(saved->count + 1) * sizeof(struct pixmap *)));
	saved->photos[saved->count] = pixmap_ref(photo);
	return ++saved->count;
}

void saved_photos_clear(struct saved_photos *saved)
{
	while (saved->count)
		pixmap_unref(saved->photos[--saved->count]);
	free(saved->photos);
	saved->photos = NULL;
}

void saved_photos_write(const struct saved_photos *saved, FILE *out)
{
	const char *before = ",\"photos\":[";
	char text[PIXEL_TEXT_SIZE];

	for (int i = 0; i < saved->count; i++) {
		const struct pixmap *photo = saved->photos[i];

		for (size_t done = 0, count = extent_area(photo_size(photo)); done < count;
		     before = ",") {
			done += pixel_text_encode(photo_pixels(photo) + done, count - done, text);
			fprintf(out, "%s{\"width\":%d,\"height\":%d,\"pixels\":\"%s\"}", before,
				photo->width, photo->height, text);
		}
	}
	if (saved->count)
		fputc(']', out);
}

static bool start_photo(struct saved_photos *saved, struct json_object *item)
{
	static const struct saved_member record[] = {
		{ "width", SAVED_INT, offsetof(struct extent, width), true, MAX_SIDE },
		{ "height", SAVED_INT, offsetof(struct extent, height), true, MAX_SIDE },
		{ 0 },
	};
	struct extent size;

	if (!record_read(record, item, 0, &size) || !extent_area(size) ||
	    extent_area(size) > (PHOTO_MEMORY - saved->memory) / sizeof(uint32_t))
		return false;
	struct pixmap *photo = photo_new(size);

	saved->missing = extent_area(size);
	saved->memory += pixmap_size(photo);
	saved_photos_add(saved, photo);
	pixmap_unref(photo);
	return true;
}

bool saved_photos_read(struct saved_photos *saved, struct json_object *item)
{
	if (!saved->missing && !start_photo(saved, item))
		return false;
	const struct pixmap *photo = saved->photos[saved->count - 1];
	size_t count = extent_area(photo_size(photo)), filled = count - saved->missing;
	bool is_valid =
		pixel_text_decode(json_string(item, "pixels"), photo_pixels(photo), count, &filled);

	saved->missing = count - filled;
	return is_valid;
}
