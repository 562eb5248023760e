#include "scene/typeset/composer.h"

#include "widgets/figure.h"

#include <string.h>
#include <utf8proc.h>

#define MAX_SCROLLERS 2 /* in one figure; a further line is cut off */
#define MAX_SHEET_DOTS 12
#define MAX_TYPE_SIZE 512 /* glyphs are drawn on the event loop, which must not wait long */
#define WIDEST_LINE (1 << 24)

/* Without shades, Chinese cannot be read below this. */
#define LEAST_MONOCHROME_SIZE 12

/* On two-colour glass the header has the smaller part, so that nothing lies across the gap. */
static void divide_dots(struct composer *composer, const struct metrics *metrics, bool has_header)
{
	struct rectangle all = metrics->glass.inside;
	int gap = metrics->gap_row * CELL_HEIGHT;
	int split = gap ? gap : has_header ? 2 * CELL_HEIGHT : 0;
	struct rectangle top = { 0, 0, all.width, split };
	struct rectangle bottom = { 0, split, all.width, all.height - split };

	composer->least_size = composer->heading_size = LEAST_MONOCHROME_SIZE;
	composer->header = 2 * gap > all.height ? bottom : top;
	composer->body = 2 * gap > all.height ? top : bottom;
}

/* The body is a square within the circle. The header and the footer have the caps beyond it. */
static void divide_circle(struct composer *composer, struct rectangle all, int diameter)
{
	int side = diameter * 7 / 10, cap = diameter / 9, width = diameter / 2;
	int x = all.x + all.width / 2, y = all.y + all.height / 2;

	composer->body = (struct rectangle){ x - side / 2, y - side / 2, side, side };
	composer->header = (struct rectangle){ x - width / 2, y - side / 2 - cap + 2, width, cap };
	composer->footer = (struct rectangle){ x - width / 2, y + side / 2 - 1, width, cap };
	composer->heading_size = composer_size(composer, cap * 2 / 3);
}

static void divide_pixels(struct composer *composer, struct rectangle all, bool has_header)
{
	int side = min_int(all.width, all.height), margin = max_int(3, side / 22);

	composer->least_size = max_int(10, 10 + (side - 100) / 45);
	composer->heading_size = max_int(composer->least_size * 4 / 3, side / 13);
	if (composer->is_round) {
		divide_circle(composer, all, side);
		return;
	}
	composer->body = rectangle_inset(all, max_int(margin, all.width / 50), margin);
	composer->footer =
		(struct rectangle){ all.x, all.y + all.height - margin, all.width, margin };
	if (!has_header)
		return;
	composer->header = composer->body;
	composer->header.y -= margin / 3;
	composer->header.height = composer_line_height(composer, composer->heading_size);
	composer->body.y += composer->header.height + margin / 4;
	composer->body.height -= composer->header.height + margin / 4;
}

struct composer composer_begin(struct layout *layout, enum tone tone, bool has_header)
{
	const struct metrics *metrics = &layout->metrics;
	struct composer composer = { layout, metrics->typeface, palette_for(&metrics->glass, tone),
				     metrics->glass.has_two_colours, metrics->glass.is_round };

	if (composer.is_monochrome)
		divide_dots(&composer, metrics, has_header);
	else
		divide_pixels(&composer, metrics->glass.inside, has_header);
	composer.body.width = max_int(1, composer.body.width);
	composer.body.height = max_int(1, composer.body.height);
	return composer;
}

static struct image *figure_of(struct composer *composer)
{
	struct rectangle inside = composer->layout->metrics.glass.inside;

	if (!composer->figure)
		composer->figure =
			image_new(inside.x + inside.width, inside.y + inside.height, 0, 0);
	return composer->figure;
}

void composer_end_figure(struct composer *composer)
{
	struct layout *layout = composer->layout;
	int first = composer->figures * MAX_SCROLLERS;

	layout_put(layout, "figure", composer->figures,
		   composer->figure ? figure_new(composer->figure) : NULL);
	for (int i = first + composer->scrollers; i < first + MAX_SCROLLERS; i++)
		if (layout_has(layout, "scroller", i))
			layout_put(layout, "scroller", i, NULL);
	composer->figure = NULL;
	composer->scrollers = 0;
	composer->figures++;
}

void composer_finish(struct composer *composer)
{
	if (composer->figure || composer->scrollers)
		composer_end_figure(composer);
	int count = composer->figures;

	while (composer->figures < composer->layout->figures)
		composer_end_figure(composer);
	composer->layout->figures = count;
}

