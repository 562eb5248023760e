/* Handles the routes under /api/pages. */
#include "commands/request_body.h"
#include "monitors/form.h"
#include "web/exchange.h"

#include <stdlib.h>
#include <string.h>

#define SLASHES_BEFORE_THE_PAGE 3
#define FIELD_ENDS "&\r\n"

/* The two names in the path, which owns them. */
struct page_path {
	char *page;
	char *label; /* NULL if there is no slash after the page */
};

static char *decode(const char *start, size_t size)
{
	char *encoded = must(strndup(start, size)),
	     *name = must(evhttp_uridecode(encoded, 0, NULL));

	free(encoded);
	return name;
}

/* It splits the path before decoding it, so that a page's name may have a slash, as %2F. */
static struct page_path split_path(const struct exchange *exchange)
{
	const char *path = evhttp_uri_get_path(evhttp_request_get_evhttp_uri(exchange->http));

	for (int slashes = 0; *path && slashes < SLASHES_BEFORE_THE_PAGE; path++)
		slashes += *path == '/';
	size_t size = strcspn(path, "/");

	return (struct page_path){ decode(path, size),
				   path[size] ? decode(path + size + 1, strlen(path + size + 1))
					      : NULL };
}

typedef void page_route_fn(struct exchange *exchange, struct request *request, const char *label);

static void handle(struct exchange *exchange, enum request_kind kind, page_route_fn *carry_out)
{
	struct page_path path = split_path(exchange);
	struct request request;

	if (!exchange_read_query(exchange, &request, kind)) {
		if (request_set_option(&request, "page", path.page))
			respond_request_error(exchange, &request);
		else
			carry_out(exchange, &request, path.label);
	}
	free(path.page);
	free(path.label);
}

/* Takes a line's end for an &, as a file of LABEL=TEXT has. Returns NULL after sending an error. */
static struct json_object *read_form(struct exchange *exchange, char *text, const char *type)
{
	for (char *field = text + strspn(text, FIELD_ENDS); *field;) {
		size_t size = strcspn(field, FIELD_ENDS), gap = strspn(field + size, FIELD_ENDS);

		if (!memchr(field, '=', size) && strspn(field, " \t") < size) {
			respond_error(exchange, HTTP_BADREQUEST, "body",
				      "body has a field with no =; send LABEL=TEXT with & between, "
				      "and %%26 for an & in a text, or use /api/pages/PAGE/LABEL");
			return NULL;
		}
		memset(field + size, '&', gap);
		field += size + gap;
	}
	return form_read_urlencoded(text + strspn(text, FIELD_ENDS), type);
}

/* Returns NULL after sending an error. */
static struct json_object *read_members(struct exchange *exchange)
{
	const char *type = exchange_header(exchange, "Content-Type");
	struct json_object *members = NULL;

	if (type && strcasestr(type, "multipart/")) {
		if (!(members = form_read_multipart(exchange->body, exchange->body_size, type)))
			respond_error(exchange, HTTP_BADREQUEST, "body",
				      "body has no whole part; check the boundary in Content-Type");
		return members;
	}
	char *text = exchange_body_text(exchange);

	/* curl -d calls everything a form. */
	if (text &&
	    (strchr("{[", text[strspn(text, " \t\r\n")]) || (type && strcasestr(type, "json"))))
		members = exchange_parse_json_text(exchange, text);
	else if (text)
		members = read_form(exchange, text, type);
	free(text);
	return members;
}

/* Returns a copy for the caller to free(), or NULL for an object or an array. */
static char *text_of(struct json_object *member)
{
	if (!member || json_object_is_type(member, json_type_boolean))
		return alloc_string(json_object_to_json_string(member));
	return json_copy_text(member);
}

static void set_members(struct exchange *exchange, struct request *request,
			struct json_object *members)
{
	struct sent_value values[MAX_VALUES];
	struct json_object_iter member;
	const char *nested = NULL;
	int count = 0;

	json_object_object_foreachC(members, member) {
		values[count] = (struct sent_value){ member.key, text_of(member.val) };
		if (!values[count++].text && !nested)
			nested = member.key;
	}
	if (nested)
		respond_error(
			exchange, HTTP_BADREQUEST, nested,
			"%.40s is an object or an array; send a flat object, whose members are "
			"strings, numbers, true, false or null",
			nested);
	else
		respond_to_request(exchange, request, request_set(request, values, count));
	while (count)
		free(values[--count].text);
}

static void set_values(struct exchange *exchange, struct request *request, const char *label)
{
	if (label && *label) {
		char *text = exchange_body_text(exchange);

		if (text)
			respond_to_request(
				exchange, request,
				request_set(request, &(struct sent_value){ label, text }, 1));
		free(text);
		return;
	}
	struct json_object *members = read_members(exchange);
	int count = members ? json_object_object_length(members) : 0;

	if (count >= 1 && count <= MAX_VALUES)
		set_members(exchange, request, members);
	else if (members)
		respond_error(
			exchange, HTTP_BADREQUEST, "body",
			"body must be a JSON object or a form with 1 to %d members; for one text, "
			"use /api/pages/PAGE/LABEL",
			MAX_VALUES);
	json_object_put(members);
}

/* A slash with nothing after it is more likely a label that went missing than the whole page. */
static void unset_values(struct exchange *exchange, struct request *request, const char *label)
{
	if (label && !*label)
		respond_error(
			exchange, HTTP_BADREQUEST, "label",
			"label is missing; to remove the whole page, leave the last slash out");
	else
		respond_to_request(exchange, request, request_unset(request, label));
}

void put_values(struct exchange *exchange)
{
	handle(exchange, REQUEST_SET, set_values);
}

void delete_values(struct exchange *exchange)
{
	handle(exchange, REQUEST_UNSET, unset_values);
}
