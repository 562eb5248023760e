#include "client/sysinfo/plain_rows.h"

#include "client/set_line.h"
#include "proto/value_limits.h"

#include <limits.h>
#include <string.h>

#define SHEET_MS 4000
#define TICK_MS 125
#define SCROLL_TICKS 3 /* for each cell */

/* It has a mark while it is beyond a limit, and raises no problem. */
static void write_row(const struct field *field, char row[PLAIN_ROW_SIZE])
{
	struct value_reading reading;
	char shown[SHOWN_TEXT_SIZE];

	value_text_read(field->text, field->options, &reading, shown);
	bool is_marked = reading.kind != TEXT_IS_UNKNOWN &&
			 limits_judge(field->options, &reading, shown).grade;

	snprintf(row, PLAIN_ROW_SIZE, "%s%s%.*s%s", field->label, *field->label ? " " : "",
		 FIELD_TEXT_SIZE, shown, is_marked ? " !" : "");
}

static int send_row(struct plain_rows *plain, int y, const char *row, FILE *out)
{
	int lines = !plain->is_added[y];

	if (plain->is_added[y] && !strcmp(plain->sent[y], row))
		return 0;
	if (!plain->is_added[y])
		fprintf(out, "widget_add " PLAIN_SCREEN " %d scroller\n", y);
	fprintf(out, "widget_set " PLAIN_SCREEN " %d 1 %d %d %d h %d", y, y + 1, plain->columns,
		y + 1, SCROLL_TICKS);
	set_line_quote(out, *row ? row : " ");
	fputc('\n', out);
	plain->is_added[y] = true;
	memcpy(plain->sent[y], row, strlen(row) + 1);
	return lines + 1;
}

/* Returns the field with this index among those that are not absent, or NULL. */
static const struct field *present_field(const struct fields *fields, int index)
{
	for (int i = 0; i < fields->count; i++)
		if (!fields->field[i].is_absent && !index--)
			return &fields->field[i];
	return NULL;
}

int plain_rows_write(struct plain_rows *plain, const struct fields *fields, long long now_ms,
		     FILE *out)
{
	int count = 0, lines = 0;

	for (int i = 0; i < fields->count; i++)
		count += !fields->field[i].is_absent;
	int sheets = count ? (count + plain->rows - 1) / plain->rows : 1;
	long long step = (now_ms - plain->began_ms) / SHEET_MS;
	int first = (int)(step % sheets) * plain->rows;

	plain->due_ms = sheets > 1 ? plain->began_ms + (step + 1) * SHEET_MS : LLONG_MAX;
	if (sheets > plain->sheets && sheets > 1) {
		fprintf(out, "screen_set " PLAIN_SCREEN " -duration %d\n",
			sheets * SHEET_MS / TICK_MS - 1);
		lines++;
	}
	plain->sheets = sheets;
	for (int y = 0; y < plain->rows; y++) {
		const struct field *field = present_field(fields, first + y);
		char row[PLAIN_ROW_SIZE] = "";

		if (field)
			write_row(field, row);
		lines += send_row(plain, y, row, out);
	}
	return lines;
}
