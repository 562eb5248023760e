#include "scene/typeset/message_rows.h"

#include "scene/layout/message_layout.h"
#include "scene/typeset/charts.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MEASURING_SIZE 96
#define GAUGE_EMS 3

/* The type suits the longest row, in steps so wide that a changing number seldom moves anything. */
#define LEAST_EMS 6
#define EMS_PER_STEP 3
#define CHARACTERS_IN_TEN_EMS 17

static int text_rows(const struct content *part)
{
	return max_int(1, part->size);
}

/* Returns the rows that a part has to itself, from its own down. */
static int span_of(const struct rows *rows, int row)
{
	const struct content *part = rows->message->parts[row];
	int wanted = max_int(text_rows(part), part->gauge == GAUGE_GRAPH ? part->height : 1),
	    span = 1;

	while (span < wanted && row + span <= MAX_ROWS && !rows->message->parts[row + span])
		span++;
	return span;
}

static struct run text_of(const struct rows *rows, int row, struct text *text)
{
	const char *bytes = rows->message->parts[row]->text;

	tab_stops_decode(&rows->stops, text, bytes, strlen(bytes));
	wrap_trim_rule(text, rows->columns);
	while (text->length && text->codes[text->length - 1] == ' ')
		text->length--;
	return (struct run){ text->codes, text->length };
}

static struct type_style style_of(const struct rows *rows, const struct composer *composer, int row)
{
	struct type_style style = rows->style;
	int scale = min_int(text_rows(rows->message->parts[row]), span_of(rows, row));

	style.size = composer_size(composer, style.size * scale);
	if (scale > 1 && style.weight != FONT_FIXED)
		style.weight = FONT_BOLD;
	return style;
}

/* Returns the width of the longest row, in multiples of the size. */
static int count_ems(const struct rows *rows, const struct composer *composer)
{
	int most = max_int(LEAST_EMS, rows->columns * 10 / CHARACTERS_IN_TEN_EMS + 1), ems = 0;
	struct type_style style = { rows->style.weight, MEASURING_SIZE };
	struct text text;

	for (int row = 1; row <= rows->count; row++) {
		const struct content *part = rows->message->parts[row];

		if (part)
			ems = max_int(
				ems, composer_estimate(composer, style, text_of(rows, row, &text)) *
						     text_rows(part) / MEASURING_SIZE +
					     (part->gauge ? GAUGE_EMS : 0));
	}
	return rows->body.lines
		       ? most
		       : clamp_int(ems + EMS_PER_STEP - ems % EMS_PER_STEP, LEAST_EMS, most);
}

/* All bars start at one place, so that they can be compared. */
static int find_bar_x(const struct rows *rows, const struct composer *composer)
{
	struct text text;
	int x = 0;

	for (int row = 1; row <= rows->count; row++)
		if (rows->message->parts[row] && rows->message->parts[row]->gauge &&
		    text_of(rows, row, &text).length)
			x = max_int(
				x, rows->style.size / 2 +
					   typeface_width(composer->typeface,
							  style_of(rows, composer, row),
							  (struct run){ text.codes, text.length }));
	return min_int(x, composer->body.width * 3 / 4);
}

static void measure_texts(struct rows *rows, int most_rows)
{
	const struct message *message = rows->message;

	message_measure_columns(message, MAX_ROWS, &rows->stops);
	for (int row = 0; row <= MAX_ROWS; row++) {
		if (message->parts[row] && has_columns(message->parts[row]->text))
			rows->style.weight = FONT_FIXED;
		if (row && message->parts[row])
			rows->count = max_int(rows->count, min_int(row + span_of(rows, row) - 1,
								   max_int(row, most_rows)));
	}
	if (message->parts[0])
		rows->body =
			wrap_text(message->parts[0]->text,
				  (struct sheet_shape){ rows->columns, most_rows }, &rows->stops);
	rows->count = max_int(rows->count, min_int(rows->body.lines, most_rows));
}

static int sheets_of_rows(const struct rows *rows)
{
	return (rows->count + rows->per_sheet - 1) / rows->per_sheet;
}