void composer_add(struct composer *composer, const struct shape *shape)
{
	image_add(figure_of(composer), shape);
}

void composer_add_box(struct composer *composer, struct rectangle box, int radius, uint32_t colour)
{
	composer_add(composer, &(struct shape){ SHAPE_BOX, colour, box,
						.radius = composer->is_monochrome ? 0 : radius });
}

/* Without shades, the built-in font has only whole multiples of its size. */
int composer_size(const struct composer *composer, int size)
{
	if (composer->is_monochrome)
		size = min_int(size - size % CELL_HEIGHT, 4 * CELL_HEIGHT);
	return max_int(min_int(size, MAX_TYPE_SIZE), composer->least_size);
}

int composer_smaller(const struct composer *composer, int size)
{
	return size > composer->least_size ? composer_size(composer, size - 1 - size / 16) : 0;
}

int composer_size_of_cells(const struct composer *composer, int rows)
{
	return composer_size(composer, rows * CELL_HEIGHT * composer->layout->metrics.glass.scale);
}

int composer_line_height(const struct composer *composer, int size)
{
	return composer->is_monochrome ? size + 2 + size / 16 * 2 : (size * 6 + 2) / 5;
}

int composer_baseline(struct rectangle box, int size)
{
	return box.y + (box.height + size * 73 / 100) / 2;
}

int composer_estimate(const struct composer *composer, struct type_style style, struct run line)
{
	float width = 0.9f;

	for (int i = 0; i < line.length; i++)
		width += typeface_advance(composer->typeface, style, line.codes[i]);
	return (int)width;
}

struct type_style composer_shrink(const struct composer *composer, struct type_style style,
				  struct run line, int width, int least)
{
	while (typeface_width(composer->typeface, style, line) > width &&
	       composer_smaller(composer, style.size) >= max_int(least, 1))
		style.size = composer_smaller(composer, style.size);
	return style;
}

static bool is_read_from_the_right(struct run line)
{
	for (int i = 0; i < line.length; i++) {
		int direction = utf8proc_get_property((int32_t)line.codes[i])->bidi_class;

		if (direction == UTF8PROC_BIDI_CLASS_R || direction == UTF8PROC_BIDI_CLASS_AL)
			return true;
		if (direction == UTF8PROC_BIDI_CLASS_L)
			break;
	}
	return false;
}

static struct scroll scroll_for(struct type_style style, struct rectangle box, int width)
{
	return (struct scroll){ rectangle_inset(box, 0, -style.size / 4),
				max_int(0, width - box.width), style.size / 3 };
}

int composer_scroll_ticks(const struct composer *composer, struct type_style style, struct run line,
			  int width)
{
	return scroll_ticks(scroll_for(style, (struct rectangle){ .width = width },
				       composer_estimate(composer, style, line)));
}

/* The line is drawn from x = 0 or more, since an image has nothing to the left of that. */
static void add_scroller(struct composer *composer, struct type_style style, struct run line,
			 struct rectangle box, int width)
{
	struct image *shapes = image_new(WIDEST_LINE, WIDEST_LINE, 0, 0);
	struct scroll scroll = scroll_for(style, box, width);

	typeface_draw(composer->typeface, style, line, box.x, composer_baseline(box, style.size),
		      shapes);
	scroll.starts_at_right = is_read_from_the_right(line);
	if (composer->scrollers == MAX_SCROLLERS) {
		image_add_part(figure_of(composer), shapes, 0, scroll.window);
		image_unref(shapes);
		return;
	}
	composer->scroll_ticks = max_int(composer->scroll_ticks, scroll_ticks(scroll));
	/* The figure's own widget has to exist first, to be drawn below. */
	if (!layout_has(composer->layout, "figure", composer->figures))
		layout_put(composer->layout, "figure", composer->figures, NULL);
	layout_put(composer->layout, "scroller",
		   composer->figures * MAX_SCROLLERS + composer->scrollers++,
		   figure_new_scrolling(shapes, scroll));
}

void composer_add_text(struct composer *composer, struct type_style style, struct run line, int x,
		       int baseline)
{
	typeface_draw(composer->typeface, style, line, x, baseline, figure_of(composer));
}

int composer_add_line(struct composer *composer, struct type_style style, struct run line,
		      struct rectangle box, enum alignment alignment)
{
	int width = typeface_width(composer->typeface, style, line), spare = box.width - width;

