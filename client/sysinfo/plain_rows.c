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

/*
 * Writes the row with this index, if there is one. A page from the file has its name as a row.
 * Returns the number of rows.
 */
static int find_row(const struct fields *pages, int index, char row[PLAIN_ROW_SIZE])
{
	int count = 0;

	for (const struct fields *page = pages; page; page = page->next) {
		if (page->name && count++ == index)
			snprintf(row, PLAIN_ROW_SIZE, "%s", page->name);
		for (int i = 0; i < page->count; i++)
			if (!page->field[i].is_absent && count++ == index)
				write_row(&page->field[i], row);
	}
	return count;
}

int plain_rows_write(struct plain_rows *plain, const struct fields *pages, long long now_ms,
		     FILE *out)
{
	char row[PLAIN_ROW_SIZE];
	int count = find_row(pages, -1, row), lines = 0;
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
		*row = '\0';
		find_row(pages, first + y, row);
		lines += send_row(plain, y, row, out);
	}
	return lines;
}
