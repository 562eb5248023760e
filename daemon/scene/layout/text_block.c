#include "scene/layout/text_block.h"

#include "render/large_glyph.h"

#include <string.h>

struct text_block text_block_wrap(const struct metrics *metrics, const char *text, int width,
				  int scale, const struct tab_stops *stops)
{
	struct text_block block = { .metrics = metrics,
				    .columns = metrics_characters_in(metrics, width, scale),
				    .scale = scale };

	if (*text)
		block.text = wrap_text(text, (struct sheet_shape){ block.columns, 1 }, stops);
	return block;
}

const uint32_t *text_block_line(const struct text_block *block, int line)
{
	return block->text.codes + (size_t)line * (size_t)block->columns;
}

int text_block_length(const struct text_block *block, int line)
{
	return wrap_line_length(&block->text, block->columns, line);
}

int text_block_height(const struct text_block *block, int first, int end)
{
	int last_height = 0;

	if (first >= end)
		return 0;
	for (int i = 0; i < block->columns; i++)
		last_height =
			max_int(last_height, large_glyph_height(text_block_line(block, end - 1)[i],
								block->scale));
	return (end - first - 1) * metrics_line_height(block->metrics, block->scale) + last_height;
}

/* Whether each of several lines has a word that starts at the same byte, other than its first. */
static bool lines_share_a_column(const char *text)
{
	size_t first_length = strcspn(text, "\n");

	for (size_t x = 1; text[first_length] && x < first_length && x < MAX_COLUMNS; x++) {
		const char *line = text;
		size_t length = first_length;

		while (x < length && line[x - 1] == ' ' && line[x] != ' ') {
			if (!line[length])
				return true;
			line += length + 1;
			length = strcspn(line, "\n");
		}
	}
	return false;
}

/* A table must keep its lines whole, or its columns would be lost. */
static bool is_a_table(const char *text)
{
	return strchr(text, '\n') &&
	       (strchr(text, '\t') || strstr(text, "  ") || lines_share_a_column(text));
}

bool text_block_is_readable(const struct text_block *block, const char *text)
{
	return !block->text.splits_a_word &&
	       !(block->text.lines > block->text.paragraphs && is_a_table(text));
}
