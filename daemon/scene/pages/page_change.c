#include "scene/pages/page_change.h"

#include "scene/pages/value_problem.h"

#include <math.h>
#include <string.h>

/* After a start, the senders of overdue values have this long, or their ttl, to report. */
#define MAX_GRACE (SECOND * 5 * 60)

/* What one entry is to become. */
struct draft {
	struct value *old;		     /* or NULL */
	const struct value_options *options; /* NULL if they stay; otherwise the draft owns them */
	struct value_reading reading;
	size_t charge;
	char shown[SHOWN_TEXT_SIZE];
};

void page_change_init(struct page_change *change)
{
	*change = (struct page_change){ DEFAULT_PAGE, MESSAGE_UNSET, NAN, .level = NAN };
}

int page_check_name(const char *what, const char *name, struct failure *failure)
{
	if (!*name || strlen(name) > MAX_VALUE_LABEL)
		return failure_set(failure, "%s must be 1 to %d bytes long", what, MAX_VALUE_LABEL);
	return 0;
}

static const struct value_options *options_of(const struct draft *draft)
{
	if (draft->options)
		return draft->options;
	return draft->old ? draft->old->options : &no_value_options;
}

static void discard(struct draft *draft)
{
	if (draft->options)
		value_options_free(draft->options);
}

static int draft_options(struct page_change *change, struct draft *draft, struct failure *failure)
{
	const struct value_options *old = options_of(draft);
	struct option_error error;
	enum severity unused;

	if (!value_options_differ(old, change->options))
		return 0;
	if (!(draft->options = value_options_change(old, change->options, &error))) {
		change->field = error.name;
		return failure_set(failure, "%s", error.text);
	}
	change->field = value_option_name(VALUE_MISSING);
	if (value_read_missing(draft->options, &unused))
		return 0;
	return failure_set(
		failure,
		"missing must be emergency, critical, error, warning, info or never, not "
		"\"%.40s\"",
		draft->options->given[VALUE_MISSING]);
}

/*
 * A limit that cannot judge the text that comes with it is a mistake. A sysinfo or the values file
 * sends both together even when they did not come together.
 */
static int check_fit(struct page_change *change, const struct page_owner *owner,
		     const struct value_entry *entry, const struct draft *draft,
		     struct failure *failure)
{
	const struct time_source *time = owner->pages->context->time;

	if (!(change->options[VALUE_WARN] || change->options[VALUE_CRIT]) || owner->machine ||
	    change->memento || draft->reading.kind == TEXT_IS_UNKNOWN)
		return 0;
	int limit =
		value_judge(options_of(draft), &draft->reading, draft->shown, time_now(time), time)
			.unfit_limit;

	if (limit < 0 || !(change->options[limit] ||
			   (limit == VALUE_CRIT && options_of(draft)->given[VALUE_WARN] &&
			    !options_of(draft)->warn.words)))
		return 0;
	change->field = value_option_name(limit);
	return failure_set(failure, "%s %.40s cannot judge \"%.40s\" of %.40s: %s", change->field,
			   options_of(draft)->given[limit], entry->text, entry->label,
			   isnan(draft->reading.level)
				   ? "send a number, or give a limit of words"
				   : "give the limit and the text the same kind of unit");
}

/* Whatever it returns, the draft has to be committed or discarded. */
static int make_draft(struct page_change *change, const struct page_owner *owner,
		      const struct page *page, const struct value_entry *entry, struct draft *draft,
		      struct failure *failure)
{
	draft->old = page_find_value(page, entry->label);
	draft->options = NULL;
	draft->charge = 0;
	change->field = "label";
	if (!draft->old && page_check_name("label", entry->label, failure))
		return -1;
	change->field = "text";
	if (strlen(entry->text) > MAX_VALUE_TEXT)
		return failure_set(failure,
				   "text of %.40s is too long (limit %d bytes): shorten it",
				   entry->label, MAX_VALUE_TEXT);
	if (draft_options(change, draft, failure))
		return -1;
	value_text_read(entry->text, options_of(draft), &draft->reading, draft->shown);
	if (draft->reading.kind == TEXT_IS_WORDS && !isnan(change->level))
		draft->reading = (struct value_reading){ TEXT_IS_WORDS, change->level };
	draft->charge =
		budget_excess(page_budget(owner), value_memory(entry->label, options_of(draft),
							       entry->text, draft->shown));
	return check_fit(change, owner, entry, draft, failure);
}

/* What the entries of a change add up to. */
struct growth {
	int values;
	size_t old_charge, charge;
};

static void add_growth(struct growth *growth, const struct draft *draft)
{
	growth->values += !draft->old;
	growth->old_charge += draft->old ? draft->old->charge : 0;
	growth->charge += draft->charge;
}

