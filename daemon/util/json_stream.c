#include "util/json_stream.h"

#include "proto/json_scan.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct json_stream {
	FILE *in;
	char *text; /* of the value that is being read */
	size_t max_size;
	json_visit_fn *visit;
	void *context;
	struct failure *failure;
};

static int fail(const struct json_stream *stream)
{
	if (ferror(stream->in))
		return failure_set(stream->failure, "unreadable (%s)", strerror(errno));
	return failure_set(stream->failure, "not valid JSON near byte %ld", ftell(stream->in));
}

/* Skips blanks. Consumes the next byte only if it is the wanted one, which may be EOF. */
static bool take(struct json_stream *stream, int wanted)
{
	int byte;

	do
		byte = getc_unlocked(stream->in);
	while (byte > 0 && strchr(JSON_BLANKS, byte));
	if (byte != wanted)
		ungetc(byte, stream->in);
	return byte == wanted;
}

/*
 * Copies up to the comma, colon or bracket after a value. Returns false if there is none in reach.
 */
static bool copy_value(struct json_stream *stream)
{
	bool in_string = false, escaped = false;
	int depth = 0, byte;

	for (size_t size = 0; size <= stream->max_size && (byte = getc_unlocked(stream->in)) > 0;
	     size++) {
		bool closes = byte == '}' || byte == ']';

		if (in_string) {
			in_string = escaped || byte != '"';
			escaped = !escaped && byte == '\\';
		} else if (!depth && (closes || byte == ',' || byte == ':')) {
			ungetc(byte, stream->in);
			stream->text[size] = '\0';
			return true;
		} else {
			in_string = byte == '"';
			depth += (byte == '{' || byte == '[') - closes;
		}
		stream->text[size] = (char)byte;
	}
	return false;
}

/* Returns 0 and sets *value, which is NULL for JSON's null. */
static int read_value(struct json_stream *stream, struct json_object **value)
{
	enum json_tokener_error error = json_tokener_error_parse_eof;

	*value = copy_value(stream) ? json_tokener_parse_verbose(stream->text, &error) : NULL;
	return error == json_tokener_success ? 0 : fail(stream);
}

static int visit_value(struct json_stream *stream, const char *name, int index)
{
	struct json_object *value;
	int result = read_value(stream, &value);

	if (!result && (value || index >= 0))
		result = stream->visit(stream->context, name, index, value, stream->failure);
	json_object_put(value);
	return result;
}

static int visit_member(struct json_stream *stream, const char *name)
{
	int index = 0;

	if (!take(stream, '['))
		return visit_value(stream, name, -1);
	if (stream->visit(stream->context, name, -1, NULL, stream->failure))
		return -1;
	if (take(stream, ']'))
		return 0;
	do {
		if (visit_value(stream, name, index++))
			return -1;
	} while (take(stream, ','));
	return take(stream, ']') ? 0 : fail(stream);
}

static int read_member(struct json_stream *stream)
{
	struct json_object *name;
	int result = read_value(stream, &name);

	if (!result && json_object_is_type(name, json_type_string) && take(stream, ':'))
		result = visit_member(stream, json_object_get_string(name));
	else
		result = fail(stream);
	json_object_put(name);
	return result;
}

static int read_object(struct json_stream *stream)
{
	/* An editor may have added a byte-order mark. */
	for (const char *mark = "\xef\xbb\xbf"; *mark; mark++)
		take(stream, (unsigned char)*mark);
	if (!take(stream, '{'))
		return ferror(stream->in)
			       ? fail(stream)
			       : failure_set(stream->failure, "not a JSON object in UTF-8");
	if (take(stream, '}'))
		return 0;
	do {
		if (read_member(stream))
			return -1;
	} while (take(stream, ','));
	return take(stream, '}') && take(stream, EOF) ? 0 : fail(stream);
}

int json_stream_read(FILE *in, size_t max_size, json_visit_fn *visit, void *context,
		     struct failure *failure)
{
	/* The pages that no value reaches are never touched. */
	struct json_stream stream = { in,     must(malloc(max_size + 1)), max_size, visit, context,
				      failure };

	rewind(in);
	int result = read_object(&stream);

	free(stream.text);
	return result;
}
