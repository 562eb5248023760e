#include "monitors/pointers.h"

#include "proto/encoding.h"
#include "proto/json_member.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* As much of a field as is read for a message's text. */
#define MAX_EXPANSION 16384
#define MAX_ITEMS_JOINED 32
#define MAX_LISTED_DEPTH 6
#define MORE ", and more"

struct expansion {
	char bytes[MAX_EXPANSION + 1];
	size_t size;
};

/* Returns the opening brace of the first pointer, or NULL. */
static const char *find_pointer(const char *text)
{
	const char *start = strstr(text, "{/");

	return start && strchr(start, '}') ? start : NULL;
}

bool pointers_in(const char *value)
{
	return find_pointer(value);
}

int pointers_count_parameters(struct json_object *query)
{
	struct json_object_iter parameter;
	int count = 0;

	json_object_object_foreachC(query, parameter)
		count += pointers_in(json_object_get_string(parameter.val));
	return count;
}

static void append(struct expansion *out, const char *bytes, size_t size)
{
	if (size > MAX_EXPANSION - out->size)
		size = encoding_whole_characters(bytes, MAX_EXPANSION - out->size);
	memcpy(out->bytes + out->size, bytes, size);
	out->size += size;
}

/* Returns false for null, an object or an array. */
static bool append_scalar(struct expansion *out, struct json_object *value)
{
	if (!json_is_text(value) && !json_object_is_type(value, json_type_boolean))
		return false;
	char *text = must(json_member_text(value));

	append(out, text, strlen(text));
	free(text);
	return true;
}

/* An array gives a line for each item. Returns whether the member has text, even an empty one. */
static bool append_member(struct expansion *out, struct json_object *body, const char *start,
			  size_t length)
{
	char *pointer = must(strndup(start, length));
	struct json_object *value;
	bool found = json_member_find(body, pointer, &value);

	free(pointer);
	if (!found || !json_object_is_type(value, json_type_array))
		return found && append_scalar(out, value);
	found = false;
	for (size_t i = 0; i < json_object_array_length(value) && i < MAX_ITEMS_JOINED; i++) {
		append(out, "\n", found);
		found |= append_scalar(out, json_object_array_get_idx(value, i));
	}
	return found;
}

/* Returns NULL if none of the pointers has a member. */
static struct json_object *expand(const char *text, struct json_object *body)
{
	struct expansion out = { .size = 0 };
	bool found = false;

	for (const char *start; (start = find_pointer(text)); text = strchr(start, '}') + 1) {
		append(&out, text, (size_t)(start - text));
		found |= append_member(&out, body, start + 1, strcspn(start + 1, "}"));
	}
	append(&out, text, strlen(text));
	return found ? json_object_new_string_len(out.bytes, (int)out.size) : NULL;
}

struct json_object *pointers_expand(struct json_object *query, struct json_object *body,
				    char missing[POINTER_SIZE])
{
	struct json_object *expanded = json_object_new_object();
	struct json_object_iter parameter;

	*missing = '\0';
	json_object_object_foreachC(query, parameter) {
		const char *text = json_object_get_string(parameter.val),
			   *first = find_pointer(text);
		struct json_object *value =
			first ? expand(text, body) : json_object_get(parameter.val);

		if (value)
			json_object_object_add(expanded, parameter.key, value);
		else if (first && !*missing)
			snprintf(missing, POINTER_SIZE, "%.*s", (int)strcspn(first, "}") + 1,
				 first);
	}
	return expanded;
}

/* One pass over the body lists the values of one depth that are strings, or those that are not. */
struct listing {
	char *list;
	char path[POINTER_SIZE];
	bool wants_strings, is_full;
};

static void list_values(struct listing *listing, struct json_object *value, int depth);

static void list_member(struct listing *listing, const char *name, struct json_object *value,
			int depth)
{
	size_t length = strlen(listing->path), end = length;

	listing->path[end++] = '/';
	for (; *name && end < POINTER_SIZE - sizeof("~0/"); name++) {
		if (*name == '~' || *name == '/') {
			listing->path[end++] = '~';
			listing->path[end++] = *name == '~' ? '0' : '1';
		} else {
			listing->path[end++] = *name;
		}
	}
	listing->path[end] = '\0';
	if (!*name && end < POINTER_SIZE - sizeof("/"))
		list_values(listing, value, depth - 1);
	listing->path[length] = '\0';
}

static void list_values(struct listing *listing, struct json_object *value, int depth)
{
	bool is_object =
		json_object_is_type(value, json_type_object) && json_object_object_length(value);
	bool is_array =
		json_object_is_type(value, json_type_array) && json_object_array_length(value);
	struct json_object_iter member;

	if (listing->is_full)
		return;
	if (depth && is_object) {
		json_object_object_foreachC(value, member)
			list_member(listing, member.key, member.val, depth);
	} else if (depth && is_array) {
		list_member(listing, "0", json_object_array_get_idx(value, 0), depth);
	} else if (!depth && !is_object && !is_array &&
		   listing->wants_strings == (json_object_get_string_len(value) > 0)) {
		listing->is_full =
			strlen(listing->list) + strlen(listing->path) + sizeof(", {}" MORE) >
			POINTER_LIST_SIZE;
		if (listing->is_full)
			string_append(listing->list, POINTER_LIST_SIZE, MORE);
		else
			string_append(listing->list, POINTER_LIST_SIZE, "%s{%s}",
				      *listing->list ? ", " : "", listing->path);
	}
}

void pointers_list(struct json_object *body, char list[POINTER_LIST_SIZE])
{
	struct listing listing = { list };

	*list = '\0';
	for (int pass = 0; pass < 2; pass++) {
		listing.wants_strings = !pass;
		for (int depth = 1; depth <= MAX_LISTED_DEPTH; depth++)
			list_values(&listing, body, depth);
	}
}
