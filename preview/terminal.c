#include "preview/terminal.h"

#include "proto/flatten.h"

#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>
#include <utf8proc.h>

#define BEZEL 0x2b2f33
#define BRAILLE_BLANK 0x2800
#define UPPER_HALF_BLOCK 0x2580
#define MARGIN 2 /* the characters of background to the left and right of the dots */

/* A stream and its current colours, so that an escape sequence is sent only for a change. */
struct colour_output {
	FILE *out;
	int64_t foreground, background; /* as last set, or -1 */
};

struct coloured_char {
	uint32_t code, foreground, background;
};

/* One way of drawing: its size in characters, and the character at each place. */
struct style {
	int width, height;
	struct coloured_char (*char_at)(const struct preview *preview, int x, int y);
};

static void put_code(FILE *out, uint32_t code)
{
	uint8_t bytes[4];
	int32_t safe = is_terminal_control((int32_t)code) ? ' ' : (int32_t)code;

	fwrite(bytes, 1, (size_t)utf8proc_encode_char(safe, bytes), out);
}

static void set_colour(FILE *out, int sgr_code, int64_t *current, uint32_t colour)
{
	if (*current != colour)
		fprintf(out, "\033[%d;2;%u;%u;%um", sgr_code, colour >> 16, colour >> 8 & 0xff,
			colour & 0xff);
	*current = colour;
}

static void put_coloured(struct colour_output *output, struct coloured_char character, int count)
{
	set_colour(output->out, 38, &output->foreground, character.foreground);
	set_colour(output->out, 48, &output->background, character.background);
	while (count-- > 0)
		put_code(output->out, character.code);
}

/* Returns the gap between cells, in dots. Only character modules have one. */
static int cell_gap(const struct preview *preview)
{
	return preview->graphic ? 0 : 1;
}

/* Returns the colour at (x, y), in dot coordinates that include the gaps between cells. */
static uint32_t colour_at(const struct preview *preview, int x, int y)
{
	int gap = cell_gap(preview);
	int period_x = preview->cell_width + gap, period_y = CELL_HEIGHT + gap;

	if (x % period_x == preview->cell_width || y % period_y == CELL_HEIGHT ||
	    y >= preview->rows * period_y)
		return preview_background(preview);
	return preview_dot_colour(
		preview, y - gap * (y / period_y),
		preview_dot(preview, x - gap * (x / period_x), y - gap * (y / period_y)));
}

static struct coloured_char half_block_char(const struct preview *preview, int x, int y)
{
	return (struct coloured_char){ UPPER_HALF_BLOCK, colour_at(preview, x, 2 * y),
				       colour_at(preview, x, 2 * y + 1) };
}

static struct coloured_char braille_char(const struct preview *preview, int x, int y)
{
	static const uint8_t bits[4][2] = { { 1, 8 }, { 2, 16 }, { 4, 32 }, { 64, 128 } };
	uint32_t code = BRAILLE_BLANK;

	for (int i = 0; i < 8; i++)
		if (preview_dot(preview, 2 * x + i % 2, 4 * y + i / 2))
			code |= bits[i / 2][i % 2];
	return (struct coloured_char){ code, preview->appearance.ink, preview_background(preview) };
}

static struct coloured_char text_char(const struct preview *preview, int x, int y)
{
	return (struct coloured_char){ preview->text[y * preview->columns + x],
				       preview->appearance.ink,
				       preview_dot_colour(preview, 0, false) };
}

static struct style braille_style(const struct preview *preview)
{
	return (struct style){ (preview->columns * preview->cell_width + 1) / 2, 2 * preview->rows,
			       braille_char };
}

static struct style text_style(const struct preview *preview)
{
	return (struct style){ preview->columns, preview->rows, text_char };
}

static void put_border(FILE *out, int width)
{
	fputc('+', out);
	for (int x = 0; x < width; x++)
		fputc('-', out);
	fputs("+\n", out);
}

static void draw_boxed(FILE *out, const struct preview *preview, struct style style)
{
	put_border(out, style.width);
	for (int y = 0; y < style.height; y++) {
		fputc('|', out);
		for (int x = 0; x < style.width; x++)
			put_code(out, style.char_at(preview, x, y).code);
		fputs("|\n", out);
	}
	put_border(out, style.width);
}

void terminal_draw_plain(FILE *out, const struct preview *preview)
{
	draw_boxed(out, preview, text_style(preview));
	if (preview->graphic)
		draw_boxed(out, preview, braille_style(preview));
}

/* Draws one line of the terminal. Lines -1 and style->height are the top and bottom edges. */
static void draw_line(FILE *out, const struct preview *preview, const struct style *style, int y)
{
	struct colour_output output = { out, -1, -1 };
	struct coloured_char bezel = { ' ', BEZEL, BEZEL },
			     margin = { ' ', BEZEL, preview_background(preview) };

	put_coloured(&output, bezel, 1);
	if (y < 0 || y == style->height) {
		struct coloured_char top = { UPPER_HALF_BLOCK, BEZEL, margin.background };
		struct coloured_char bottom = { UPPER_HALF_BLOCK, margin.background, BEZEL };

		put_coloured(&output, y < 0 ? top : bottom, style->width + 2 * MARGIN);
	} else {
		put_coloured(&output, margin, MARGIN);
		for (int x = 0; x < style->width; x++)
			put_coloured(&output, style->char_at(preview, x, y), 1);
		put_coloured(&output, margin, MARGIN);
	}
	put_coloured(&output, bezel, 1);
	fputs("\033[0m\033[K\n", out);
}

