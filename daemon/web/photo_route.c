#include "web/photo_route.h"

#include "hub/upload.h"
#include "raster/png_decoder.h"
#include "raster/png_library.h"
#include "web/queued_request.h"

#include <stdlib.h>

struct decoding {
	char *id;
	struct png_decoder *decoder;
	struct upload *upload;
	int result; /* of png_decoder_advance() */
	struct failure failure;
};

static void free_decoding(void *work)
{
	struct decoding *decoding = work;

	upload_free(decoding->upload);
	png_decoder_free(decoding->decoder);
	free(decoding->id);
	free(decoding);
}

static bool advance(void *work)
{
	struct decoding *decoding = work;

	decoding->result =
		png_decoder_advance(decoding->decoder, decoding->upload->photo, &decoding->failure);
	return decoding->result <= 0;
}

static size_t show_photo(struct exchange *exchange, struct hub_moment asked, void *work)
{
	const struct decoding *decoding = work;
	struct request request;
	char no_text[] = "";

	if (decoding->result) {
		respond_error(exchange, HTTP_BADREQUEST, "body", "body %s", decoding->failure.text);
		return 0;
	}
	if (exchange_read_query(exchange, &request, REQUEST_SHOW))
		return 0;
	decoding->upload->filled = extent_area(photo_size(decoding->upload->photo));
	request.id = decoding->id;
	request.upload = decoding->upload;
	respond_to_request(exchange, &request,
			   request_set_option(&request, "image", "photo") ||
				   request_show(&request, no_text));
	hub_note_change(exchange->hub);
	return 0;
}

/* Returns 0, or the status for decoding->failure. */
static int start_decoding(struct decoding *decoding, const struct exchange *exchange,
			  const struct scene *scene)
{
	struct failure *failure = &decoding->failure;

	if (!hub_shows_photos(exchange->hub, scene)) {
		failure_set(failure, "body is not text, and a PNG needs a display with colours; "
				     "lcdctl image shows one on any");
		return HTTP_BADREQUEST;
	}
	if (!png_library_open(failure))
		return HTTP_NOTIMPLEMENTED;
	decoding->decoder = png_decoder_new(exchange->body, exchange->body_size, failure);
	if (!decoding->decoder) {
		failure_set(failure, "body %.300s", failure->text);
		return HTTP_BADREQUEST;
	}
	struct extent size =
		hub_photo_size(exchange->hub, scene, png_decoder_size(decoding->decoder));
	size_t extra = png_decoder_memory(decoding->decoder);

	decoding->upload = upload_new(exchange->hub, size, extra, failure);
	if (!decoding->upload)
		return upload_can_fit(exchange->hub, size, extra) ? HTTP_SERVUNAVAIL
								  : HTTP_ENTITYTOOLARGE;
	decoding->upload->yields_at = NEVER;
	return 0;
}

void put_photo(struct exchange *exchange, struct request *request)
{
	static const struct queued_route route = { advance, show_photo, free_decoding };
	struct decoding *decoding = alloc_zeroed(sizeof(*decoding));
	int status = start_decoding(decoding, exchange, request->display->scene);

	decoding->id = alloc_string(request->id);
	if (!status) {
		exchange_queue(exchange, &route, decoding);
		return;
	}
	respond_error(exchange, status, "body", "%s", decoding->failure.text);
	free_decoding(decoding);
}
