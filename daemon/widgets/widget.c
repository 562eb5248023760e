#include "widgets/widget.h"

#include "proto/number.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* The least that drawable_memory() charges, in bytes. */
#define MIN_DRAWABLE_MEMORY 256

void *drawable_new(const struct widget_type *type, size_t size)
{
	assert(size >= sizeof(struct drawable));
	struct drawable *drawable = alloc_zeroed(size);

	*drawable = (struct drawable){ .type = type, .size = (int)size, .references = 1 };
	return drawable;
}

void *drawable_new_text(const struct widget_type *type, size_t offset, const uint32_t *codes,
			int length)
{
	size_t size = (size_t)length * sizeof(*codes);
	/* The spare bytes cover the struct's tail padding when the text is empty. */
	char *drawable = drawable_new(type, offset + size + sizeof(void *));

	memcpy(drawable + offset, codes, size);
	return drawable;
}

struct drawable *drawable_ref(struct drawable *drawable)
{
	if (!drawable)
		return NULL;
	assert(drawable->references > 0);
	drawable->references++;
	return drawable;
}

void drawable_unref(struct drawable *drawable)
{
	if (!drawable)
		return;
	assert(drawable->references > 0);
	if (--drawable->references)
		return;
	if (drawable->type->release)
		drawable->type->release(drawable);
	free(drawable);
}

bool drawable_equal(const struct drawable *a, const struct drawable *b)
{
	if (a == b || !a || !b)
		return a == b;
	if (a->type == b->type && a->type->equals)
		return a->type->equals(a, b);
	return a->type == b->type && a->size == b->size &&
	       !memcmp(a + 1, b + 1, (size_t)a->size - sizeof(*a));
}

int drawable_memory(const struct drawable *drawable)
{
	return max_int(drawable ? drawable->size : 0, MIN_DRAWABLE_MEMORY);
}

bool widget_input_coords(struct widget_input *input, int *coords, int count)
{
	assert(count <= input->count);
	for (int i = 0; i < count; i++) {
		if (input->word[i][0] < '0' || input->word[i][0] > '9') {
			input->error = "Invalid coordinates";
			return false;
		}
		coords[i] = number_leading(input->word[i]);
	}
	return true;
}

void widget_input_text(const struct widget_input *input, int index, struct text *text)
{
	assert(index < input->count);
	text_decode(text, input->word[index], strlen(input->word[index]), input->text_mode);
}

struct drawable *widget_input_fail(struct widget_input *input, const char *error)
{
	input->error = error;
	return NULL;
}

int area_row(const struct area *area, int y)
{
	int row = area->top + y - area->scroll;

	if (y <= area->scroll || row > area->bottom)
		return 0;
	return row;
}

int motion_bounce(int64_t step, int count, int pause_steps)
{
	assert(count > 0);
	int pass_steps = count + pause_steps, phase = (int)(step % (2 * (int64_t)pass_steps));
	int offset = max_int(0, phase % pass_steps - pause_steps);

	return phase < pass_steps ? offset : count - 1 - offset;
}
