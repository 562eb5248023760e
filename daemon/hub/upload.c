#include "hub/upload.h"

#include <stdlib.h>

/* A larger display enlarges a photo of this size. */
static const struct extent largest_photo = { 1920, 1080 };

static bool has_colours_of(const struct display *display, const struct scene *scene)
{
	return display->scene == scene && display->config->spec.has_colours;
}

bool hub_shows_photos(const struct hub *hub, const struct scene *scene)
{
	return hub_photo_size(hub, scene, (struct extent){ 1, 1 }).width;
}

struct extent hub_photo_size(const struct hub *hub, const struct scene *scene, struct extent source)
{
	struct extent size = { 0 }, limit = largest_photo;

	for (int i = 0; i < hub->display_count; i++) {
		if (!has_colours_of(hub->displays[i], scene))
			continue;
		struct extent fit = photo_fit(source, &hub->displays[i]->config->spec.pixels);

		if (extent_area(fit) > extent_area(size))
			size = fit;
	}
	if (extent_area(size) > extent_area(source))
		size = source;
	if (size.height > size.width)
		limit = (struct extent){ limit.height, limit.width };
	return extent_area(size) > extent_area(limit) ? extent_fit(source, limit) : size;
}

static size_t photo_memory(const struct message *message)
{
	const struct content *body = message ? message->parts[0] : NULL;

	return body && body->photo ? pixmap_size(body->photo) : 0;
}

int hub_check_photo(const struct hub *hub, const struct pixmap *photo, const struct message *old,
		    struct failure *failure)
{
	const struct message *message;
	size_t total = pixmap_size(photo);

	for (int i = 0; i < hub->scene_count; i++)
		TAILQ_FOREACH(message, &hub->scenes[i]->messages.list, link)
			total += photo_memory(message);
	if (total - photo_memory(old) <= PHOTO_MEMORY)
		return 0;
	return failure_set(failure,
			   "Too many pictures in colour (limit %d MiB for all together): hide one, "
			   "or use its id again",
			   (int)(PHOTO_MEMORY / MIB));
}

static void release_photo(struct upload *upload)
{
	pixmap_unref(upload->photo);
	upload->photo = NULL;
	budget_charge(&upload->hub->budgets.uploads, &upload->charge, 0);
}

static size_t charge_for(struct extent size, size_t extra)
{
	return extent_area(size) * sizeof(uint32_t) + extra;
}

bool upload_can_fit(const struct hub *hub, struct extent size, size_t extra)
{
	return charge_for(size, extra) <= hub->budgets.uploads.limit;
}

struct upload *upload_new(struct hub *hub, struct extent size, size_t extra,
			  struct failure *failure)
{
	struct budget *budget = &hub->budgets.uploads;
	size_t charge = charge_for(size, extra);
	struct upload *upload;

	if (!upload_can_fit(hub, size, extra)) {
		failure_set(failure,
			    "The picture takes too much memory to read (limit %d MiB): scale it "
			    "down, or save it without interlacing",
			    budget_limit_mib(budget));
		return NULL;
	}
	TAILQ_FOREACH(upload, &hub->uploads, link)
		if (!budget_allows(budget, 0, charge) && upload->yields_at <= hub_now(hub))
			release_photo(upload);
	if (!budget_allows(budget, 0, charge)) {
		failure_set(failure,
			    "Too many pictures are being sent (limit %d MiB for all together): try "
			    "again in %d s",
			    budget_limit_mib(budget), UPLOAD_SECONDS);
		return NULL;
	}
	upload = alloc_zeroed(sizeof(*upload));
	*upload = (struct upload){ .hub = hub,
				   .photo = photo_new(size),
				   .yields_at = hub_now(hub) + UPLOAD_SECONDS * SECOND };
	budget_charge(budget, &upload->charge, charge);
	TAILQ_INSERT_TAIL(&hub->uploads, upload, link);
	return upload;
}

void upload_free(struct upload *upload)
{
	if (!upload)
		return;
	release_photo(upload);
	TAILQ_REMOVE(&upload->hub->uploads, upload, link);
	free(upload);
}

int upload_check(const struct upload *upload, struct failure *failure)
{
	if (!upload)
		return failure_set(failure, "No photo has been started: send photo_new first");
	if (!upload->photo)
		return failure_set(failure,
				   "The photo took over %d s, and another needed its memory: send "
				   "it again",
				   UPLOAD_SECONDS);
	return 0;
}
