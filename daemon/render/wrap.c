#include "render/wrap.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/*
 * Later paragraphs are dropped once there are this many cells. It takes hundreds of line breaks to
 * reach that, and nobody will read so many sheets.
 */
#define MAX_WRAPPED_CELLS (3 * MAX_TEXT_LENGTH)

#define MIN_RULE_LENGTH 5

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

/* Returns how many codes fit into width without splitting a word, or 0. The text must be longer. */
static int break_point(const uint32_t *codes, int width)
{
	int indent = 0;

	while (indent < width && codes[indent] == ' ')
		indent++;
	for (int at = width; at > indent; at--)
		if (codes[at] == ' ')
			return at;
	return 0;
}

/* Returns how many of the codes go on the next line. */
static int line_length(struct wrapped *out, struct sheet_shape sheet, const uint32_t *codes,
		       int count)
{
	int row = out->lines % sheet.rows, width = sheet.width, widest = sheet.width;

	if (row == sheet.rows - 1)
		width -= sheet.corner;
	else if (!row)
		width -= sheet.top_corner;
	if (sheet.rows == 2)
		widest -= min_int(sheet.corner, sheet.top_corner);
	if (count <= width)
		return count;
	int length = break_point(codes, width);

	if (length)
		return length;
	/* A word that is too long only for a row with a corner waits for a wider one. */
	if (width < widest && sheet.rows > 1 && (count <= widest || break_point(codes, widest)))
		return 0;
	out->splits_a_word = true;
	return width;
}

static void add_paragraph(struct wrapped *out, struct sheet_shape sheet, const struct text *text)
{
	int at = 0;

	out->paragraphs++;
	do {
		int length = line_length(out, sheet, text->codes + at, text->length - at);

		add_line(out, sheet.width, text->codes + at, length);
		for (at += length; at < text->length && text->codes[at] == ' ';)
			at++;
	} while (at < text->length);
}

static bool draws_a_rule(uint32_t code)
{
	bool is_box_drawing = code >= 0x2500 && code <= 0x257f;

	return is_box_drawing || code == U'–' || code == U'—' ||
	       (code < 0x80 && strchr("-=_~*", (int)code));
}

void wrap_trim_rule(struct text *text, int width)
{
	int start = text->length;

	while (start && text->codes[start - 1] == text->codes[text->length - 1])
		start--;
	if (text->length - start >= MIN_RULE_LENGTH && start < width &&
	    draws_a_rule(text->codes[start]))
		text->length = min_int(text->length, width);
}

struct wrapped wrap_text(const char *bytes, struct sheet_shape sheet, const struct tab_stops *stops)
{
	struct wrapped out = { 0 };
	struct text text;

	assert(sheet.corner <= sheet.width && sheet.top_corner <= sheet.width &&
	       sheet.corner + sheet.top_corner < sheet.width * sheet.rows);
	do {
		size_t size = strcspn(bytes, "\n");

		tab_stops_decode(stops, &text, bytes, size);
		wrap_trim_rule(&text, sheet.width - max_int(sheet.corner, sheet.top_corner));
		add_paragraph(&out, sheet, &text);
		bytes += bytes[size] ? size + 1 : size;
	} while (*bytes && out.lines * sheet.width < MAX_WRAPPED_CELLS);
	return out;
}

int wrap_line_length(const struct wrapped *text, int width, int line)
{
	const uint32_t *codes = text->codes + (size_t)line * (size_t)width;

	while (width && codes[width - 1] == ' ')
		width--;
	return width;
}
