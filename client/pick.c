#include "client/pick.h"

#include "proto/number.h"

#include <json.h>
#include <stdlib.h>
#include <string.h>

/* json_pointer_get() takes a null in an array for no member. */
static bool is_null_in_array(struct json_object *whole, const char *pointer)
{
	const char *slash = strrchr(pointer, '/');
	char *path = slash ? strndup(pointer, (size_t)(slash - pointer)) : NULL;
	struct json_object *array = NULL;
	long long index;
	bool is_item = path && !json_pointer_get(whole, path, &array) &&
		       json_object_is_type(array, json_type_array) &&
		       number_parse(slash + 1, 0, (long long)json_object_array_length(array) - 1,
				    &index) &&
		       !json_object_array_get_idx(array, (size_t)index);

	free(path);
	return is_item;
}

enum pick_result pick_member(const char *json, const char *pointer, char **text)
{
	struct json_object *whole = json_tokener_parse(json), *member = NULL;
	enum pick_result result = PICK_OK;

	if (!json_object_is_type(whole, json_type_object) &&
	    !json_object_is_type(whole, json_type_array))
		result = PICK_NOT_JSON;
	else if (json_pointer_get(whole, pointer, &member) && !is_null_in_array(whole, pointer))
		result = PICK_NO_MEMBER;
	else if (json_object_is_type(member, json_type_object) ||
		 json_object_is_type(member, json_type_array))
		result = PICK_NOT_FLAT;
	else
		*text = strdup(member ? json_object_get_string(member) : "null");
	if (!result && !*text)
		result = PICK_NO_MEMBER;
	json_object_put(whole);
	return result;
}

const char *pick_complaint(enum pick_result result)
{
	static const char *const complaints[] = {
		[PICK_NOT_JSON] = "is not a whole JSON object or array",
		[PICK_NO_MEMBER] = "has no such member",
		[PICK_NOT_FLAT] = "has an object or an array there; point at one of its members",
	};

	return complaints[result];
}