static int check_room(struct page_change *change, const struct page_owner *owner,
		      const struct page *page, struct growth growth, struct failure *failure)
{
	const struct budget *budget = page_budget(owner);
	int page_count = owner->machine ? owner->pages->owned_count : owner->by_name.count;

	change->field = "page";
	change->is_over_limit = true;
	if (!page && page_count >= MAX_PAGES)
		return failure_set(failure, "Too many pages (limit %d): unset one, or add to one",
				   MAX_PAGES);
	change->field = "label";
	if ((page ? page->by_label.count : 0) + growth.values > MAX_VALUES)
		return failure_set(failure,
				   "Too many values on page %.40s (limit %d): unset one, or use "
				   "another page",
				   change->page, MAX_VALUES);
	change->field = "text";
	if (!budget_allows(budget, growth.old_charge, growth.charge))
		return failure_set(
			failure,
			"Too much in values (limit %d MiB for all together): unset some, "
			"or leave out plots and long texts",
			budget_limit_mib(budget));
	change->is_over_limit = false;
	return 0;
}

static struct page *update_page(const struct page_change *change, struct page_owner *owner,
				struct page *page)
{
	struct pages *pages = owner->pages;

	if (!page)
		page = page_new(owner, change->page);
	bool moves = change->priority != MESSAGE_UNSET &&
		     change->priority != (int)page->screen->priority;
	bool is_retimed =
		!isnan(change->sheet_seconds) && change->sheet_seconds != page->sheet_seconds;

	if (moves)
		schedule_set_priority(pages->turns->schedule, page->screen, change->priority);
	if (is_retimed)
		page->sheet_seconds = change->sheet_seconds;
	pages->lasting_changes += (moves || is_retimed) && !owner->machine;
	return page;
}

/* The text was no report, so this undoes what value_report() has made of it. */
static void restore(struct value *value, const struct value_memento *memento, nanos now)
{
	value->reported_at = memento->reported_at;
	value->is_restored = true;
	value->grace_until = now + earlier(nanos_of_seconds(value->options->ttl), MAX_GRACE);
	value->problem = memento->problem;
	value->mark.held = max_int(value->mark.held, memento->grade);
	value->mark.reports_inside = 0;
	value->mark.is_problem = value->problem != SEVERITY_NOT_GIVEN &&
				 mark_grade(&value->mark) >= value->options->alert;
	value->series_is_restored = value->series && memento->plot;
	if (value->series_is_restored)
		series_restore(value->series, memento->plot, memento->saved_at);
}

static void announce(struct value *value)
{
	struct page *page = value->page;

	if (!page->newcomer)
		page->newcomer = value;
	turns_announce(page->owner->pages->turns, page->screen);
}

static void commit(const struct page_change *change, struct page *page,
		   const struct value_entry *entry, struct draft *draft)
{
	struct pages *pages = page->owner->pages;
	const struct time_source *time = pages->context->time;
	struct value *value = draft->old ? draft->old : page_add_value(page, entry->label);
	bool is_saved = !page->owner->machine;
	enum grade old_held = value->mark.held;

	if (draft->options)
		value_set_options(value, draft->options, time_now(time));
	if (!draft->old && !change->memento)
		value_problem_adopt(value);
	pages->text_changes += is_saved && (value->options->ttl || value->options->form == AS_AGE ||
					    strcmp(value->text, entry->text) != 0);
	if (value_report(value, entry->text, &draft->reading, draft->shown, time) || draft->options)
		page_note_new_shape(page);
	pages->lasting_changes += is_saved && (draft->options || value->mark.held != old_held);
	budget_charge(page_budget(page->owner), &value->charge, draft->charge);
	if (change->memento) {
		restore(value, change->memento, time_now(time));
		value_problem_adopt(value);
	} else if (!draft->old && is_saved) {
		announce(value);
	}
	page_update_value(value);
}

/* Checks the entries together, the last one first. This leaves the draft of the first. */
static int check_all(struct page_change *change, const struct page_owner *owner,
		     const struct page *page, const struct value_entry *entries, int count,
		     struct draft *draft, struct failure *failure)
{
	struct growth growth = { 0 };

	for (int i = count - 1; i >= 0; i--) {
		if (make_draft(change, owner, page, &entries[i], draft, failure))
			return -1;
		add_growth(&growth, draft);
		if (i)
			discard(draft);
	}
	return check_room(change, owner, page, growth, failure);
}

int page_change_apply(struct page_change *change, struct page_owner *owner,
		      const struct value_entry *entries, int count, struct failure *failure)
{
	struct page *page = page_find(owner, change->page);
	struct draft draft;

	assert(count >= 1);
	change->field = "page";
	if (!page && page_check_name("page", change->page, failure))
		return -1;
	if (check_all(change, owner, page, entries, count, &draft, failure)) {
		discard(&draft);
		return -1;
	}
	page = update_page(change, owner, page);
	commit(change, page, entries, &draft);
	for (int i = 1; i < count; i++) {
		if (make_draft(change, owner, page, &entries[i], &draft, failure))
			discard(&draft);
		else
			commit(change, page, &entries[i], &draft);
	}
	return 0;
}
