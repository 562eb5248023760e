#include "scene/typeset/typeset_message.h"

#include "scene/layout/sheets.h"
#include "scene/typeset/message_body.h"
#include "scene/typeset/message_photo.h"
#include "scene/typeset/message_rows.h"
#include "widgets/types.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#define MAX_HEADING_BYTES 200
#define MAX_ORIGIN_BYTES 40

bool typeset_message_is_wanted(const struct layout *layout, const struct message *message)
{
	struct typeface *typeface = layout->metrics.typeface;
	bool is_wanted = layout->metrics.has_colours;

	for (int row = 0; typeface && row <= MAX_ROWS; row++) {
		const struct content *part = message->parts[row];

		if (part && part->gauge == GAUGE_IMAGE)
			return part->photo && layout->metrics.has_colours;
		is_wanted = is_wanted || (part && typeface_is_needed_for(typeface, part->text));
	}
	return is_wanted;
}

/* Returns the length of "nas" in "nas: Disk", which monitors and values use to say where; or 0. */
static size_t origin_length(const struct message *message, const char *text)
{
	const char *colon = strstr(text, ": ");
	size_t length = colon ? (size_t)(colon - text) : 0;

	if (message->is_from_script || length > MAX_ORIGIN_BYTES || length >= strcspn(text, "\n"))
		return 0;
	return length && colon[2] && colon[2] != '\n' ? length : 0;
}

/*
 * Without colours the heading is the first line, in an inverted band. In colour it says where, or
 * else how bad. Returns what is left of the text.
 */
static const char *take_heading(const struct composer *composer, const struct message *message,
				const char *text, char heading[MAX_HEADING_BYTES + 1])
{
	size_t line = strcspn(text, "\n"), origin = origin_length(message, text);

	if (composer->is_monochrome && text[line] && line <= MAX_HEADING_BYTES) {
		snprintf(heading, MAX_HEADING_BYTES + 1, "%.*s", (int)line, text);
		return text + line + 1;
	}
	if (origin) {
		snprintf(heading, MAX_HEADING_BYTES + 1, "%.*s", (int)origin, text);
		return text + origin + 2;
	}
	snprintf(heading, MAX_HEADING_BYTES + 1, "%s",
		 alert_has_severity(&message->alert) ? severity_names[message->alert.severity]
						     : "alert");
	*heading = (char)toupper(*heading);
	return text;
}

/* Once a problem is acknowledged, only its heading keeps the colour. */
static void add_header(struct composer *composer, const struct message *message,
		       const char *heading, const char *note)
{
	const struct palette usual = composer->palette;
	struct palette *palette = &composer->palette;
	struct text left, right;

	if (composer->is_monochrome && composer->layout->marks.is_alert) {
		composer_add_box(composer, composer->header, 0, usual.faint);
		composer->header = rectangle_inset(composer->header, 1, 0);
		palette->ink[TONE_NORMAL] = palette->faint = usual.ground;
	} else {
		palette->ink[TONE_NORMAL] =
			usual.ink[severity_tone(alert_severity(&message->alert))];
	}
	composer_add_heading(composer, run_of(&left, heading), run_of(&right, note));
	*palette = usual;
}

/* A text in which only a number has changed goes on at the sheet that it has reached. */
static nanos start_of_sheets(struct layout *layout, const struct content *body)
{
	uint64_t wording = HASH_START;

	for (const char *at = body ? body->text : ""; *at; at++)
		if (!isdigit((unsigned char)*at))
			wording = hash_bytes(wording, at, 1);
	bool is_new = wording != layout->wording || layout->sheets_began_at == NEVER;

	layout->wording = wording;
	return is_new ? context_now(layout->screen->context) : layout->sheets_began_at;
}

