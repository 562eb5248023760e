#include "web/monitors/form.h"

#include <event2/http.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_BOUNDARY 70

static void add_field(struct json_object *form, const char *name, const char *value, size_t size)
{
	if (json_object_object_length(form) < MAX_FORM_FIELDS)
		json_object_object_add(form, name, json_object_new_string_len(value, (int)size));
}

/* evhttp_parse_query_str() would refuse the whole of "message=Tom & Jerry". */
struct json_object *form_read_urlencoded(char *body)
{
	struct json_object *form = json_object_new_object();
	char *rest, *equals;
	size_t size;

	for (char *pair = strtok_r(body, "&", &rest); pair; pair = strtok_r(NULL, "&", &rest)) {
		if (!(equals = strchr(pair, '=')))
			continue;
		*equals = '\0';
		char *value = must(evhttp_uridecode(equals + 1, 1, &size));

		add_field(form, pair, value, size);
		free(value);
	}
	return form;
}

/* Returns the value of a header's parameter, without its quotes, and sets its length. Or NULL. */
static char *find_parameter(const char *header, const char *name_and_equals, size_t *length)
{
	char *value = strcasestr(header, name_and_equals);

	if (!value)
		return NULL;
	value += strlen(name_and_equals);
	if (*value == '"')
		value++;
	*length = strcspn(value, "\";\r\n");
	return value;
}

static void read_part(struct json_object *form, char *part)
{
	char *content = strstr(part, "\r\n\r\n");
	size_t length;

	if (!content)
		return;
	*content = '\0';
	content += strlen("\r\n\r\n");
	char *name = find_parameter(part, "; name=", &length);

	if (!name)
		name = find_parameter(part, ";name=", &length);
	if (name) {
		name[length] = '\0';
		add_field(form, name, content, strlen(content));
	}
}

struct json_object *form_read_multipart(char *body, const char *type)
{
	struct json_object *form = json_object_new_object();
	char delimiter[MAX_BOUNDARY + 5], *end;
	size_t length;
	const char *boundary = find_parameter(type, "boundary=", &length);

	if (!boundary || length > MAX_BOUNDARY)
		return form;
	snprintf(delimiter, sizeof(delimiter), "\r\n--%.*s", (int)length, boundary);
	/* The first delimiter need not follow a line break. */
	for (char *part = strstr(body, delimiter + 2); part && (end = strstr(part, delimiter));
	     part = end + 2) {
		*end = '\0';
		read_part(form, part);
	}
	return form;
}
