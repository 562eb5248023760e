#include "util/json.h"

#include "proto/json_member.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct json_object *parse(struct json_tokener *tokener, const char *text, int flags)
{
	json_tokener_reset(tokener);
	json_tokener_set_flags(tokener, flags);
	return json_tokener_parse_ex(tokener, text, (int)strlen(text) + 1);
}

struct json_object *json_parse_object(const char *text, struct failure *failure)
{
	struct json_tokener *tokener = must(json_tokener_new());
	struct json_object *object = parse(tokener, text, JSON_TOKENER_STRICT);

	/*
	 * Where char is signed, the strict mode of json-c 0.18 mistakes bytes above 0x7f for
	 * control characters, and so rejects UTF-8. Parse again without it.
	 */
	if (json_tokener_get_error(tokener) == json_tokener_error_parse_string)
		object = parse(tokener, text, 0);
	enum json_tokener_error error = json_tokener_get_error(tokener);

	if (error != json_tokener_success)
		failure_set(failure, "not valid JSON: %s at byte %zu",
			    json_tokener_error_desc(error), json_tokener_get_parse_end(tokener));
	else
		failure_set(failure, "not a JSON object");
	json_tokener_free(tokener);
	if (json_object_is_type(object, json_type_object))
		return object;
	json_object_put(object);
	return NULL;
}

struct json_object *json_member(const struct json_object *object, const char *name,
				enum json_type type)
{
	struct json_object *member = json_object_object_get(object, name);
	bool whole_number = type == json_type_double && json_object_is_type(member, json_type_int);

	if (whole_number || json_object_is_type(member, type))
		return member;
	return NULL;
}

const char *json_string(const struct json_object *object, const char *name)
{
	const char *text = json_object_get_string(json_member(object, name, json_type_string));

	return text ? text : "";
}

bool json_is_text(const struct json_object *value)
{
	return json_object_is_type(value, json_type_string) ||
	       json_object_is_type(value, json_type_int) ||
	       json_object_is_type(value, json_type_double);
}

char *json_copy_text(struct json_object *value)
{
	return json_is_text(value) ? must(json_member_text(value)) : NULL;
}

struct json_object *json_put(struct json_object *object, const char *name,
			     struct json_object *value)
{
	json_object_object_add_ex(object, name, value, JSON_C_OBJECT_KEY_IS_CONSTANT);
	return value;
}

struct json_object *json_push(struct json_object *array, struct json_object *value)
{
	json_object_array_add(array, value);
	return value;
}

void json_put_int(struct json_object *object, const char *name, int64_t value)
{
	json_put(object, name, json_object_new_int64(value));
}

void json_put_bool(struct json_object *object, const char *name, bool value)
{
	json_put(object, name, json_object_new_boolean(value));
}

void json_put_string(struct json_object *object, const char *name, const char *utf8)
{
	json_put(object, name, json_object_new_string(utf8));
}

void json_put_seconds(struct json_object *object, const char *name, nanos time)
{
	double seconds = (double)time / (double)SECOND;
	char text[32];

	snprintf(text, sizeof(text), "%.3f", seconds);
	json_put(object, name, json_object_new_double_s(seconds, text));
}

char *json_finish(struct json_object *object)
{
	char *line = alloc_string(json_object_to_json_string_ext(
		object, JSON_C_TO_STRING_PLAIN | JSON_C_TO_STRING_NOSLASHESCAPE));

	json_object_put(object);
	return line;
}
