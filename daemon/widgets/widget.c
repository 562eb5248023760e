#include "widgets/widget.h"

#include "proto/number.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* The least that value_memory() charges, in bytes. */
#define MIN_VALUE_MEMORY 256

void *value_new(const struct widget_type *type, size_t size)
{
	assert(size >= sizeof(struct value));
	struct value *value = alloc_zeroed(size);

	*value = (struct value){ .type = type, .size = (int)size, .references = 1 };
	return value;
}

void *value_new_text(const struct widget_type *type, size_t offset, const uint32_t *codes,
		     int length)
{
	size_t size = (size_t)length * sizeof(*codes);
	/* The spare bytes cover the struct's tail padding when the text is empty. */
	char *value = value_new(type, offset + size + sizeof(void *));

	memcpy(value + offset, codes, size);
	return value;
}

struct value *value_ref(struct value *value)
{
	if (!value)
		return NULL;
	assert(value->references > 0);
	value->references++;
	return value;
}

void value_unref(struct value *value)
{
	if (!value)
		return;
	assert(value->references > 0);
	if (!--value->references)
		free(value);
}

bool value_equal(const struct value *a, const struct value *b)
{
	if (a == b || !a || !b)
		return a == b;
	return a->type == b->type && a->size == b->size &&
	       !memcmp(a + 1, b + 1, (size_t)a->size - sizeof(*a));
}

int value_memory(const struct value *value)
{
	return max_int(value ? value->size : 0, MIN_VALUE_MEMORY);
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

struct value *widget_input_fail(struct widget_input *input, const char *error)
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
