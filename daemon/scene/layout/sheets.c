#include "scene/layout/sheets.h"

static nanos length_of(const struct layout *layout, const struct sheet_run *run, int sheet)
{
	return (run->ticks ? run->ticks[sheet] : run->common_ticks) *
	       context_tick(layout->screen->context);
}

static void begin_sheet(struct layout *layout, const struct sheet_run *run, int sheet, nanos due_at)
{
	nanos now = context_now(layout->screen->context);

	layout->sheets.current = sheet;
	layout->sheets_began_at = run->began_at;
	/* Counting from when it was due makes the last sheet end together with the turn. */
	layout->sheet_began_at = now - due_at < length_of(layout, run, sheet) / 2 ? due_at : now;
}

bool sheets_turn(struct layout *layout, const struct sheet_run *run, nanos *due)
{
	nanos now = context_now(layout->screen->context);
	struct sheet_position old = layout->sheets;
	int sheet = min_int(old.current, run->count - 1);
	/* The sheet's time follows a new -duration, and a text that has begun to scroll. */
	nanos ends_at = layout->sheet_began_at + length_of(layout, run, sheet);

	layout->sheets = (struct sheet_position){ sheet, run->count };
	if (old.is_asked_for)
		begin_sheet(layout, run, sheet, now);
	else if (layout->sheets_began_at != run->began_at)
		begin_sheet(layout, run, run->first, run->began_at);
	else if (now >= ends_at)
		begin_sheet(layout, run, (sheet + 1) % run->count, ends_at);
	sheet = layout->sheets.current;
	if (run->count > 1)
		*due = earlier(*due, layout->sheet_began_at + length_of(layout, run, sheet));
	return old.is_asked_for || sheet != old.current;
}
