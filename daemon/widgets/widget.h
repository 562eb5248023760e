/* What every widget type provides, and the immutable values that widgets hold. */
#ifndef WIDGETS_WIDGET_H
#define WIDGETS_WIDGET_H

#include "render/frame.h"
#include "render/text.h"

struct client_glyph;
struct map;

/* The first member of each type's own struct. Shared by counting references, and never changed. */
struct value {
	const struct widget_type *type;
	int size; /* of the whole struct */
	int references;
};

/* Where a widget stands: the whole display, or the inside of a frame. */
struct area {
	int left, top;	   /* cells before its first column and row */
	int right, bottom; /* its last column and row */
	int scroll;	   /* rows that have left at the top */
	int hidden;
	int cell_width; /* that clients were told, and that lengths in dots refer to */
	int title_speed;
};

struct motion {
	int ticks; /* for each step; 0 if nothing moves */
	int position;
};

/* The words of a widget_set after the ids. */
struct widget_input {
	int count;
	char *const *word;
	enum text_mode text_mode;
	const struct map *glyphs; /* the client's */
	const char *error;	  /* set by a parser that fails */
};

struct widget_type {
	const char *name; /* in widget_add; NULL for those that only the daemon makes */
	int min_words, max_words;
	bool success_after_error; /* LCDd answers a bad value with both */

	/* A new reference, or NULL with input->error set. */
	struct value *(*parse)(struct widget_input *input);
	void (*draw)(const struct value *value, const struct area *area, int position,
		     struct frame *frame);

	/* Optional: where an animation stands after so many steps. */
	struct motion (*move)(const struct value *value, const struct area *area, int64_t step);
	/* Optional: makes the animation start when it appears, and again if this says so. */
	bool (*restarts)(const struct value *old, const struct value *value);
	/* Optional: makes the type a container, whose children stand in the returned area. */
	struct area (*enclose)(const struct value *value, const struct area *area, int position);
};

/* The type that widget_add knows by this name, or NULL. */
const struct widget_type *widget_type_find(const char *name);

/* Zeroed, with one reference. */
void *value_new(const struct widget_type *type, size_t size);

/* The same, with length codes copied to the flexible array at offset, which ends the struct. */
void *value_new_text(const struct widget_type *type, size_t offset, const uint32_t *codes,
		     int length);

/* These accept NULL, the value of a widget that is not set. */
struct value *value_keep(struct value *value);
void value_drop(struct value *value);
bool value_equal(const struct value *a, const struct value *b);

/*
 * The bytes that a value counts for in its client's memory. A short one, or NULL, counts for a row
 * of text, so that a widget that exists can always be set to that much.
 */
int value_memory(const struct value *value);

/* For parsers: reads the first count words as coordinates, or sets the error. */
bool widget_input_coords(struct widget_input *input, int *coords, int count);
void widget_input_text(const struct widget_input *input, int index, struct text *text);
struct value *widget_input_fail(struct widget_input *input, const char *error);

/* The display row of an area's row y, or 0 if it is scrolled out of sight. */
int area_row(const struct area *area, int y);

/* To and fro between 0 and count - 1, staying pause_steps more steps at each end. */
int motion_bounce(int64_t step, int count, int pause_steps);

#endif
