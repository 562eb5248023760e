#include "hub/screenshot.h"

#include "hub/display_preview.h"
#include "preview/portrait.h"
#include "proto/hex.h"
#include "raster/png_encoder.h"
#include "raster/png_library.h"

#include <stdlib.h>
#include <string.h>

#define PIXELS_PER_SLICE 8192

/* A screenshot that is being made. */
struct screenshot_job {
	uint64_t picture_number;
	enum screenshot_form form;
	struct image *image; /* or NULL for a portrait of `preview` */
	struct preview preview;
	bool is_rgb565;
	struct extent size;
	int next_row;
	struct png_encoder *encoder;
	char *bytes;
	size_t length, room;
};

/* There is one for each display and form that has been asked for. */
struct screenshot_maker {
	SLIST_ENTRY(screenshot_maker) link;
	struct hub *hub;
	const struct display *display;
	enum screenshot_form form;
	int waiting; /* how many requests there are */
	struct screenshot_job *job;
	struct shared_report *latest;
	uint64_t latest_number; /* of the picture in `latest` */
};

struct screenshot_request {
	struct screenshot_maker *maker;
	uint64_t picture_number;
};

/* Returns room for size more bytes, and a NUL. */
static char *extend(struct screenshot_job *job, size_t size)
{
	job->length += size;
	if (job->length >= job->room) {
		job->room = 2 * job->length;
		job->bytes = must(realloc(job->bytes, job->room));
	}
	return job->bytes + job->length - size;
}

static void add_to_line(struct screenshot_job *job, const char *text)
{
	if (job->form == SCREENSHOT_LINE)
		memcpy(extend(job, strlen(text)), text, strlen(text) + 1);
}

static void add_file_bytes(void *context, const uint8_t *bytes, size_t size)
{
	struct screenshot_job *job = context;

	if (job->form == SCREENSHOT_LINE)
		hex_encode(bytes, size, extend(job, 2 * size));
	else if (size)
		memcpy(extend(job, size), bytes, size);
}

static struct screenshot_job *start_job(const struct display *display, enum screenshot_form form)
{
	struct screenshot_job *job = alloc_zeroed(sizeof(*job));

	job->picture_number = display->delivery.posted;
	job->form = form;
	job->is_rgb565 = display_status(display).is_rgb565;
	job->image = image_ref(display->picture.image);
	if (job->image) {
		job->size = (struct extent){ image_bounds(job->image).width,
					     image_bounds(job->image).height };
	} else {
		display_preview(display, &job->preview);
		job->size = portrait_size(&job->preview);
	}
	add_to_line(job, "{\"png\":\"");
	job->encoder = png_encoder_new(job->size, add_file_bytes, job);
	return job;
}

static void drop_job(struct screenshot_maker *maker)
{
	struct screenshot_job *job = maker->job;

	if (!job)
		return;
	png_encoder_free(job->encoder);
	image_unref(job->image);
	free(job->bytes);
	free(job);
	maker->job = NULL;
}

/* Returns the nearest level that a device with levels from 0 to max can show. */
static uint32_t round_level(uint32_t level, uint32_t max)
{
	return ((level * max + 127) / 255 * 255 + max / 2) / max;
}

static void round_to_rgb565(uint32_t *pixels, int count)
{
	for (uint32_t *pixel = pixels; pixel < pixels + count; pixel++)
		*pixel = round_level(*pixel >> 16 & 0xff, 31) << 16 |
			 round_level(*pixel >> 8 & 0xff, 63) << 8 | round_level(*pixel & 0xff, 31);
}

static void encode_slice(struct screenshot_job *job)
{
	int width = job->size.width;
	int rows = clamp_int(PIXELS_PER_SLICE / width, 1, job->size.height - job->next_row);
	uint32_t *pixels = must(malloc((size_t)width * (size_t)rows * sizeof(*pixels)));

	if (job->image)
		image_render(job->image, (struct rectangle){ 0, job->next_row, width, rows },
			     pixels);
	if (job->image && job->is_rgb565)
		round_to_rgb565(pixels, width * rows);
	for (int i = 0; i < rows; i++) {
		uint32_t *row = pixels + (size_t)i * (size_t)width;

		if (!job->image)
			portrait_row(&job->preview, job->next_row + i, row);
		png_encoder_add_row(job->encoder, row);
	}
	job->next_row += rows;
	free(pixels);
}

static void finish_job(struct screenshot_maker *maker)
{
	struct screenshot_job *job = maker->job;

	add_to_line(job, "\"}\n");
	shared_report_discard(maker->latest);
	maker->latest =
		shared_report_new(maker->hub, must(realloc(job->bytes, job->length)), job->length);
	maker->latest_number = job->picture_number;
	job->bytes = NULL;
	drop_job(maker);
}

static bool is_answered(const struct screenshot_request *request)
{
	return request->maker->latest && request->maker->latest_number >= request->picture_number;
}

struct shared_report *screenshot_advance(struct screenshot_request *request)
{
	struct screenshot_maker *maker = request->maker;

	if (is_answered(request))
		return maker->latest;
	/* A job goes on when its picture has gone, or a busy display would never finish one. */
	if (!maker->job)
		maker->job = start_job(maker->display, maker->form);
	encode_slice(maker->job);
	if (maker->job->next_row == maker->job->size.height)
		finish_job(maker);
	return is_answered(request) ? maker->latest : NULL;
}

static struct screenshot_maker *obtain_maker(struct hub *hub, const struct display *display,
					     enum screenshot_form form)
{
	struct screenshot_maker *maker;

	SLIST_FOREACH(maker, &hub->screenshot_makers, link)
		if (maker->display == display && maker->form == form)
			return maker;
	maker = alloc_zeroed(sizeof(*maker));
	*maker = (struct screenshot_maker){ .hub = hub, .display = display, .form = form };
	SLIST_INSERT_HEAD(&hub->screenshot_makers, maker, link);
	return maker;
}

struct screenshot_request *screenshot_request_new(struct hub *hub, const struct display *display,
						  enum screenshot_form form,
						  struct failure *failure)
{
	if (!png_library_open(failure))
		return NULL;
	struct screenshot_request *request = alloc_zeroed(sizeof(*request));

	*request = (struct screenshot_request){ obtain_maker(hub, display, form),
						display->delivery.posted };
	request->maker->waiting++;
	return request;
}

void screenshot_request_free(struct screenshot_request *request)
{
	if (request && !--request->maker->waiting) {
		drop_job(request->maker);
		screenshots_drop_stale(request->maker->hub);
	}
	free(request);
}

void screenshots_drop_stale(struct hub *hub)
{
	struct screenshot_maker *maker;

	SLIST_FOREACH(maker, &hub->screenshot_makers, link) {
		if (maker->waiting || maker->latest_number == maker->display->delivery.posted)
			continue;
		shared_report_discard(maker->latest);
		maker->latest = NULL;
	}
}

void screenshots_clear(struct hub *hub)
{
	for (struct screenshot_maker *maker; (maker = SLIST_FIRST(&hub->screenshot_makers));) {
		assert(!maker->waiting);
		SLIST_REMOVE_HEAD(&hub->screenshot_makers, link);
		shared_report_discard(maker->latest);
		free(maker);
	}
}
