/* Reads a JSON object into a struct, by one of the tables in records.c. */
#include "proto/hex.h"
#include "scene/messages/message.h"
#include "state/records.h"
#include "util/json.h"

#include <stdlib.h>
#include <string.h>

#define MAX_DATE 9e9 /* seconds; more would not fit a nanos */

bool record_read_number(struct json_object *number, double min, double max, double *out)
{
	*out = json_object_get_double(number);
	return (json_object_is_type(number, json_type_int) ||
		json_object_is_type(number, json_type_double)) &&
	       *out >= min && *out <= max;
}

/* Returns NULL unless it is a string. */
static const char *string_of(struct json_object *value)
{
	return json_object_is_type(value, json_type_string) ? json_object_get_string(value) : NULL;
}

/* The decoded bytes replace the hex digits, so that the JSON object owns them. */
static const char *bytes_of(struct json_object *value)
{
	struct json_object *hex = json_member(value, "hex", json_type_string);
	size_t size = hex ? strlen(json_object_get_string(hex)) / 2 : 0;
	uint8_t bytes[MAX_LINE];

	if (!hex)
		return string_of(value);
	if (size > MAX_LINE || !hex_is_picture(json_object_get_string(hex), 8, (int)size))
		return NULL;
	hex_decode(json_object_get_string(hex), size, bytes);
	return string_of(
		json_put(value, "bytes", json_object_new_string_len((char *)bytes, (int)size)));
}

/* Rounds to the millisecond that it was written with. */
static bool read_seconds(struct json_object *value, double max, nanos from, int sign, nanos *out)
{
	double seconds;

	if (!record_read_number(value, 0, max, &seconds))
		return false;
	*out = from + sign * (nanos)(seconds * 1000 + 0.5) * MILLISECOND;
	return true;
}

static bool read_member(const struct saved_member *member, struct json_object *value,
			nanos saved_at, void *field)
{
	const char *text = member->kind == SAVED_BYTES ? bytes_of(value) : string_of(value);
	double number;

	switch (member->kind) {
	case SAVED_INT:
		if (!record_read_number(value, 0, member->max, &number))
			return false;
		*(int *)field = (int)number;
		return true;
	case SAVED_FLAG:
		*(bool *)field = json_object_get_boolean(value);
		return json_object_is_type(value, json_type_boolean);
	case SAVED_NAME:
		*(int *)field = text ? name_index(member->names, text) : -1;
		return *(int *)field >= 0;
	case SAVED_REAL:
		return record_read_number(value, -MAX_MESSAGE_SAMPLE, MAX_MESSAGE_SAMPLE, field);
	case SAVED_KEY:
		*(uint64_t *)field = text ? strtoull(text, NULL, 16) : 0;
		return text;
	case SAVED_BYTES:
		*(const char **)field = text;
		return text && strlen(text) <= MAX_LINE;
	case SAVED_TTL:
		return read_seconds(value, MAX_MESSAGE_TTL, saved_at, 1, field);
	case SAVED_AGE:
		return read_seconds(value, MAX_MESSAGE_TTL, saved_at, -1, field);
	default:
		return read_seconds(value, MAX_DATE, 0, 1, field);
	}
}

bool record_read(const struct saved_member *record, struct json_object *object, nanos saved_at,
		 void *out)
{
	if (!json_object_is_type(object, json_type_object))
		return false;
	for (const struct saved_member *member = record; member->name; member++) {
		struct json_object *value = json_object_object_get(object, member->name);

		if (value ? !read_member(member, value, saved_at, (char *)out + member->offset)
			  : member->is_required)
			return false;
	}
	return true;
}