void rows_plan(struct rows *rows, const struct composer *composer, const struct message *message)
{
	const struct metrics *metrics = &composer->layout->metrics;
	struct rectangle box = composer->body;
	int least_pitch = composer->least_size + (composer->is_monochrome ? 1 : 0);

	*rows = (struct rows){ message,
			       { TEXT_FOR_FONTS, metrics->columns },
			       .columns = metrics->columns,
			       .count = 1,
			       .style = { FONT_REGULAR, 0, composer->palette.ink[TONE_NORMAL] } };
	measure_texts(rows, metrics->rows);
	rows->per_sheet = clamp_int((box.height + 1) / least_pitch, 1, rows->count);
	rows->sheets = sheets_of_rows(rows) *
		       max_int(1, (rows->body.lines + rows->count - 1) / rows->count);
	rows->pitch = (box.height + 1) / rows->per_sheet;
	rows->style.size = composer_size(
		composer, min_int(box.width / count_ems(rows, composer), rows->pitch * 5 / 6));
	rows->pitch = min_int(rows->pitch, rows->style.size * 5 / 2);
	rows->bar_x = find_bar_x(rows, composer);
}

void rows_clear(struct rows *rows)
{
	free(rows->body.codes);
}

/* The gauges are beside the text. A graph that has rows of its own is below it. */
static void add_gauges(const struct rows *rows, struct composer *composer,
		       const struct content *part, struct rectangle line, int bottom)
{
	struct rectangle bar = line, graph;
	int gap = rows->style.size / 4;

	bar.x += rows->bar_x;
	bar.width -= rows->bar_x;
	graph = rectangle_inset(bar, 0, line.height / 8);
	if (bottom > line.y + line.height) {
		graph = (struct rectangle){ line.x, line.y + line.height, line.width,
					    bottom - line.y - line.height - gap / 2 };
	} else if (part->gauge == GAUGE_GRAPH && !isnan(part->bar)) {
		graph.width = bar.width = (bar.width - gap) / 2;
		graph.x += bar.width + gap;
	}
	chart_add_gauges(
		composer, part,
		rectangle_inset(bar, 0, (line.height - max_int(3, rows->style.size * 2 / 5)) / 2),
		graph);
}

static void add_part(const struct rows *rows, struct composer *composer, int row,
		     struct rectangle line)
{
	const struct content *part = rows->message->parts[row];
	int span = span_of(rows, row), text_span = min_int(text_rows(part), span);
	int bottom =
		min_int(line.y + span * rows->pitch, composer->body.y + composer->body.height + 1);
	bool has_gauge_beside = !isnan(part->bar) || (part->gauge && span == text_span);
	struct type_style style = style_of(rows, composer, row);
	struct text text;
	struct run run = text_of(rows, row, &text);

	line.height = min_int(text_span * rows->pitch, bottom - line.y);
	struct rectangle box = line;

	if (has_gauge_beside)
		box.width = max_int(1, rows->bar_x - rows->style.size / 4);
	style = composer_shrink(composer, style, run, box.width,
				max_int(rows->style.size * 5 / 6, style.size / 2));
	if (run.length)
		composer_add_line(composer, style, run, box, ALIGN_START);
	composer_end_figure(composer);
	if (!run.length && isnan(part->bar) && span > text_span)
		line.height = 0;
	if (part->gauge)
		add_gauges(rows, composer, part, line, bottom);
}

void rows_add(const struct rows *rows, struct composer *composer, struct caption *caption,
	      int sheet)
{
	int first = sheet % sheets_of_rows(rows) * rows->per_sheet + 1, free_from = first;
	int body_line = sheet / sheets_of_rows(rows) * rows->count + first - 1;
	struct rectangle line = composer->body;

	line.y += (line.height - rows->per_sheet * rows->pitch) / 2;
	line.height = rows->pitch;
	for (int row = first; row < first + rows->per_sheet && row <= rows->count;
	     row++, body_line++, line.y += rows->pitch) {
		if (rows->message->parts[row]) {
			struct text text;

			add_part(rows, composer, row, line);
			caption_set_row(caption, row, text_of(rows, row, &text));
			free_from = row + span_of(rows, row);
		} else if (row >= free_from && !message_covers_row(rows->message, row) &&
			   body_line < rows->body.lines) {
			struct run run = { rows->body.codes + (ptrdiff_t)body_line * rows->columns,
					   wrap_line_length(&rows->body, rows->columns,
							    body_line) };

			composer_add_line(
				composer,
				composer_shrink(composer, rows->style, run, line.width, 0), run,
				line, ALIGN_START);
			composer_end_figure(composer);
			caption_set_row(caption, row, run);
		}
	}
}
