#include "monitors/body.h"

#include "monitors/form.h"
#include "monitors/pointers.h"
#include "monitors/senders.h"
#include "proto/json_scan.h"

#include <string.h>

/*
 * Of a long string, which json-c would copy twice. Its start is what shows, or else its end, after
 * the many states of a progress meter.
 */
#define KEPT_AT_EACH_END 65536

static bool is_labelled(const struct webhook *webhook, const char *kind)
{
	return webhook->content_type && strcasestr(webhook->content_type, kind);
}

char *body_read_text(struct request *request, const struct webhook *webhook)
{
	const char *type = webhook->content_type;
	char charset[HEADER_PARAMETER_SIZE];

	if (is_labelled(webhook, "multipart/"))
		return request_check_charset(request, type) ? NULL : webhook->body;
	if (!content_type_is_media(type) && !(webhook->filename && webhook->message)) {
		char *text = request_read_text(request, webhook->body, webhook->body_size, type);
		bool has_caption = webhook->title || webhook->message || webhook->filename ||
				   sender_has_text(webhook->query);

		/* A body that names its charset was meant as text, so its error stands. */
		if (text || header_parameter(type, "charset", charset))
			return text;
		if (!has_caption) {
			request_fail(request, "body", "body is not text; send UTF-8. " FILE_CURE);
			return NULL;
		}
	}
	*webhook->body = '\0';
	return webhook->body;
}

/* Whether the text starts with `first`, and then with one of `second` or ends. */
static bool starts_with(const char *text, char first, const char *second)
{
	text += strspn(text, JSON_BLANKS);
	return *text == first && strchr(second, text[1 + strspn(text + 1, JSON_BLANKS)]);
}

static bool is_enclosed(const char *text, char first, char last)
{
	const char *start = text + strspn(text, JSON_BLANKS), *end = start + strlen(start);

	while (end > start && strchr(JSON_BLANKS, end[-1]))
		end--;
	return *start == first && end[-1] == last;
}

static bool starts_like_json(const char *text)
{
	return starts_with(text, '{', "\"}");
}

/* Whether a comment or Markdown's fence has been pasted along with JSON. */
static bool is_json_after_a_remark(const char *text)
{
	const char *brace = strchr(text, '{');

	return brace && starts_like_json(brace) &&
	       (starts_with(text, '/', "/*") || starts_with(text, '`', "`"));
}

/* `curl -d` labels any text as a form. A real one starts with a name that is one word. */
static bool looks_like_a_form(const char *text)
{
	static const char *const text_names[] = { "title=", "subject=", "message=", "msg=",
						  "text=",  "body=",	"content=", "payload=" };

	for (int i = 0; i < COUNT(text_names); i++)
		for (const char *at = text; (at = strstr(at, text_names[i])); at++)
			if (at == text || at[-1] == '&')
				return true;
	return strchr(text, '=') && !strpbrk(text, " \t");
}

/*
 * Slack's form has its JSON in the field `payload`, Discord's in `payload_json`, and Uptime Kuma's
 * in `data`.
 */
static struct json_object *unwrap_form(struct request *request, struct json_object *form)
{
	static const char *const names[] = { "payload", "payload_json", "data" };

	for (int i = 0; i < COUNT(names); i++) {
		const char *json = json_string(form, names[i]);

		if (starts_like_json(json)) {
			struct json_object *fields = request_parse_json(request, json);

			json_object_put(form);
			return fields;
		}
	}
	return form;
}

static struct json_object *read_multipart(struct request *request, const struct webhook *webhook)
{
	struct json_object *form =
		form_read_multipart(webhook->body, webhook->body_size, webhook->content_type);

	if (!form && sender_has_text(webhook->query))
		return json_object_new_object();
	if (!form)
		request_fail(request, "body",
			     "body has no part of a form; give its boundary in Content-Type, and "
			     "end its lines with CRLF");
	return form ? unwrap_form(request, form) : NULL;
}

static struct json_object *fields_of_text(const char *text)
{
	struct json_object *fields = json_object_new_object();

	if (text[strspn(text, JSON_BLANKS)])
		json_put_string(fields, "message", text);
	return fields;
}

/* Whether it is an array or a string of JSON, and not text such as [db] down or "db" is down. */
static bool is_other_json(const char *text)
{
	size_t memory;
	const char *end = json_skip_value(text, &memory);

	return starts_with(text, '[', "{") ||
	       (!end[strspn(end, JSON_BLANKS)] &&
		(starts_with(text, '[', "\"]") || is_enclosed(text, '"', '"')));
}

static struct json_object *read_other_json(struct request *request, char *text)
{
	enum json_tokener_error error;
	size_t memory;

	json_shorten_strings(text, KEPT_AT_EACH_END);
	json_skip_value(text, &memory);
	if (request_check_json_memory(request, memory))
		return NULL;
	struct json_object *value = json_tokener_parse_verbose(text, &error);

	if (!value)
		request_fail(request, "body", "body is not valid JSON: %s" JSON_CURE,
			     json_tokener_error_desc(error));
	if (!json_object_is_type(value, json_type_string))
		return value;
	struct json_object *fields = json_object_new_object();

	json_put(fields, "message", value);
	return fields;
}

struct json_object *body_read_fields(struct request *request, const struct webhook *webhook,
				     char *text)
{
	const char *type = webhook->content_type;
	bool expects_json =
		is_labelled(webhook, "json") || pointers_count_parameters(webhook->query);

	if (is_labelled(webhook, "multipart/"))
		return read_multipart(request, webhook);
	if (expects_json && !strcmp(text, "null"))
		return json_object_new_object();
	if (starts_like_json(text) || (expects_json && is_enclosed(text, '{', '}'))) {
		json_shorten_strings(text, KEPT_AT_EACH_END);
		return request_parse_json(request, text);
	}
	if (expects_json && is_json_after_a_remark(text)) {
		request_fail(request, "body",
			     "body has a comment or ``` before its JSON; take that out");
		return NULL;
	}
	if (expects_json && is_other_json(text))
		return read_other_json(request, text);
	if (is_labelled(webhook, "urlencoded") && looks_like_a_form(text))
		return unwrap_form(request, form_read_urlencoded(text, type));
	return fields_of_text(text);
}
