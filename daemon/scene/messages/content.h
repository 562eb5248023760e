/* What one `show` sets: the body of a message, or one of its rows. */
#ifndef SCENE_MESSAGES_CONTENT_H
#define SCENE_MESSAGES_CONTENT_H

#include "raster/pixmap.h"

#define MAX_MESSAGE_SAMPLE 1e100
#define MAX_SAMPLES 240 /* the dots across the widest display */
#define MESSAGE_UNSET (-1)
#define DEFAULT_BAR_MAX 100

enum gauge { GAUGE_NONE, GAUGE_BAR, GAUGE_GRAPH, GAUGE_IMAGE };

/* Indexed by enum gauge, and ends with NULL. */
extern const char *const gauge_names[];

struct content {
	const char *text; /* from content_set_text(); for an image, its hex digits */
	int priority;	  /* that was given with it, or MESSAGE_UNSET */
	nanos expires_at; /* or NEVER */
	enum gauge gauge;
	double bar;	       /* its value, or NAN. A graph may have a bar too */
	double min, max;       /* the range of a bar or graph; NAN where it was not given */
	int sample_count;      /* of a graph */
	const double *samples; /* the oldest first */
	double sample_factor;  /* of their unit's prefix, such as 1024 for K, or NAN */
	int size, height;      /* of the text and of a graph; 0 where not given */
	int image_width, image_height;
	struct pixmap *photo; /* an image in colour has this instead of a text and a size */
};

/*
 * Returns content for plain text that never expires. It borrows text, and any samples that it is
 * given.
 */
struct content content_of_text(const char *text);

/*
 * Every message's text comes in through here. Applies flatten_output() to text, in place, and makes
 * content borrow it. Returns false if it is still longer than MAX_LINE.
 */
bool content_set_text(struct content *content, char *text);

/* Whether it would leave the panel empty. */
bool content_is_blank(const struct content *content);

/* Compares all but the priority and the expiry. */
bool content_looks_the_same(const struct content *a, const struct content *b);

/* Converts a number from one prefix to another. A factor of 0 or NAN leaves it as it is. */
double content_convert(double number, double from_factor, double to_factor);

/* Sets the range of a bar: the one that was given, or else 0 to DEFAULT_BAR_MAX. */
void content_bar_range(const struct content *content, double *min, double *max);

/* Copies content, its samples and its text, and takes a reference to its photo. */
struct content *content_copy(const struct content *content);
void content_free(struct content *copy); /* accepts NULL */

#endif
