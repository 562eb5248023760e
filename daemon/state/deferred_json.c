#include "state/deferred_json.h"

#include "proto/hex.h"
#include "scene/messages/message.h"
#include "util/json.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* These follow the values of enum saved_kind. */
enum { DEFERRED_BRACKET = SAVED_DATE + 1, DEFERRED_REALS, DEFERRED_LEVELS };

/* Each is followed by `size` bytes of its value. It has no padding. */
struct deferred_item {
	const char *name;
	int32_t kind;
	uint32_t size;
};

static void append(struct deferred_json *json, const char *name, int kind, const void *value,
		   size_t size)
{
	struct deferred_item item = { name, kind, (uint32_t)size };
	size_t end = json->size + sizeof(item) + size;

	if (end > json->room) {
		json->room = 2 * end;
		json->bytes = must(realloc(json->bytes, json->room));
	}
	memcpy(json->bytes + json->size, &item, sizeof(item));
	if (size)
		memcpy(json->bytes + end - size, value, size);
	json->size = end;
}

void deferred_bracket(struct deferred_json *json, const char *name, char bracket)
{
	append(json, name, DEFERRED_BRACKET, &bracket, 1);
}

void deferred_int(struct deferred_json *json, const char *name, int value)
{
	append(json, name, SAVED_INT, &value, sizeof(value));
}

void deferred_reals(struct deferred_json *json, const char *name, const double *values, int count)
{
	append(json, name, DEFERRED_REALS, values, (size_t)count * sizeof(*values));
}

void deferred_levels(struct deferred_json *json, const char *name, const double *levels, int count)
{
	append(json, name, DEFERRED_LEVELS, levels, (size_t)count * sizeof(*levels));
}

/* Returns the size of the field's value and points *value to it, or returns 0 to leave it out. */
static size_t value_of(const struct saved_member *member, const void *field, const void **value)
{
	*value = field;
	switch (member->kind) {
	case SAVED_INT:
		return *(const int *)field || member->is_required ? sizeof(int) : 0;
	case SAVED_FLAG:
		return *(const bool *)field ? sizeof(bool) : 0;
	case SAVED_NAME:
		*value = *(const int *)field < 0 ? NULL : member->names[*(const int *)field];
		return *value ? strlen(*value) + 1 : 0;
	case SAVED_BYTES:
		*value = *(const char *const *)field;
		return *value ? strlen(*value) + 1 : 0;
	case SAVED_REAL:
		return isnan(*(const double *)field) ? 0 : sizeof(double);
	case SAVED_KEY:
		return *(const uint64_t *)field ? sizeof(uint64_t) : 0;
	default:
		return *(const nanos *)field == NEVER ? 0 : sizeof(nanos);
	}
}

void deferred_record(struct deferred_json *json, const struct saved_member *record,
		     const void *object)
{
	for (const struct saved_member *member = record; member->name; member++) {
		const void *value;
		size_t size = value_of(member, (const char *)object + member->offset, &value);

		if (size)
			append(json, member->name, (int)member->kind, value, size);
		json->has_ttl |= size && member->kind == SAVED_TTL;
	}
}

static void write_bytes(const char *bytes, FILE *out)
{
	char *text;

	if (text_is_utf8(bytes)) {
		text = json_finish(json_object_new_string(bytes));
		fputs(text, out);
	} else {
		text = alloc_zeroed(2 * strlen(bytes) + 1);
		hex_encode((const uint8_t *)bytes, strlen(bytes), text);
		fprintf(out, "{\"hex\":\"%s\"}", text);
	}
	free(text);
}

/* 15 digits are enough for most numbers that were typed, and 17 for any. */
static void write_real(const char *bytes, FILE *out)
{
	char text[32];
	double value;

	memcpy(&value, bytes, sizeof(value));
	snprintf(text, sizeof(text), "%.15g", value);
	if (strtod(text, NULL) != value)
		snprintf(text, sizeof(text), "%.17g", value);
	fputs(text, out);
}

static void write_level(const char *bytes, FILE *out)
{
	double level;

	memcpy(&level, bytes, sizeof(level));
	if (isnan(level))
		fputs("null", out);
	else
		fprintf(out, "%.7g", level);
}

static void write_seconds(nanos time, double max, FILE *out)
{
	double seconds = (double)later(0, time) / (double)SECOND;

	fprintf(out, "%.3f", seconds < max ? seconds : max);
}

static void write_value(const struct deferred_item *item, const char *bytes, nanos now, FILE *out)
{
	union {
		int number;
		uint64_t key;
		nanos time;
	} value = { 0 };

	memcpy(&value, bytes, item->size < sizeof(value) ? item->size : sizeof(value));
	switch (item->kind) {
	case SAVED_INT:
		fprintf(out, "%d", value.number);
		break;
	case SAVED_FLAG:
		fputs("true", out);
		break;
	case SAVED_NAME:
	case SAVED_BYTES:
		write_bytes(bytes, out);
		break;
	case SAVED_REAL:
		write_real(bytes, out);
		break;
	case SAVED_KEY:
		fprintf(out, "\"%016" PRIx64 "\"", value.key);
		break;
	case SAVED_TTL:
		write_seconds(value.time - now, MAX_MESSAGE_TTL, out);
		break;
	case SAVED_AGE:
		write_seconds(now - value.time, MAX_MESSAGE_TTL, out);
		break;
	case SAVED_DATE:
		write_seconds(value.time, INFINITY, out);
		break;
	case DEFERRED_BRACKET:
		fputc(*bytes, out);
		break;
	default:
		fputc('[', out);
		for (size_t at = 0; at < item->size; at += sizeof(double)) {
			fputs(at ? "," : "", out);
			(item->kind == DEFERRED_LEVELS ? write_level : write_real)(bytes + at, out);
		}
		fputc(']', out);
	}
}

void deferred_write(const struct deferred_json *json, nanos now, FILE *out)
{
	bool is_first = false;

	for (const char *at = json->bytes; at < json->bytes + json->size;) {
		struct deferred_item item;

		memcpy(&item, at, sizeof(item));
		at += sizeof(item);
		bool opens = item.kind == DEFERRED_BRACKET && strchr("{[", *at);

		if (!is_first && (opens || item.kind != DEFERRED_BRACKET))
			fputc(',', out);
		if (item.name)
			fprintf(out, "\"%s\":", item.name);
		write_value(&item, at, now, out);
		is_first = opens;
		at += item.size;
	}
}
