/* The heartbeat and the cursor: one cell that alternates between two phases. */
#include "render/font.h"
#include "widgets/types.h"

#include <assert.h>

struct pattern {
	int ticks, steps;	    /* the ticks in each step, and the steps in each cycle */
	unsigned second_phase_mask; /* bit n is set if step n shows phases[1] */
	struct cell phases[2];	    /* a phase whose code is 0 draws nothing */
};

static const struct pattern heart = {
	.ticks = 1,
	.steps = 8,
	.second_phase_mask = 1 << 0 | 1 << 2,
	.phases = { { .code = 0x2665, .role = ROLE_HEART, .plain = '#' },
		    { .code = 0x2661, .role = ROLE_HEART, .plain = '-' } },
};

static const struct pattern block = {
	.ticks = 2,
	.steps = 2,
	.second_phase_mask = 1 << 1,
	.phases[1] = { .code = FULL_BLOCK, .role = ROLE_BLOCK, .plain = '#' },
};

static const struct pattern underline = {
	.ticks = 2,
	.steps = 2,
	.second_phase_mask = 1 << 1,
	.phases[1] = { .code = '_', .role = ROLE_TEXT },
};

struct blinker {
	struct drawable drawable;
	int x, y;
	const struct pattern *pattern;
};

static struct motion move(const struct drawable *drawable, const struct area *area, int64_t step)
{
	const struct pattern *pattern = ((const struct blinker *)drawable)->pattern;
	unsigned phase = (pattern->second_phase_mask >> (step % pattern->steps)) & 1;

	return (struct motion){ pattern->ticks, (int)phase };
}

static void draw(const struct drawable *drawable, const struct area *area, int position,
		 struct frame *frame)
{
	const struct blinker *blinker = (const void *)drawable;

	assert(position >= 0 && position < COUNT(blinker->pattern->phases));
	if (blinker->pattern == &block)
		frame->glyphs_wanted[ROLE_BLOCK] = 1;
	if (blinker->pattern->phases[position].code)
		frame_put(frame, blinker->x, blinker->y, blinker->pattern->phases[position]);
}

static struct drawable *blinker_new(int x, int y, const struct pattern *pattern)
{
	static const struct widget_type type = { .draw = draw, .move = move };
	struct blinker *blinker = drawable_new(&type, sizeof(*blinker));

	blinker->x = x;
	blinker->y = y;
	blinker->pattern = pattern;
	return &blinker->drawable;
}

struct drawable *heartbeat_new(int x)
{
	return blinker_new(x, 1, &heart);
}

struct drawable *cursor_new(int x, int y, bool is_block)
{
	return blinker_new(x, y, is_block ? &block : &underline);
}
