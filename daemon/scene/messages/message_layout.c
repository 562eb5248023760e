#include "scene/messages/message_layout.h"

#include "render/wrap.h"
#include "scene/messages/message.h"
#include "widgets/types.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The two widgets that show one part. Each value is a new reference, or NULL. */
struct layout {
	struct value *text, *gauge;
	int ticks_to_read;
};

static int min_gauge_width(const struct screen_context *context)
{
	return max_int(2, context->columns / 4);
}

/*
 * The visible samples set the scale, whose range always includes 0. The lowest level is drawn one
 * dot high.
 */
static struct value *sparkline(const struct content *part, int x, int y, int width)
{
	int count = min_int(part->sample_count, width);
	const double *samples = part->samples + part->sample_count - count;
	const double one_dot = (double)MAX_GRAPH_LEVEL / CELL_HEIGHT;
	double low = 0, high = 0;
	uint32_t levels[MAX_COLUMNS];

	for (int i = 0; i < count; i++) {
		low = samples[i] < low ? samples[i] : low;
		high = samples[i] > high ? samples[i] : high;
	}
	for (int i = 0; i < count; i++) {
		double fraction = high > low ? (samples[i] - low) / (high - low) : 0;

		levels[i] = (uint32_t)(one_dot + fraction * (MAX_GRAPH_LEVEL - one_dot));
	}
	return graph_new(x, y, width, 1, levels, count);
}

/* Returns the gauge that fills row y after `used` cells of text, or NULL if the part has none. */
static struct value *gauge_for(const struct screen_context *context, const struct content *part,
			       int used, int y)
{
	int x = used ? used + 2 : 1, width = max_int(0, context->columns - x + 1);

	if (part->gauge == GAUGE_BAR)
		return hbar_new(x, y,
				(int)((part->samples[0] * width * context->cell_width + 50) / 100));
	return part->gauge == GAUGE_GRAPH ? sparkline(part, x, y, width) : NULL;
}

static struct layout lay_out_row(const struct screen_context *context, const struct content *part,
				 int y)
{
	int room = context->columns - (part->gauge ? min_gauge_width(context) + 1 : 0);
	struct text text;

	text_decode(&text, part->text, strlen(part->text), context->message_text);
	while (text.length && text.codes[text.length - 1] == ' ')
		text.length--;
	int used = clamp_int(text.length, 0, room);

	if (text.length <= room)
		return (struct layout){ ticker_new(y, context->columns, text.codes, text.length),
					gauge_for(context, part, used, y), 0 };
	return (struct layout){ ticker_new(y, used, text.codes, text.length),
				gauge_for(context, part, used, y),
				ticker_ticks(used, text.length) };
}

/* Centres the image. On a character module it is aligned to a cell, so that it needs few glyphs. */
static struct layout lay_out_image(const struct screen_context *context, const struct content *part)
{
	int x = max_int(0, context->columns * context->cell_width - part->image_width) / 2;
	int y = max_int(0, context->rows * CELL_HEIGHT - part->image_height) / 2;

	if (!context->graphic) {
		x -= x % context->cell_width;
		y -= y % CELL_HEIGHT;
	}
	return (struct layout){ .text = bitmap_new(x, y, part->image_width, part->image_height,
						   part->text) };
}

static struct layout lay_out_body(const struct screen_context *context, const struct content *part)
{
	if (part->gauge == GAUGE_IMAGE)
		return lay_out_image(context, part);
	if (part->gauge && context->rows == 1)
		return lay_out_row(context, part, 1);

	struct wrapped text = wrap_text(part->text, context->columns, context->message_text);
	int rows = context->rows, y = max_int(text.lines, 1), used = text.last_length;

	/*
	 * The gauge follows the text on its last row if it fits there. Otherwise it takes the next
	 * row, or the bottom row if the text fills the display.
	 */
	if (part->gauge && (y > rows || used + 1 + min_gauge_width(context) > context->columns)) {
		y = min_int(y + 1, rows);
		rows = y - 1;
		used = 0;
	}
	struct layout layout = { pages_new(context->columns, rows, text.codes, text.lines),
				 gauge_for(context, part, used, y),
				 pages_ticks(context->columns, rows, text.lines) };

	free(text.codes);
	return layout;
}

static struct layout lay_out_part(const struct message *message, int row)
{
	const struct screen_context *context = message->screen->context;
	const struct content *part = message->parts[row], blank = content_of_text("");

	if (!row)
		return part ? lay_out_body(context, part) : (struct layout){ 0 };
	if (part || message->cleared_rows >> row & 1)
		return lay_out_row(context, part ? part : &blank, row);
	return (struct layout){ 0 };
}

static void put_widget(struct screen *screen, const char *kind, int row, struct value *value)
{
	char id[24];

	snprintf(id, sizeof(id), "%s%d", kind, row);
	screen_put(screen, id, value);
}

/* Widgets take many times the memory of their text, so only one message at a time has them. */
static void take_over_layout(struct message *message)
{
	struct messages *messages = message->messages;

	if (messages->laid_out)
		screen_reset(messages->laid_out->screen);
	messages->laid_out = message;
	message->stale_parts = UINT32_MAX;
}

void message_lay_out(struct message *message)
{
	struct screen *screen = message->screen;
	int duration = screen->context->settings->wait_ticks;

	if (message->messages->laid_out != message)
		take_over_layout(message);
	for (int row = 0; row <= screen->context->rows; row++) {
		if (message->stale_parts >> row & 1) {
			struct layout layout = lay_out_part(message, row);

			put_widget(screen, "text", row, layout.text);
			put_widget(screen, "gauge", row, layout.gauge);
			message->ticks_to_read[row] = layout.ticks_to_read;
		}
		duration = max_int(duration, message->ticks_to_read[row]);
	}
	if (screen->duration != duration)
		screen_mark_changed(screen);
	screen->duration = duration;
	message->stale_parts = 0;
}