/* Dots cannot be selected or read by a screen reader, so this repeats the text below them. */
static void draw_caption(FILE *out, const struct preview *preview)
{
	fputs("\033[2m", out);
	for (int y = 0; y < preview->rows; y++) {
		if (y > 0)
			fputs(" | ", out);
		for (int x = 0; x < preview->columns; x++)
			put_code(out, preview->text[y * preview->columns + x]);
	}
	fputs("\033[0m\033[K\n", out);
}

static bool fits(struct style style, int terminal_columns, int terminal_rows)
{
	return style.width + 2 * MARGIN + 2 <= terminal_columns &&
	       style.height + 4 <= terminal_rows;
}

/* Draws the rows of a scaled picture as they come, two to a line. */
struct pixel_lines {
	FILE *out;
	struct extent size;
	uint32_t *upper_row;
};

/* Without `lower`, the bezel lies below. */
static void draw_pixel_line(const struct pixel_lines *lines, const uint32_t *lower)
{
	struct colour_output output = { lines->out, -1, -1 };
	struct coloured_char bezel = { ' ', BEZEL, BEZEL };

	put_coloured(&output, bezel, 1);
	for (int x = 0; x < lines->size.width; x++)
		put_coloured(&output,
			     (struct coloured_char){ UPPER_HALF_BLOCK, lines->upper_row[x],
						     lower ? lower[x] & 0xffffff : BEZEL },
			     1);
	put_coloured(&output, bezel, 1);
	fputs("\033[0m\033[K\n", lines->out);
}

/* The bezel takes the upper half of the first line. */
static void take_pixel_row(void *context, int y, const uint32_t *pixels)
{
	struct pixel_lines *lines = context;

	if (y % 2 == 0)
		draw_pixel_line(lines, pixels);
	for (int x = 0; x < lines->size.width; x++)
		lines->upper_row[x] = y % 2 ? pixels[x] & 0xffffff : BEZEL;
	if (y == lines->size.height - 1)
		draw_pixel_line(lines, NULL);
}

/* Text in a scaled picture may be too small to read, so as much as fits is repeated on one line. */
static void draw_words(FILE *out, const struct preview *preview, int room)
{
	bool follows_word = false, needs_blank = false;

	fputs("\033[2m", out);
	for (int i = 0; i < preview->columns * preview->rows; i++) {
		needs_blank |=
			follows_word && (preview->text[i] <= ' ' || i % preview->columns == 0);
		if (preview->text[i] <= ' ')
			continue;
		room -= needs_blank + MAX(1, utf8proc_charwidth((int32_t)preview->text[i]));
		if (room <= 0)
			break;
		if (needs_blank)
			fputc(' ', out);
		put_code(out, preview->text[i]);
		follows_word = true;
		needs_blank = false;
	}
	fputs("\033[0m\033[K\n", out);
}

/* Leaves room for the bezel, the words and the cursor's line. */
static int draw_pixels(FILE *out, const struct preview *preview, int terminal_columns,
		       int terminal_rows)
{
	struct extent room = { MAX(1, terminal_columns - 2), MAX(1, 2 * (terminal_rows - 3)) };
	struct pixel_lines lines = { out, extent_shrink(preview->glass, room) };
	struct scaler *scaler = scaler_new(preview->glass, lines.size, take_pixel_row, &lines);
	int line_count = 1;

	lines.upper_row = malloc((size_t)lines.size.width * sizeof(uint32_t));
	if (scaler && lines.upper_row) {
		for (int x = 0; x < lines.size.width; x++)
			lines.upper_row[x] = BEZEL;
		for (int y = 0; y < preview->glass.height; y++)
			scaler_add_row(scaler, preview->pixels + (size_t)y * preview->glass.width);
		line_count += (lines.size.height + 3) / 2;
	}
	draw_words(out, preview, terminal_columns);
	free(lines.upper_row);
	free(scaler);
	return line_count;
}

int terminal_draw(FILE *out, const struct preview *preview, int terminal_columns, int terminal_rows)
{
	if (preview->pixels)
		return draw_pixels(out, preview, terminal_columns, terminal_rows);
	int gap = cell_gap(preview);
	struct style style = { preview->columns * (preview->cell_width + gap) - gap,
			       (preview->rows * (CELL_HEIGHT + gap) - gap + 1) / 2,
			       half_block_char };
	bool half_blocks_fit = fits(style, terminal_columns, terminal_rows);
	bool caption = half_blocks_fit && preview->rows * (preview->columns + 3) < terminal_columns;

	if (!half_blocks_fit && preview->graphic &&
	    fits(braille_style(preview), terminal_columns, terminal_rows))
		style = braille_style(preview);
	else if (!half_blocks_fit)
		style = text_style(preview);
	for (int y = -1; y <= style.height; y++)
		draw_line(out, preview, &style, y);
	int lines = style.height + 2;

	if (caption) {
		draw_caption(out, preview);
		lines++;
	}
	return lines;
}

void terminal_show(FILE *out, const struct preview *preview, int *lines)
{
	struct winsize size;

	if (ioctl(fileno(out), TIOCGWINSZ, &size)) {
		terminal_draw_plain(out, preview);
	} else {
		int columns = size.ws_col ? size.ws_col : 80;
		int rows = size.ws_row ? size.ws_row : 24;

		if (*lines)
			fprintf(out, "\033[%dF", *lines);
		*lines = terminal_draw(out, preview, columns, rows);
		fputs("\033[J", out);
	}
	fflush(out);
}
