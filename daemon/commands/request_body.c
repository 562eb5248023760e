#include "commands/request_body.h"

#include "proto/encoding.h"
#include "proto/json_scan.h"

#include <stdio.h>
#include <string.h>

const char *header_parameter(const char *header, const char *name,
			     char value[HEADER_PARAMETER_SIZE])
{
	size_t length = strlen(name);

	for (const char *at = header; at && (at = strchr(at, ';'));) {
		at += strspn(at, "; \t");
		if (strncasecmp(at, name, length) != 0 || at[length] != '=')
			continue;
		at += length + 1;
		bool is_quoted = *at == '"';

		at += is_quoted;
		snprintf(value, HEADER_PARAMETER_SIZE, "%.*s",
			 (int)strcspn(at, is_quoted ? "\"\r\n" : ";, \t\r\n"), at);
		return *value ? value : NULL;
	}
	return NULL;
}

static bool needs_conversion(const char *bytes, size_t size, const char *charset)
{
	struct encoding encoding = encoding_detect(bytes, size, charset);

	return encoding.name || encoding.mark_size || memchr(bytes, '\0', size);
}

bool content_type_is_media(const char *content_type)
{
	static const char *const starts[] = { "image/", "audio/", "video/", "application/pdf" };

	for (int i = 0; content_type && i < COUNT(starts); i++)
		if (!strncasecmp(content_type + strspn(content_type, " \t"), starts[i],
				 strlen(starts[i])))
			return true;
	return false;
}

int request_check_charset(struct request *request, const char *content_type)
{
	char name[HEADER_PARAMETER_SIZE];

	if (encoding_is_known(header_parameter(content_type, "charset", name)))
		return 0;
	return request_fail(request, "Content-Type",
			    "Content-Type has the unknown charset \"%s\"; send UTF-8, or a "
			    "charset that `iconv -l` lists",
			    name);
}

char *request_read_text(struct request *request, char *bytes, size_t size, const char *content_type)
{
	char name[HEADER_PARAMETER_SIZE];
	const char *charset = header_parameter(content_type, "charset", name);

	if (request_check_charset(request, content_type))
		return NULL;
	if (!needs_conversion(bytes, size, charset))
		return bytes;
	char *text = encoding_read_message(bytes, size, charset);

	if (!text && charset)
		request_fail(request, "body",
			     "body is not text in %s; correct the charset in Content-Type, or send "
			     "UTF-8",
			     charset);
	else if (!text)
		request_fail(request, "body", "body is not text; send UTF-8");
	return text;
}

int request_check_json_memory(struct request *request, size_t memory)
{
	const struct budget *budget = &request->hub->budgets.json;

	if (budget_allows(budget, 0, memory))
		return 0;
	request->is_too_large = true;
	return request_fail(
		request, "body",
		"body has too many JSON values (limit %d MiB once parsed); send fewer at a time",
		budget_limit_mib(budget));
}

struct json_object *request_parse_json(struct request *request, const char *text)
{
	struct failure failure;
	size_t memory;

	json_skip_value(text, &memory);
	if (request_check_json_memory(request, memory))
		return NULL;
	struct json_object *object = json_parse_object(text, &failure);

	if (!object)
		request_fail(request, "body", "body is %s%s", failure.text,
			     text[strspn(text, JSON_BLANKS)] == '{'
				     ? JSON_CURE
				     : "; send one that starts with {");
	return object;
}
