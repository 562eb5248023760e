#include "scene/messages/content.h"

#include "proto/flatten.h"
#include "render/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const gauge_names[] = { "none", "bar", "graph", "image", NULL };

struct content content_of_text(const char *text)
{
	return (struct content){ .text = text,
				 .priority = MESSAGE_UNSET,
				 .expires_at = NEVER,
				 .bar = NAN,
				 .min = NAN,
				 .max = NAN,
				 .sample_factor = NAN };
}

bool content_set_text(struct content *content, char *text)
{
	flatten_output(text);
	content->text = text;
	return strlen(text) <= MAX_LINE;
}

double content_convert(double number, double from_factor, double to_factor)
{
	if (!(from_factor >= 1 && to_factor >= 1))
		return number;
	number *= from_factor / to_factor;
	return fabs(number) > MAX_MESSAGE_SAMPLE ? copysign(MAX_MESSAGE_SAMPLE, number) : number;
}

void content_bar_range(const struct content *content, double *min, double *max)
{
	*min = isnan(content->min) ? 0 : content->min;
	*max = isnan(content->max) ? DEFAULT_BAR_MAX : content->max;
}

bool content_is_blank(const struct content *content)
{
	struct text text;

	if (content->gauge || isalnum((unsigned char)*content->text))
		return false;
	text_decode(&text, content->text, strlen(content->text), TEXT_GRAPHEMES);
	while (text.length && text.codes[text.length - 1] == ' ')
		text.length--;
	return !text.length;
}

static bool is_same_number(double a, double b)
{
	return a == b || (isnan(a) && isnan(b));
}

bool content_looks_the_same(const struct content *a, const struct content *b)
{
	for (int i = 0; i < min_int(a->sample_count, b->sample_count); i++)
		if (a->samples[i] != b->samples[i])
			return false;
	return !strcmp(a->text, b->text) && a->gauge == b->gauge &&
	       a->sample_count == b->sample_count && a->size == b->size && a->height == b->height &&
	       a->image_width == b->image_width && is_same_number(a->bar, b->bar) &&
	       is_same_number(a->min, b->min) && is_same_number(a->max, b->max) &&
	       pixmap_equal(a->photo, b->photo);
}

struct content *content_copy(const struct content *content)
{
	size_t text_size = strlen(content->text) + 1,
	       samples_size = (size_t)content->sample_count * sizeof(double);
	struct content *copy = must(malloc(sizeof(*copy) + samples_size + text_size));

	*copy = *content;
	pixmap_ref(copy->photo);
	if (samples_size)
		copy->samples = memcpy(copy + 1, content->samples, samples_size);
	copy->text = memcpy((char *)(copy + 1) + samples_size, content->text, text_size);
	return copy;
}

void content_free(struct content *copy)
{
	if (copy)
		pixmap_unref(copy->photo);
	free(copy);
}