	if (spare < -1 - style.size / 16) {
		add_scroller(composer, style, line, box, width);
		return box.width;
	}
	if (alignment == ALIGN_START && is_read_from_the_right(line))
		alignment = ALIGN_RIGHT;
	if (alignment >= ALIGN_CENTRE)
		box.x += alignment == ALIGN_CENTRE ? spare / 2 : spare;
	composer_add_text(composer, style, line, box.x, composer_baseline(box, style.size));
	return width;
}

/* Returns the width that it takes from the header. */
static int add_note(struct composer *composer, struct run note, int heading_width)
{
	struct rectangle box = composer->is_round ? composer->footer : composer->header;
	struct type_style style = { FONT_REGULAR,
				    composer_size(composer, composer->heading_size * 4 / 5),
				    composer->palette.faint };

	if (composer->is_round) {
		style = composer_shrink(composer, style, note, box.width, 0);
		composer_add_line(composer, style, note, box, ALIGN_CENTRE);
		return 0;
	}
	int gap = heading_width ? composer->least_size / 2 : 0;

	style = composer_shrink(composer, style, note, box.width - heading_width - gap, 0);
	int width = min_int(typeface_width(composer->typeface, style, note), box.width * 2 / 3);

	box.x += box.width - width;
	box.width = width;
	box.y +=
		composer_baseline(box, composer->heading_size) - composer_baseline(box, style.size);
	return composer_add_line(composer, style, note, box, ALIGN_RIGHT) + gap;
}

void composer_add_heading(struct composer *composer, struct run heading, struct run note)
{
	struct type_style style = { FONT_BOLD, composer->heading_size,
				    composer->palette.ink[TONE_NORMAL] };
	struct rectangle box = composer->header;

	if (note.length)
		box.width -= add_note(composer, note,
				      typeface_width(composer->typeface, style, heading));
	int baseline = composer_baseline(box, style.size);

	style = composer_shrink(composer, style, heading, box.width, 0);
	box.y += baseline - composer_baseline(box, style.size);
	composer_add_line(composer, style, heading, box,
			  composer->is_round ? ALIGN_CENTRE : ALIGN_LEFT);
	composer_end_figure(composer);
}

void composer_add_sheet_dots(struct composer *composer, int sheet, int sheets)
{
	struct rectangle footer = composer->footer;
	int size = clamp_int(footer.height * 2 / 5, 2, composer->least_size / 2);
	struct rectangle dot = { footer.x + (footer.width - (2 * sheets - 1) * size) / 2,
				 footer.y + (footer.height - size) / 2, size, size };

	if (sheets < 2 || sheets > MAX_SHEET_DOTS || !footer.height)
		return;
	for (int i = 0; i < sheets; i++, dot.x += 2 * size)
		composer_add_box(composer, dot, size,
				 i == sheet ? composer->palette.faint
					    : palette_track(&composer->palette,
							    composer->palette.ink[TONE_NORMAL]));
}

struct drawable *composer_badge_new(struct layout *layout, const char *word)
{
	struct composer composer = composer_begin(layout, TONE_NORMAL, false);
	struct type_style style = { FONT_BOLD, composer.heading_size, composer.palette.ground };
	struct text text;
	struct run run = run_of(&text, word);
	struct rectangle box = { .width =
					 typeface_width(composer.typeface, style, run) + style.size,
				 .height = composer_line_height(&composer, style.size) };

	box.x = composer.body.x + (composer.body.width - box.width) / (composer.is_round ? 2 : 1);
	box.y = composer.body.y + composer.body.height - box.height;
	composer_add_box(&composer, box, box.height / 2, composer.palette.ink[TONE_NORMAL]);
	composer_add_line(&composer, style, run, box, ALIGN_CENTRE);
	return figure_new(composer.figure);
}

struct run run_of(struct text *text, const char *bytes)
{
	text_decode(text, bytes, strlen(bytes), TEXT_FOR_FONTS);
	return (struct run){ text->codes, text->length };
}

bool has_columns(const char *bytes)
{
	for (const char *gap = bytes; (gap = strstr(gap, "  ")); gap += strspn(gap, " ")) {
		char next = gap[strspn(gap, " ")];

		if (next && next != '\n' && (gap == bytes || gap[-1] != '.'))
			return true;
	}
	return strchr(bytes, '\t');
}
