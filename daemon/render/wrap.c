#include "render/wrap.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/*
 * Later paragraphs are dropped once there are this many cells. It takes hundreds of line breaks to
 * reach that, and nobody will read so many pages.
 */
#define MAX_WRAPPED_CELLS (3 * MAX_TEXT_LENGTH)

static void add_line(struct wrapped *out, int width, const uint32_t *codes, int length)
{
	/* Doubles the allocation whenever the number of lines reaches a power of two. */
	if (!(out->lines & (out->lines - 1)))
		out->codes = must(realloc(out->codes, (size_t)max_int(1, 2 * out->lines) *
							      (size_t)width * sizeof(*codes)));
	while (length && codes[length - 1] == ' ')
		length--;
	for (int x = 0; x < width; x++)
		out->codes[out->lines * width + x] = x < length ? codes[x] : ' ';
	out->lines++;
	out->last_length = length;
}

/* Returns how many codes go on this line. The text must be longer than width. */
static int break_point(const uint32_t *codes, int width)
{
	int indent = 0;

	while (indent < width && codes[indent] == ' ')
		indent++;
	for (int at = width; at > indent; at--)
		if (codes[at] == ' ')
			return at;
	return width;
}

static void add_paragraph(struct wrapped *out, int width, const struct text *text)
{
	int at = 0;

	do {
		int remaining = text->length - at;
		int length = remaining > width ? break_point(text->codes + at, width) : remaining;

		add_line(out, width, text->codes + at, length);
		for (at += length; at < text->length && text->codes[at] == ' ';)
			at++;
	} while (at < text->length);
}

/* Returns the length in bytes of the line break at the start of bytes, or 0 if there is none. */
static size_t line_break_length(const char *bytes)
{
	if (!strncmp(bytes, LINE_BREAK, strlen(LINE_BREAK)))
		return strlen(LINE_BREAK);
	return *bytes == '\n' ? 1 : 0;
}

struct wrapped wrap_text(const char *bytes, int width, enum text_mode mode)
{
	struct wrapped out = { 0 };
	struct text text;

	assert(width > 0);
	do {
		size_t size = 0;

		while (bytes[size] && !line_break_length(bytes + size))
			size++;
		text_decode(&text, bytes, size, mode);
		add_paragraph(&out, width, &text);
		bytes += size + line_break_length(bytes + size);
	} while (*bytes && out.lines * width < MAX_WRAPPED_CELLS);
	return out;
}
