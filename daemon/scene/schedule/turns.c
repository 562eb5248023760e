#include "scene/schedule/turns.h"

#include "scene/schedule/lineup.h"

#include <limits.h>

#define MAX_BRIEF_TURN (15 * SECOND)

/* The least that a new alert gets of a turn that it has taken over. */
#define MIN_TAKEN_TURN (2 * SECOND)

static nanos now_of(const struct turns *turns)
{
	return context_now(turns->schedule->context);
}

static const struct scene_settings *settings_of(const struct turns *turns)
{
	return turns->schedule->context->settings;
}

void turns_init(struct turns *turns, struct schedule *schedule)
{
	*turns = (struct turns){ .schedule = schedule,
				 .message_changed_at = LONG_AGO,
				 .input_key_at = LONG_AGO,
				 .acknowledged_at = LONG_AGO };
}

void turns_end_hold(struct turns *turns)
{
	turns->rotating = settings_of(turns)->auto_rotate;
	turns->hold = false;
}

void turns_toggle_hold(struct turns *turns)
{
	turns->hold = turns->rotating;
	turns->rotating = !turns->rotating;
}

void turns_announce(struct turns *turns, struct screen *screen)
{
	screen->announced = ++turns->announcements;
	screen->last_turn = 0;
}

/* Rules 8 and 9: a message that keeps changing must not hide a new page, or one with a mark. */
static bool finishes_its_turn(const struct turns *turns, const struct screen *screen)
{
	return screen->serial == turns->new_page || (screen->has_mark && turns->rotating);
}

void turns_note_change(struct turns *turns, struct screen *screen)
{
	const struct screen *current = turns->schedule->current;

	if (screen->priority == PRIORITY_HIDDEN || screen->priority > PRIORITY_INFO)
		return;
	turns->message_changed_at = now_of(turns);
	/* The fallback screen has to go, and it is this message that the panel is wanted for. */
	if (current && current->is_fallback && current->priority == PRIORITY_BACKGROUND &&
	    settings_of(turns)->fallback_after_seconds && !finishes_its_turn(turns, current))
		turns_announce(turns, screen);
}

/* Rule 4: after an ack, the fallback screens are next. */
void turns_note_ack(struct turns *turns, struct screen *screen)
{
	screen->announced = 0;
	turns->acknowledged_at = now_of(turns);
	turns->message_changed_at = LONG_AGO;
	turns->fallback_is_next = true;
	if (screen->is_current)
		schedule_show(turns->schedule, NULL);
}

void turns_note_key(struct turns *turns)
{
	const struct screen *current = turns->schedule->current;

	if (current && current->priority == PRIORITY_INPUT)
		turns->input_key_at = now_of(turns);
}

void turns_forget_announcements(struct turns *turns)
{
	struct screen *screen;

	TAILQ_FOREACH(screen, &turns->schedule->by_priority[PRIORITY_ALERT], priority_link)
		screen->announced = 0;
	turns->announcements_taken = turns->announcements;
	turns->message_changed_at = LONG_AGO;
}

/* Rule 1: alerts wait until then, because somebody is using the menu or another input screen. */
static nanos input_in_use_until(const struct turns *turns)
{
	int timeout = settings_of(turns)->menu_timeout_seconds;

	if (!turns->schedule->counts[PRIORITY_INPUT].all || turns->input_key_at == LONG_AGO)
		return LONG_AGO;
	return timeout ? turns->input_key_at + timeout * SECOND : NEVER;
}

/* Whether this priority has a client's screen or a raised page. Those keep fallbacks out. */
static bool has_client_screen(const struct schedule *schedule, enum priority priority)
{
	const struct screen_counts *counts = &schedule->counts[priority];
	int others = counts->messages + (schedule->idle_screen->priority == priority);

	return counts->all > others + (priority == PRIORITY_BACKGROUND ? counts->fallbacks : 0);
}

/* Rule 4: returns when the fallback screens may take turns with the messages, or NEVER. */
static nanos fallbacks_return_at(const struct turns *turns)
{
	const struct schedule *schedule = turns->schedule;
	int quiet_seconds = settings_of(turns)->fallback_after_seconds;

	if (!schedule->counts[PRIORITY_BACKGROUND].fallbacks ||
	    has_client_screen(schedule, PRIORITY_BACKGROUND))
		return NEVER;
	if (!schedule_count_from(schedule, PRIORITY_BACKGROUND).messages)
		return LONG_AGO;
	return quiet_seconds == SECONDS_NEVER ? NEVER
					      : turns->message_changed_at + quiet_seconds * SECOND;
}

