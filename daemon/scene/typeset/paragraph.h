/* Breaks text into lines of a width in pixels. A line feed among the codes starts a new line. */
#ifndef SCENE_TYPESET_PARAGRAPH_H
#define SCENE_TYPESET_PARAGRAPH_H

#include "scene/typeset/composer.h"

#define DOES_NOT_FIT INT16_MAX

/* What may be broken to make a line fit. Each allows those before it too. */
enum breaking { BREAKS_NOTHING, BREAKS_LINES, BREAKS_WORDS };

struct paragraph {
	struct type_style style;
	struct run text;
	int width;
	enum breaking breaking;
};

/*
 * Takes the next line off the text. Returns false, and leaves the text alone, if that takes more
 * than may be broken.
 */
bool paragraph_take_line(const struct composer *composer, struct paragraph *paragraph,
			 struct run *line);

/* Returns the lines, or DOES_NOT_FIT as soon as there are more than so many. */
int paragraph_count_lines(const struct composer *composer, struct paragraph paragraph, int most);

/*
 * Lowers the size, down to `least`, until the text fits the height. Returns the lines, or
 * DOES_NOT_FIT.
 */
int paragraph_fit(const struct composer *composer, struct paragraph *paragraph, int height,
		  int least);

/* Adds up to so many lines from the top of the box, and takes them off the text. */
void paragraph_add(struct composer *composer, struct paragraph *paragraph, struct rectangle box,
		   int lines, enum alignment alignment);

/* Narrows it as far as it keeps its number of lines, so that the last is not a lone word. */
void paragraph_balance(const struct composer *composer, struct paragraph *paragraph, int lines);

#endif
