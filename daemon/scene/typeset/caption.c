#include "scene/typeset/caption.h"

#include "render/wrap.h"
#include "widgets/types.h"

#include <stdlib.h>
#include <string.h>

struct caption caption_begin(struct layout *layout)
{
	struct caption caption = { layout };

	for (int i = 0; i < layout->metrics.columns * layout->metrics.rows; i++)
		caption.codes[i] = ' ';
	return caption;
}

static uint32_t *row_of(struct caption *caption, int row)
{
	return caption->codes + (ptrdiff_t)(row - 1) * caption->layout->metrics.columns;
}

static void copy(uint32_t *to, const uint32_t *codes, int length)
{
	memcpy(to, codes, (size_t)length * sizeof(*codes));
}

void caption_add_text(struct caption *caption, const char *bytes)
{
	const struct metrics *metrics = &caption->layout->metrics;
	struct tab_stops stops = { metrics->text_mode, metrics->columns };

	tab_stops_measure_lines(&stops, bytes);
	struct wrapped text = wrap_text(bytes, (struct sheet_shape){ metrics->columns, 1 }, &stops);

	copy(caption->codes, text.codes, min_int(text.lines, metrics->rows) * metrics->columns);
	free(text.codes);
}

void caption_add_run(struct caption *caption, struct run text)
{
	char *bytes = text_encode_lines(text.codes, text.length);

	caption_add_text(caption, bytes);
	free(bytes);
}

static void decode(const struct caption *caption, const char *bytes, struct text *text)
{
	text_decode(text, bytes, strlen(bytes), caption->layout->metrics.text_mode);
}

void caption_set_row(struct caption *caption, int row, struct run line)
{
	const struct metrics *metrics = &caption->layout->metrics;

	for (int x = 0; x < metrics->columns && row <= metrics->rows; x++)
		row_of(caption, row)[x] = x < line.length ? line.codes[x] : ' ';
}

void caption_add_entry(struct caption *caption, const char *label, const char *text, bool has_mark,
		       int count)
{
	const struct metrics *metrics = &caption->layout->metrics;
	int across = (count + metrics->rows - 1) / metrics->rows, entry = caption->entries++;
	int pitch = (metrics->columns + 1) / across, width = max_int(0, pitch - 1);
	uint32_t *cells = row_of(caption, entry / across + 1) + (ptrdiff_t)(entry % across) * pitch;
	struct text decoded;

	decode(caption, text, &decoded);
	int length = min_int(decoded.length, *label ? width - width / 4 : width);
	int start = *label ? width - length : 0;

	copy(cells + start, decoded.codes, length);
	if (has_mark && (start || length < width))
		cells[start ? start - 1 : length] = '!';
	decode(caption, label, &decoded);
	copy(cells, decoded.codes, clamp_int(decoded.length, 0, max_int(0, start - (length > 0))));
}

void caption_add_corner(struct caption *caption, const char *marks)
{
	const struct metrics *metrics = &caption->layout->metrics;
	const int rows[] = { metrics->rows, 1 };
	int start = metrics->columns - (int)strlen(marks);

	for (int i = 0; i < COUNT(rows) && start > 0 && *marks; i++) {
		uint32_t *cells = row_of(caption, rows[i]);
		int x = start - 1;

		while (x < metrics->columns && cells[x] == ' ')
			x++;
		if (x < metrics->columns)
			continue;
		for (x = start; x < metrics->columns; x++)
			cells[x] = (uint32_t)marks[x - start];
		return;
	}
}

void caption_finish(const struct caption *caption)
{
	const struct metrics *metrics = &caption->layout->metrics;

	for (int y = 0; y < metrics->rows; y++) {
		const uint32_t *codes = caption->codes + (ptrdiff_t)y * metrics->columns;
		int length = metrics->columns;

		while (length && codes[length - 1] == ' ')
			length--;
		layout_put(caption->layout, "caption", y,
			   length ? string_new(1, y + 1, codes, length) : NULL);
	}
}
