/* Handles the routes under /api/messages. */
#include "commands/message_request.h"
#include "proto/encoding.h"
#include "proto/flatten.h"
#include "util/json.h"
#include "web/exchange.h"

#include <stdlib.h>
#include <string.h>

/* Shows text, sends the response, and frees text. */
static void show_text(struct exchange *exchange, struct message_request *request, char *text)
{
	if (request_show(request, text))
		respond_message_error(exchange, request);
	else
		respond_ok(exchange);
	free(text);
}

static int check_rows(struct exchange *exchange, struct message_request *request,
		      struct json_object *rows)
{
	int max = request->display->scene->context.rows, bytes = 0;

	if (!json_object_is_type(rows, json_type_array) || !json_object_array_length(rows) ||
	    json_object_array_length(rows) > (size_t)max)
		return respond_error(exchange, HTTP_BADREQUEST, "rows",
				     "rows must be an array of 1 to %d strings", max);
	for (size_t i = 0; i < json_object_array_length(rows); i++) {
		char *text = json_copy_text(json_object_array_get_idx(rows, i));

		if (text)
			flatten_output(text);
		bool valid = text && strlen(text) <= MAX_LINE;

		bytes += valid ? message_shared_bytes(text) : 0;
		free(text);
		if (!valid)
			return respond_error(exchange, HTTP_BADREQUEST, "rows",
					     "rows[%zu] must be a string (limit %d bytes)", i,
					     MAX_LINE);
	}
	if (request->row || request->content.gauge)
		return respond_error(exchange, HTTP_BADREQUEST, "rows",
				     "rows cannot go with row, bar, graph or image; use text");
	if (request_check(request))
		return respond_message_error(exchange, request);
	request->field = "rows";
	if (request_check_memory(request, bytes))
		return respond_message_error(exchange, request);
	return 0;
}

static void show_rows(struct exchange *exchange, struct message_request *request,
		      struct json_object *rows)
{
	if (check_rows(exchange, request, rows))
		return;
	/* Setting empty text first clears the message's old content. */
	request_show(request, (char[]){ "" });
	for (size_t i = 0; i < json_object_array_length(rows); i++) {
		char *text = json_copy_text(json_object_array_get_idx(rows, i));

		request->row = (int)i + 1;
		request_show(request, text);
		free(text);
	}
	respond_ok(exchange);
}

static int read_fields(struct exchange *exchange, struct message_request *request,
		       struct json_object *body)
{
	struct json_object_iter field;

	json_object_object_foreachC(body, field) {
		if (!field.val || !strcmp(field.key, "text") || !strcmp(field.key, "rows"))
			continue;
		if (!json_is_text(field.val))
			return respond_error(exchange, HTTP_BADREQUEST, field.key,
					     "%.40s must be a string or a number", field.key);
		if (request_set_option(request, field.key, json_object_get_string(field.val)))
			return respond_message_error(exchange, request);
	}
	request->id = exchange->path_suffix;
	return 0;
}

static void show_json(struct exchange *exchange, struct message_request *request,
		      struct json_object *body)
{
	struct json_object *text = json_object_object_get(body, "text"),
			   *rows = json_object_object_get(body, "rows");

	if (read_fields(exchange, request, body))
		return;
	if (text && rows)
		respond_error(exchange, HTTP_BADREQUEST, "rows", "give text or rows, not both");
	else if (rows)
		show_rows(exchange, request, rows);
	else if (json_is_text(text))
		show_text(exchange, request, json_copy_text(text));
	else if (!text && request->content.gauge)
		show_text(exchange, request, alloc_string(""));
	else
		respond_error(exchange, HTTP_BADREQUEST, "text",
			      "text must be a string, unless you give rows");
}

void put_message(struct exchange *exchange)
{
	const char *type = exchange_header(exchange, "Content-Type");
	struct message_request request;

	if (exchange_read_query(exchange, &request, REQUEST_SHOW))
		return;
	request.id = exchange->path_suffix;
	if (type && strcasestr(type, "json")) {
		struct json_object *body = exchange_parse_json(exchange);

		if (body)
			show_json(exchange, &request, body);
		json_object_put(body);
		return;
	}
	char *text = encoding_read_message(exchange->body, exchange->body_size);

	if (text)
		show_text(exchange, &request, text);
	else
		respond_error(exchange, HTTP_BADREQUEST, "body", "body is not text; send UTF-8");
}

void delete_message(struct exchange *exchange)
{
	struct message_request request;

	if (exchange_read_query(exchange, &request, REQUEST_HIDE))
		return;
	if (*exchange->path_suffix)
		request.id = exchange->path_suffix;
	else
		request.all = true;
	if (request_hide(&request))
		respond_message_error(exchange, &request);
	else
		respond_ok(exchange);
}