/* Works out who may have a turn now. Lowers *due to when that changes by itself. */
static struct lineup make_lineup(const struct turns *turns, nanos *due)
{
	const struct schedule *schedule = turns->schedule;
	struct lineup lineup = { schedule, LINEUP_LCDD, schedule_top_priority(schedule) };
	nanos now = now_of(turns), changes_at = NEVER;

	if (schedule->counts[PRIORITY_ALERT].messages) {
		changes_at = input_in_use_until(turns);
		if (now >= changes_at)
			lineup.kind = LINEUP_ALERTS;
	} else if (lineup.top <= PRIORITY_INFO && !has_client_screen(schedule, lineup.top)) {
		changes_at = fallbacks_return_at(turns);
		lineup.with_fallbacks = now >= changes_at;
		lineup.with_marks = !has_client_screen(schedule, PRIORITY_BACKGROUND);
		if (lineup.with_fallbacks || schedule->counts[lineup.top].messages)
			lineup.kind = LINEUP_MESSAGES;
	}
	if (changes_at > now)
		*due = earlier(*due, changes_at);
	return lineup;
}

/* Rule 2: an alert or a notice has 15 s at most on the glass, which may switch late. */
static nanos turn_length(const struct screen *screen)
{
	const struct screen_context *context = screen->context;
	nanos length = screen->duration * context_tick(context);

	if (screen->has_brief_turns)
		length = earlier(length, MAX_BRIEF_TURN - context->response_time - MAX_BUILD_TIME);
	return later(length, context->response_time + BATCH_TIME);
}

static nanos end_of_turn(const struct schedule *schedule)
{
	if (schedule->turn_ends_at != NEVER)
		return schedule->turn_ends_at;
	return schedule->turn_began_at + turn_length(schedule->current);
}

/* Who has the panel when nobody in the line-up has it yet. */
static struct screen *first_turn(const struct turns *turns, const struct lineup *lineup)
{
	const struct schedule *schedule = turns->schedule;

	if (lineup->kind == LINEUP_ALERTS)
		return lineup_longest_waiting(lineup, lineup_worst_rank(lineup));
	if (lineup_includes(lineup, schedule->successor))
		return schedule->successor;
	struct screen *first = lineup_neighbour(lineup, NULL, true);

	if (first == schedule->idle_screen && first->priority == PRIORITY_BACKGROUND)
		return lineup_neighbour(lineup, first, true);
	return first;
}

/* Who has the panel after the current screen. Returns that screen or NULL if it stays. */
static struct screen *next_turn(const struct turns *turns, const struct lineup *lineup)
{
	struct screen *current = turns->schedule->current;

	if (lineup->kind == LINEUP_ALERTS) {
		/* Rule 2: the worst severity has at least every other turn. */
		int worst = lineup_worst_rank(lineup);
		int max_rank = lineup_rank(current) == worst ? INT_MAX : worst;

		return turns->hold ? NULL : lineup_longest_waiting(lineup, max_rank);
	}
	/* In LCDd only these two priorities rotate. Rule 5: fallback screens and pages do too. */
	bool rotates =
		lineup->kind == LINEUP_MESSAGES || lineup->top == PRIORITY_INFO ||
		lineup->top == PRIORITY_FOREGROUND ||
		(lineup->top == PRIORITY_ALERT && turns->schedule->counts[PRIORITY_ALERT].pages);

	return rotates && turns->rotating ? lineup_neighbour(lineup, current, true) : NULL;
}

/*
 * Rule 1: a new alert shows at once, unless a worse one is showing. Rule 2: if it is not among the
 * worst, it only takes over the rest of a milder one's turn, so that the worst still has the next.
 */
