#include "client/pick.h"

#include "proto/bounds.h"
#include "proto/json_member.h"
#include "proto/json_scan.h"

#include <json.h>

#define MAX_JSON_MEMORY (8 * MIB)

static bool is_container(const struct json_object *value)
{
	return json_object_is_type(value, json_type_object) ||
	       json_object_is_type(value, json_type_array);
}

enum pick_result pick_parse(const char *json, struct json_object **whole)
{
	enum json_tokener_error error;
	size_t memory;

	*whole = NULL;
	json_skip_value(json, &memory);
	if (memory > MAX_JSON_MEMORY)
		return PICK_TOO_COMPLEX;
	*whole = json_tokener_parse_verbose(json, &error);
	if (is_container(*whole))
		return PICK_OK;
	return error == json_tokener_error_depth ? PICK_TOO_DEEP : PICK_NOT_JSON;
}

enum pick_result pick_from(struct json_object *whole, const char *pointer, char **text)
{
	struct json_object *member;

	if (!json_member_find(whole, pointer, &member))
		return PICK_NO_MEMBER;
	if (is_container(member))
		return PICK_NOT_FLAT;
	*text = json_member_text(member);
	return *text ? PICK_OK : PICK_NO_MEMBER;
}

enum pick_result pick_member(const char *json, const char *pointer, char **text)
{
	struct json_object *whole;
	enum pick_result result = pick_parse(json, &whole);

	if (!result)
		result = pick_from(whole, pointer, text);
	json_object_put(whole);
	return result;
}

const char *pick_complaint(enum pick_result result)
{
	static const char *const complaints[] = {
		[PICK_NOT_JSON] = "is not a whole JSON object or array",
		[PICK_NO_MEMBER] = "has no such member",
		[PICK_NOT_FLAT] = "has an object or an array there; point at one of its members",
		[PICK_TOO_DEEP] = "is nested more than 32 deep",
		[PICK_TOO_COMPLEX] = "has so many members that it would take over 8 MiB",
	};

	return complaints[result];
}
