#include "proto/lines.h"

#include "proto/bounds.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* The longest line, plus space for the next read. Every connection may hold this much. */
#define CAPACITY ((size_t)MAX_LINE + 2048)

char *lines_reserve(struct lines *lines, size_t *size)
{
	if (!lines->data)
		lines->data = malloc(CAPACITY + 1);
	if (!lines->data)
		return NULL;
	lines->end -= lines->start;
	memmove(lines->data, lines->data + lines->start, lines->end);
	lines->start = 0;
	lines->data[lines->end] = '\0';
	*size = CAPACITY - lines->end;
	return lines->data + lines->end;
}

void lines_add(struct lines *lines, size_t count)
{
	assert(lines->data && count <= CAPACITY - lines->end);
	lines->has_waited = false;
	lines->end += count;
	lines->data[lines->end] = '\0';
}

static size_t line_length(const struct lines *lines, const char *text)
{
	size_t length = strcspn(text, "\r\n");

	while (lines->continues && length && text[length] == '\r') {
		const char *next = text + length + strspn(text + length, "\r");

		if (!*next || *next == '\n' || !lines->continues(text, next))
			break;
		length = (size_t)(next - text) + strcspn(next, "\r\n");
	}
	return length;
}

static bool is_undecided(const struct lines *lines, const char *text, size_t length)
{
	const char *end = lines->data + lines->end,
		   *after = text + length + strspn(text + length, "\r");

	return lines->continues && !lines->has_waited && length && text[length] == '\r' &&
	       after == end && end - text <= MAX_LINE && lines->continues(text, after);
}

enum line_result lines_next(struct lines *lines, bool at_end, char **line)
{
	while (lines->start < lines->end) {
		char *text = lines->data + lines->start;
		size_t length = line_length(lines, text);
		bool complete = lines->start + length < lines->end;
		bool skipped = lines->skipping;

		if (!complete && !at_end && !skipped && length <= MAX_LINE)
			return LINE_NONE;
		if (!at_end && !skipped && is_undecided(lines, text, length))
			return LINE_UNDECIDED;
		lines->start += length;
		if (complete)
			lines->start++;
		lines->skipping = !complete;
		if (skipped || !length)
			continue;
		*line = text;
		if (length > MAX_LINE) {
			text[MAX_LINE] = '\0';
			return LINE_TOO_LONG;
		}
		text[length] = '\0';
		return LINE_READY;
	}
	lines_clear(lines);
	return LINE_NONE;
}

const char *lines_unfinished(const struct lines *lines)
{
	return lines->data ? lines->data + lines->start : "";
}

void lines_clear(struct lines *lines)
{
	free(lines->data);
	*lines = (struct lines){ .continues = lines->continues, .skipping = lines->skipping };
}