static void bring_up_alert(struct turns *turns, const struct lineup *lineup, struct screen *alert)
{
	struct schedule *schedule = turns->schedule;
	int worst = lineup_worst_rank(lineup);

	if (!lineup_includes(lineup, schedule->current))
		schedule_show(schedule, first_turn(turns, lineup));
	nanos began_at = schedule->turn_began_at;

	if (lineup_rank(schedule->current) < alert->rank)
		return;
	if (alert->rank == worst && alert == schedule->current) {
		/* It has got worse as its turn ends. Once in a turn, it stays to be read. */
		if (began_at >= schedule->shown_at &&
		    now_of(turns) + MIN_TAKEN_TURN > began_at + turn_length(alert))
			schedule->shown_at = now_of(turns);
	} else if (alert->rank == worst) {
		schedule_show(schedule, alert);
	} else if (now_of(turns) < began_at + turn_length(schedule->current)) {
		schedule_show(schedule, alert);
		schedule->turn_began_at = began_at;
	} else {
		schedule_show(schedule, lineup_longest_waiting(lineup, worst));
	}
}

bool turns_has_alert_after(const struct turns *turns, uint64_t announcements)
{
	const struct screen *screen;

	TAILQ_FOREACH(screen, &turns->schedule->by_priority[PRIORITY_ALERT], priority_link)
		if (screen->announced > announcements)
			return true;
	return false;
}

/* Rule 1: a new alert ends Hold, even if it has to wait for the menu. */
static void end_hold_for_new_alert(struct turns *turns)
{
	if (turns->hold && turns_has_alert_after(turns, turns->announcements_taken)) {
		turns_end_hold(turns);
		turns->schedule->turn_began_at = now_of(turns);
		turns->schedule->turn_ends_at = NEVER;
	}
}

/* A new message does not take the panel from a client's or the menu's input screen. */
static bool is_input_on_show(const struct lineup *lineup)
{
	const struct screen *screen = lineup->schedule->current;

	if (lineup->kind != LINEUP_LCDD || lineup->top != PRIORITY_INPUT)
		return false;
	if (!lineup_includes(lineup, screen))
		screen = lineup_neighbour(lineup, NULL, true);
	return screen->source->turn_rules != TURNS_OF_A_MESSAGE;
}

/* A page that is on show already starts its turn again, at the sheet with its new value. */
static void bring_up_page(struct turns *turns, struct screen *page)
{
	schedule_show(turns->schedule, page);
	turns->schedule->turn_began_at = now_of(turns);
	turns->schedule->turn_ends_at = NEVER;
	turns->new_page = page->serial;
}

static void take_announcements(struct turns *turns, const struct lineup *lineup)
{
	if (turns->announcements_taken == turns->announcements)
		return;
	struct screen *newest = lineup_announced(lineup, turns->announcements_taken);
	struct screen *page =
		lineup_new_page(lineup, newest ? newest->announced : turns->announcements_taken);

	end_hold_for_new_alert(turns);
	turns->announcements_taken = turns->announcements;
	newest = page ? page : newest;
	if (!newest || is_input_on_show(lineup))
		return;
	if (screen_is_alert(newest))
		bring_up_alert(turns, lineup, newest);
	else if (newest->source->turn_rules != TURNS_OF_A_PAGE)
		schedule_show(turns->schedule, newest);
	else if (lineup->kind != LINEUP_ALERTS)
		bring_up_page(turns, newest);
}

/* Rule 4: after an ack, the fallback screens are next, once no other alert is left. */
static void take_ack(struct turns *turns, const struct lineup *lineup)
{
	struct schedule *schedule = turns->schedule;

	if (!turns->fallback_is_next || schedule->counts[PRIORITY_ALERT].messages)
		return;
	turns->fallback_is_next = false;
	if (!lineup->with_fallbacks)
		return;
	struct screen *screen = lineup_neighbour(lineup, NULL, true);

	while (!screen->is_fallback)
		screen = lineup_neighbour(lineup, screen, true);
	schedule_show(schedule, screen);
}

static void settle(struct turns *turns, const struct lineup *lineup)
{
	take_ack(turns, lineup);
	take_announcements(turns, lineup);
	if (!turns->schedule->current)
		schedule_show(turns->schedule, first_turn(turns, lineup));
}

/* Returns whether there is a cover. The schedule keeps its successor valid as screens go. */
static bool keep_covered(struct turns *turns)
{
	struct schedule *schedule = turns->schedule;
	struct screen *covered = schedule->current ? schedule->current : schedule->successor;

	if (turns->cover && turns->cover != schedule->current) {
		schedule_show(schedule, turns->cover);
		schedule->successor = covered;
	}
	return turns->cover;
}

