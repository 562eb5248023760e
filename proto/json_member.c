#include "proto/json_member.h"

#include "proto/encoding.h"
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

bool json_member_find(struct json_object *whole, const char *pointer, struct json_object **member)
{
	if (!json_pointer_get(whole, pointer, member))
		return true;
	*member = NULL;
	return is_null_in_array(whole, pointer);
}

char *json_member_text(struct json_object *member)
{
	if (!json_object_is_type(member, json_type_string))
		return strdup(member ? json_object_get_string(member) : "null");
	size_t size = (size_t)json_object_get_string_len(member);
	char *copy = malloc(size + 1);

	if (copy) {
		memcpy(copy, json_object_get_string(member), size + 1);
		encoding_blank_nuls(copy, copy + size);
	}
	return copy;
}
