/*
 * The interface that every widget type implements, and the immutable drawables that widgets hold.
 */
#ifndef WIDGETS_WIDGET_H
#define WIDGETS_WIDGET_H

#include "render/frame.h"
#include "render/text.h"

struct client_glyph;
struct image;
struct map;

/*
 * The content of a widget. This is the first member of each type's own struct. A drawable is
 * reference-counted and never changes once it is built. The count is not atomic, so only the event
 * loop's thread may use drawables.
 */
struct drawable {
	const struct widget_type *type;
	int size; /* of the type's whole struct, in bytes */
	int references;
};

/*
 * The part of the display that a widget is placed in: all of it, or the inside of a frame widget.
 * The pacer compares areas with memcmp(), so the struct must have no padding.
 */
struct area {
	int left, top;	   /* the number of columns to its left, and of rows above it */
	int right, bottom; /* its last column and row on the display */
	int scroll;	   /* the number of rows scrolled off the top */
	int hidden;	   /* if not 0, nothing in the area is drawn */
	int cell_width;	   /* as reported to clients, whose lengths in dots are based on it */
	int title_speed;   /* the TitleSpeed setting, from 0 to 10 */
};

/* The state of an animation at one step. */
struct motion {
	int ticks;    /* the duration of each step, or 0 if nothing moves */
	int position; /* passed to draw and child_area; its meaning is up to the type */
};

/*
 * The arguments of a widget_set that follow the screen and widget ids. All pointers are borrowed
 * for the call to parse.
 */
struct widget_input {
	int count;
	char *const *word;
	enum text_mode text_mode;
	const struct map *glyphs; /* the client's struct client_glyph entries, by name */
	const char *error;	  /* set to a static string by a parser that fails */
};

struct widget_type {
	const char *name; /* as given to widget_add; NULL if only the daemon makes this type */
	int min_words, max_words;
	bool success_after_error; /* as in LCDd, a bad drawable gets an error and then "success" */

	/*
	 * Returns a new reference, or NULL with input->error set. The caller has checked that
	 * input->count is from min_words to max_words. A type without a name has no parse.
	 */
	struct drawable *(*parse)(struct widget_input *input);
	/*
	 * Draws the drawable. position is what move returned for the same drawable and area, or 0
	 * if the type has no move. A container has no draw, as it shows nothing itself.
	 */
	void (*draw)(const struct drawable *drawable, const struct area *area, int position,
		     struct frame *frame);
	/* Instead of draw, for a type that is made of shapes: adds them to the image. */
	void (*paint)(const struct drawable *drawable, int position, struct image *image);

	/* Optional. Returns the state of the animation after this number of steps. */
	struct motion (*move)(const struct drawable *drawable, const struct area *area,
			      int64_t step);
	/*
	 * Optional. Returns whether replacing old with drawable, which has the same type, restarts
	 * the animation. If a type has this function, its animation also starts from step 0 when
	 * the widget appears. Other types take their step from the daemon's clock.
	 */
	bool (*restarts)(const struct drawable *old, const struct drawable *drawable);
	/*
	 * Optional. For a type whose position is a sheet, the next at each step: how many it has.
	 */
	int (*count_sheets)(const struct drawable *drawable);
	/* Optional. Makes the type a container, and returns the area for its children. */
	struct area (*child_area)(const struct drawable *drawable, const struct area *area,
				  int position);

	/* For a type that holds references, in place of a comparison of bytes and before free(). */
	bool (*equals)(const struct drawable *a, const struct drawable *b);
	void (*release)(struct drawable *drawable);
};

/* Returns the static type that has this name in widget_add, or NULL. */
const struct widget_type *widget_type_find(const char *name);

/*
 * Allocates a type's own struct of size bytes, zeroed apart from its struct drawable. The caller
 * owns the one reference, and releases it with drawable_unref(). Never returns NULL.
 */
void *drawable_new(const struct widget_type *type, size_t size);

/*
 * Like drawable_new(), for a struct that ends in a flexible array at offset. Copies length codes
 * into that array.
 */
void *drawable_new_text(const struct widget_type *type, size_t offset, const uint32_t *codes,
			int length);

/* Takes another reference, and returns drawable. Accepts NULL, the drawable of an unset widget. */
struct drawable *drawable_ref(struct drawable *drawable);

/* Releases a reference, and frees the drawable if that was the last. Accepts NULL. */
void drawable_unref(struct drawable *drawable);

/*
 * Compares the types and then the contents byte by byte, which relies on padding staying zero. NULL
 * equals only NULL.
 */
bool drawable_equal(const struct drawable *a, const struct drawable *b);

/*
 * Returns the number of bytes that a drawable adds to its client's memory use. A small drawable, or
 * NULL, is charged as much as a row of text, so that setting an existing widget to that much never
 * exceeds the budget.
 */
int drawable_memory(const struct drawable *drawable);

/*
 * For parsers: reads the first count words into coords, as numbers that are not negative. Returns
 * false and sets input->error if one of them does not start with a digit.
 */
bool widget_input_coords(struct widget_input *input, int *coords, int count);

/* For parsers: decodes the word at index into text, according to input->text_mode. */
void widget_input_text(const struct widget_input *input, int index, struct text *text);

/* For parsers: sets input->error, which is not copied, and returns NULL. */
struct drawable *widget_input_fail(struct widget_input *input, const char *error);

/* Converts row y of an area to a row of the display. Returns 0 if that row is not visible. */
int area_row(const struct area *area, int y);

/*
 * Returns the position at this step of an animation that goes from 0 to count - 1 and back,
 * repeatedly. Each pass begins with pause_steps extra steps at its first position. count must be
 * positive.
 */
int motion_bounce(int64_t step, int count, int pause_steps);

#endif