/* Returns the sheet to show. Each has the time that it takes to read so many characters. */
static int choose_sheet(struct layout *layout, const struct message *message, int count,
			int characters)
{
	struct sheet_run run = { count, .common_ticks = ticks_for_a_sheet(characters),
				 .began_at = start_of_sheets(layout, message->parts[0]) };

	layout->changes_at = NEVER;
	layout->ticks_to_read = count > 1 ? count * run.common_ticks : 0;
	if (sheets_turn(layout, &run, &layout->changes_at))
		layout_start_picture(layout);
	return layout->sheets.current;
}

static void add_body(struct composer *composer, struct caption *caption,
		     const struct message *message, const char *text)
{
	const struct content *part = message->parts[0];
	struct layout *layout = composer->layout;
	struct body body;

	body_plan(&body, composer, part, text,
		  !message->is_from_script || alert_has_severity(&message->alert) ||
			  layout->marks.is_alert);
	int sheet = choose_sheet(layout, message, body.sheets, body.text.length / body.sheets);
	struct run shown = body_add(&body, composer, sheet);

	if (body.sheets > 1)
		caption_add_run(caption, shown);
	else
		caption_add_text(caption, part->text);
}

static void add_rows(struct composer *composer, struct caption *caption,
		     const struct message *message)
{
	struct rows rows;

	rows_plan(&rows, composer, message);
	rows_add(&rows, composer, caption,
		 choose_sheet(composer->layout, message, rows.sheets,
			      rows.per_sheet * rows.columns));
	rows_clear(&rows);
}

/* A photo is one sheet. Its caption is what `status` calls it. */
static void caption_photo(struct caption *caption, const struct message *message)
{
	char summary[MESSAGE_SUMMARY_SIZE];

	choose_sheet(caption->layout, message, 1, 0);
	message_summarise(message, summary);
	caption_add_text(caption, summary);
}

static void put_sheet(struct layout *layout, const struct message *message)
{
	const struct corner_marks *marks = &layout->marks;
	bool has_header = marks->is_alert || message->alert.acknowledged;
	struct composer composer = composer_begin(layout, layout->tone, has_header);
	struct caption caption = caption_begin(layout);
	bool has_rows = message_has_rows(message, MAX_ROWS);
	const char *text = has_rows ? "" : message->parts[0]->text;
	struct pixmap *photo = message->parts[0] ? message->parts[0]->photo : NULL;
	char heading[MAX_HEADING_BYTES + 1], note[sizeof(marks->age) + sizeof(marks->place) + 2];

	snprintf(note, sizeof(note), "%s%s%s", marks->age, *marks->age && *marks->place ? " " : "",
		 marks->place);
	if (has_header)
		text = take_heading(&composer, message, text, heading);
	if (photo)
		photo_add(&composer, photo, has_header, has_rows);
	if (has_rows)
		add_rows(&composer, &caption, message);
	else if (photo)
		caption_photo(&caption, message);
	else
		add_body(&composer, &caption, message, text);
	if (has_header)
		add_header(&composer, message, heading, note);
	if (!composer.is_round || !has_header || !*note)
		composer_add_sheet_dots(&composer, layout->sheets.current, layout->sheets.count);
	composer_finish(&composer);
	caption_add_corner(&caption, note);
	caption_finish(&caption);
	layout->ticks_to_read = max_int(max_int(layout->ticks_to_read, composer.scroll_ticks),
					layout->screen->context->settings->wait_ticks);
}

nanos typeset_message(struct layout *layout, const struct message *message,
		      struct alert_place place)
{
	enum tone tone = message->screen->source->tone(message->screen);
	struct corner_marks marks;
	nanos due = message_choose_marks(message, place, &marks);
	bool has_changed = message_take_changes(layout, message, &marks);

	/* The letters have to change their colour together with the ground. */
	if (tone != layout->tone)
		layout_start_picture(layout);
	has_changed |= tone != layout->tone || layout->sheets.is_asked_for;
	layout->tone = tone;
	if (has_changed || context_now(layout->screen->context) >= layout->changes_at)
		put_sheet(layout, message);
	return earlier(due, layout->changes_at);
}
