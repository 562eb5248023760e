#include "monitors/form.h"

#include "commands/request_body.h"
#include "proto/encoding.h"

#include <event2/http.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A value that is not in the named charset is kept as it is. charset may be NULL. */
static void add_field(struct json_object *form, const char *name, const char *value, size_t size,
		      const char *charset)
{
	if (json_object_object_length(form) >= MAX_FORM_FIELDS)
		return;
	char *text = charset && encoding_is_known(charset)
			     ? encoding_read_message(value, size, charset)
			     : NULL;

	json_object_object_add(form, name,
			       text ? json_object_new_string(text)
				    : json_object_new_string_len(value, (int)size));
	free(text);
}

static bool is_ascii(const char *text)
{
	while (*text && !(*text & 0x80))
		text++;
	return !*text;
}

/* evhttp_parse_query_str() would refuse the whole of "message=Tom & Jerry". */
struct json_object *form_read_urlencoded(char *body, const char *type)
{
	struct json_object *form = json_object_new_object();
	char *rest, *equals, name[HEADER_PARAMETER_SIZE];
	/* Bytes that were not escaped have been converted along with the body. */
	const char *charset = is_ascii(body) ? header_parameter(type, "charset", name) : NULL;
	size_t size;

	for (char *pair = strtok_r(body, "&", &rest); pair; pair = strtok_r(NULL, "&", &rest)) {
		if (!(equals = strchr(pair, '=')))
			continue;
		*equals = '\0';
		char *field = must(evhttp_uridecode(pair, 1, NULL));
		char *value = must(evhttp_uridecode(equals + 1, 1, &size));

		add_field(form, field, value, size, charset);
		free(field);
		free(value);
	}
	return form;
}

/* Leaves out a part that is not text, such as a picture. */
static void read_part(struct json_object *form, char *part, size_t size, const char *form_type)
{
	char *content = memmem(part, size, "\r\n\r\n", strlen("\r\n\r\n"));
	char name[HEADER_PARAMETER_SIZE], buffer[HEADER_PARAMETER_SIZE];

	if (!content || json_object_object_length(form) >= MAX_FORM_FIELDS)
		return;
	*content = '\0';
	content += strlen("\r\n\r\n");
	size -= (size_t)(content - part);
	const char *type = strcasestr(part, "\nContent-Type:");

	if (!header_parameter(part, "name", name) ||
	    (type && content_type_is_media(type + strlen("\nContent-Type:"))))
		return;
	const char *charset = header_parameter(part, "charset", buffer);

	if (!charset)
		charset = header_parameter(form_type, "charset", buffer);
	char *text =
		encoding_is_known(charset) ? encoding_read_message(content, size, charset) : NULL;

	if (text || (text = encoding_read_message(content, size, NULL)))
		json_object_object_add(form, name, json_object_new_string(text));
	free(text);
}

struct json_object *form_read_multipart(char *body, size_t size, const char *type)
{
	char boundary[HEADER_PARAMETER_SIZE], delimiter[HEADER_PARAMETER_SIZE + 4];

	if (!header_parameter(type, "boundary", boundary))
		return NULL;
	size_t length = (size_t)snprintf(delimiter, sizeof(delimiter), "\r\n--%s", boundary);
	struct json_object *form = NULL;

	/* The first delimiter need not follow a line break. */
	for (char *part = memmem(body, size, delimiter + 2, length - 2), *end;
	     part && (end = memmem(part, size - (size_t)(part - body), delimiter, length));
	     part = end + 2) {
		form = form ? form : json_object_new_object();
		read_part(form, part, (size_t)(end - part), type);
	}
	return form;
}
