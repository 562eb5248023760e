/*
 * Collects the shapes of a typeset screen into figures, for one display's layout. It also knows the
 * sizes and colours that suit the glass. Everything here is in pixels.
 */
#ifndef SCENE_TYPESET_COMPOSER_H
#define SCENE_TYPESET_COMPOSER_H

#include "raster/palette.h"
#include "scene/layout/layout.h"
#include "type/typeface.h"

/* ALIGN_START is the left, or the right for text that is read from there. */
enum alignment { ALIGN_START, ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT };

struct composer {
	struct layout *layout;
	struct typeface *typeface;
	struct palette palette;
	bool is_monochrome, is_round;
	int least_size, heading_size;

	/* The header is empty unless it was asked for. On round glass, so is the footer. */
	struct rectangle header, body, footer;

	struct image *figure;	/* that shapes are being added to, or NULL */
	int figures, scrollers; /* so far; the second counts only those of the present figure */
	int scroll_ticks;	/* that the slowest scrolling line takes */
};

/* Returns one that has added nothing yet. If it is only used to measure, it needs no finishing. */
struct composer composer_begin(struct layout *layout, enum tone tone, bool has_header);

/* Ends a figure. Each is paced by itself, so it should be one thing that changes as a whole. */
void composer_end_figure(struct composer *composer);

/* Ends the last figure, and removes those that an earlier composer made beyond it. */
void composer_finish(struct composer *composer);

void composer_add(struct composer *composer, const struct shape *shape);
void composer_add_box(struct composer *composer, struct rectangle box, int radius, uint32_t colour);

/* Returns the largest size, up to this one, that the glass draws well; but at least the least. */
int composer_size(const struct composer *composer, int size);

/* Returns the next size to try below one that is too large, which may be below the least. */
int composer_smaller(const struct composer *composer, int size);

/* Returns the size that stands for `-size`, which counts rows of cells. */
int composer_size_of_cells(const struct composer *composer, int rows);

int composer_line_height(const struct composer *composer, int size);

/* Returns the baseline that puts capitals in the middle of the box. */
int composer_baseline(struct rectangle box, int size);

/*
 * Returns the width of a line from its characters' advances, which is quick and seldom too little.
 */
int composer_estimate(const struct composer *composer, struct type_style style, struct run line);

/* Returns the style with the largest size, from least up to its own, at which the line fits. */
struct type_style composer_shrink(const struct composer *composer, struct type_style style,
				  struct run line, int width, int least);

/* Adds one line, with its left end at x. */
void composer_add_text(struct composer *composer, struct type_style style, struct run line, int x,
		       int baseline);

/*
 * Adds one line in the middle of the box's height. It scrolls if it is too wide. Returns its width.
 */
int composer_add_line(struct composer *composer, struct type_style style, struct run line,
		      struct rectangle box, enum alignment alignment);

/* Returns the ticks that such a line would take to scroll to its end, or 0. */
int composer_scroll_ticks(const struct composer *composer, struct type_style style, struct run line,
			  int width);

/* Adds a bold heading and a faint note to the header, or on round glass the note to the footer. */
void composer_add_heading(struct composer *composer, struct run heading, struct run note);

/* Adds a row of dots to the footer, if there are several sheets and it has room. */
void composer_add_sheet_dots(struct composer *composer, int sheet, int sheets);

/* Returns a new reference to a figure that puts a word over the bottom of any screen. */
struct drawable *composer_badge_new(struct layout *layout, const char *word);

/* Decodes a string for a typeface. The result borrows text. */
struct run run_of(struct text *text, const char *bytes);

/* Whether a string has tabs, or blanks that line something up, and so needs a fixed pitch. */
bool has_columns(const char *bytes);

/* Returns the run without its first characters. */
static inline struct run run_after(struct run run, int count)
{
	return (struct run){ run.codes + count, run.length - count };
}

#endif
