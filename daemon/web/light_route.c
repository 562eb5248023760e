/* Handles PUT /api/light, whose word may be the body, a member of it, or in the query. */
#include "proto/json_scan.h"
#include "util/json.h"
#include "web/exchange.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define WORD_SIZE 48

/* Home automation tools tend to call it `state`. */
static const char *const names[] = { "light", "state", NULL };

static void take_from_query(struct exchange *exchange, char word[WORD_SIZE])
{
	for (const char *const *name = names; *name; name++) {
		const char *value = evhttp_find_header(&exchange->query, *name);

		if (value)
			snprintf(word, WORD_SIZE, "%s", value);
		evhttp_remove_header(&exchange->query, *name);
	}
}

static void switch_by_json(struct exchange *exchange, struct request *request, const char *text,
			   const char *word)
{
	struct json_object *body = exchange_parse_json_text(exchange, text);

	for (const char *const *name = names; *name; name++)
		if (json_object_object_get(body, *name))
			word = json_object_get_string(json_object_object_get(body, *name));
	if (body && !exchange_read_options(exchange, request, body, names))
		respond_to_request(exchange, request, request_light(request, word));
	json_object_put(body);
}

void put_light(struct exchange *exchange)
{
	struct request request;
	char word[WORD_SIZE] = "", *body, *rest;

	take_from_query(exchange, word);
	if (exchange_read_query(exchange, &request, REQUEST_LIGHT) ||
	    !(body = exchange_body_text(exchange)))
		return;
	if (body[strspn(body, JSON_BLANKS)] == '{') {
		switch_by_json(exchange, &request, body, word);
	} else {
		const char *given = strtok_r(body, "\"" JSON_BLANKS, &rest);

		respond_to_request(exchange, &request,
				   request_light(&request, given ? given : word));
	}
	free(body);
}