void turns_set_cover(struct turns *turns, struct screen *screen)
{
	struct schedule *schedule = turns->schedule;
	struct screen *covered = schedule->successor;

	if (turns->cover && turns->cover == schedule->current) {
		schedule_show(schedule, NULL);
		schedule->successor = covered;
	}
	turns->cover = screen;
	keep_covered(turns);
}

void turns_settle(struct turns *turns)
{
	if (keep_covered(turns))
		return;
	struct lineup lineup = make_lineup(turns, &(nanos){ NEVER });
	const struct screen *current = turns->schedule->current;

	if (current && current->priority == PRIORITY_HIDDEN)
		schedule_show(turns->schedule, NULL);
	settle(turns, &lineup);
}

void turns_step(struct turns *turns, bool forward)
{
	struct lineup lineup = make_lineup(turns, &(nanos){ NEVER });

	schedule_show(turns->schedule,
		      lineup_neighbour(&lineup, turns->schedule->current, forward));
}

void turns_browse(struct turns *turns, bool forward)
{
	struct lineup lineup = make_lineup(turns, &(nanos){ NEVER });

	lineup.with_fallbacks |= lineup.kind == LINEUP_MESSAGES && lineup.with_marks;
	struct screen *screen = lineup_neighbour(&lineup, turns->schedule->current, forward);

	schedule_show(turns->schedule, screen);
	if (screen->is_fallback)
		turns->new_page = screen->serial;
}

void turns_continue_at(struct turns *turns, int sheet, int sheets)
{
	struct schedule *schedule = turns->schedule;

	schedule->turn_ends_at =
		now_of(turns) + turn_length(schedule->current) / sheets * (sheets - sheet);
}

/*
 * Replaces a screen that may no longer show. If its heir is still being built, returns until when.
 */
static nanos preempt(struct turns *turns, const struct lineup *lineup)
{
	struct screen *heir = first_turn(turns, lineup);
	nanos selectable_at = schedule_selectable_at(heir);

	if (selectable_at > now_of(turns))
		return turns->schedule->switch_at = selectable_at;
	schedule_show(turns->schedule, heir);
	return NEVER; /* schedule_show() has requested a redraw */
}

/* Ends the current turn if it is over and another waits. Returns when to call again, or NEVER. */
static nanos rotate(struct turns *turns, const struct lineup *lineup)
{
	struct schedule *schedule = turns->schedule;
	struct screen *current = schedule->current, *next = next_turn(turns, lineup);

	if (!next || next == current)
		return NEVER;
	bool has_own_turn = schedule->turn_began_at >= schedule->shown_at;
	nanos due = later(end_of_turn(schedule), schedule_selectable_at(next));

	if (!has_own_turn)
		due = later(due, schedule->shown_at + MIN_TAKEN_TURN);
	if (due > now_of(turns))
		return due;
	/* Wait until a display has shown the current screen, so that none is skipped. */
	schedule->rotation_overdue = !schedule->on_glass;
	if (schedule->rotation_overdue)
		return NEVER;
	if (has_own_turn)
		current->last_turn = ++turns->turn_count;
	schedule_show(schedule, next);
	return NEVER; /* schedule_show() has requested a redraw */
}

/* Rule 8: returns until when the current screen stays for being a new page, or LONG_AGO. */
static nanos new_page_stays_until(struct turns *turns, const struct lineup *lineup)
{
	const struct schedule *schedule = turns->schedule;
	nanos until = end_of_turn(schedule);

	if (schedule->current->serial != turns->new_page || now_of(turns) >= until)
		turns->new_page = 0;
	bool may_stay =
		lineup->top <= PRIORITY_INFO && schedule->current->priority != PRIORITY_HIDDEN;

	return turns->new_page && may_stay ? until : LONG_AGO;
}

nanos turns_advance(struct turns *turns)
{
	if (keep_covered(turns))
		return NEVER;
	nanos due = NEVER;
	struct lineup lineup = make_lineup(turns, &due);

	settle(turns, &lineup);
	nanos stays_until = new_page_stays_until(turns, &lineup);

	if (stays_until != LONG_AGO)
		due = earlier(due, stays_until);
	else if (lineup_includes(&lineup, turns->schedule->current))
		due = earlier(due, rotate(turns, &lineup));
	else
		due = earlier(due, preempt(turns, &lineup));
	return earlier(due, schedule_timeout_at(turns->schedule));
}
