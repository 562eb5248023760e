/* Handles the routes under /api/messages, and /api/ack. */
#include "commands/request.h"
#include "raster/png_decoder.h"
#include "util/json.h"
#include "web/photo_route.h"

#include <stdlib.h>
#include <string.h>

/* Shows text, sends the response, and frees text. */
static void show_text(struct exchange *exchange, struct request *request, char *text)
{
	respond_to_request(exchange, request, request_show(request, text));
	free(text);
}

static void show_rows(struct exchange *exchange, struct request *request, struct json_object *array)
{
	int max = request->display->scene->context.rows, count = 0;
	size_t length =
		json_object_is_type(array, json_type_array) ? json_object_array_length(array) : 0;
	char *rows[MAX_ROWS];

	while (count < max && (size_t)count < length &&
	       (rows[count] = json_copy_text(json_object_array_get_idx(array, (size_t)count))))
		count++;
	if (!length || (size_t)count < length)
		respond_error(exchange, HTTP_BADREQUEST, "rows",
			      "rows must be an array of 1 to %d strings", max);
	else
		respond_to_request(exchange, request, request_show_rows(request, rows, count));
	while (count > 0)
		free(rows[--count]);
}

static void show_json(struct exchange *exchange, struct request *request, struct json_object *body)
{
	struct json_object *text = json_object_object_get(body, "text"),
			   *rows = json_object_object_get(body, "rows");
	const char *id = request->id;

	if (exchange_read_options(exchange, request, body,
				  (const char *[]){ "text", "rows", NULL }))
		return;
	request->id = id;
	if (text && rows)
		respond_error(exchange, HTTP_BADREQUEST, "rows", "give text or rows, not both");
	else if (rows)
		show_rows(exchange, request, rows);
	else if (json_is_text(text))
		show_text(exchange, request, json_copy_text(text));
	else if (!text && (request->content.gauge || request->severity.verdict != VERDICT_UNKNOWN))
		show_text(exchange, request, alloc_string(""));
	else
		respond_error(exchange, HTTP_BADREQUEST, "text",
			      "text must be a string, unless you give rows");
}

/* The query's id serves for "." and "..", which a browser removes from a path. */
static void take_id_from_path(const struct exchange *exchange, struct request *request)
{
	if (*exchange->path_suffix)
		request->id = exchange->path_suffix;
}

void put_message(struct exchange *exchange)
{
	const char *type = exchange_header(exchange, "Content-Type");
	struct request request;

	if (exchange_read_query(exchange, &request, REQUEST_SHOW))
		return;
	take_id_from_path(exchange, &request);
	if (!request.id) {
		respond_error(exchange, HTTP_BADREQUEST, "id",
			      "id is missing; use /api/messages/ID or /api/messages?id=ID");
		return;
	}
	if (png_has_signature(exchange->body, exchange->body_size)) {
		put_photo(exchange, &request);
		return;
	}
	if (type && strcasestr(type, "json")) {
		struct json_object *body = exchange_parse_json(exchange);

		if (body)
			show_json(exchange, &request, body);
		json_object_put(body);
		return;
	}
	char *text = exchange_body_text(exchange);

	if (text)
		show_text(exchange, &request, text);
}

void delete_message(struct exchange *exchange)
{
	struct request request;

	if (exchange_read_query(exchange, &request, REQUEST_HIDE))
		return;
	take_id_from_path(exchange, &request);
	if (!request.id)
		request.all = true;
	respond_to_request(exchange, &request, request_hide(&request));
}

void post_ack(struct exchange *exchange)
{
	struct request request;
	struct json_object *body = NULL;

	if (exchange_read_query(exchange, &request, REQUEST_ACK))
		return;
	if (exchange->body_size && !(body = exchange_parse_json(exchange)))
		return;
	if (!body || !exchange_read_options(exchange, &request, body, NULL))
		respond_to_request(exchange, &request, request_ack(&request));
	json_object_put(body);
}
