#include "scene/pages/page.h"

#include "scene/pages/value_problem.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* How soon the reports are told of a change to a page that is not on show. */
#define OFF_SCREEN_DELAY (250 * MILLISECOND)
#define TIME_TO_SEE_A_MARK (2 * SECOND)

void pages_init(struct pages *pages, const struct page_setup *setup)
{
	const struct messages *messages = setup->incidents->messages;

	*pages = (struct pages){ *setup, messages->turns, messages->context, .common.pages = pages,
				 .next_due = NEVER };
	TAILQ_INIT(&pages->list);
}

struct page *page_find(const struct page_owner *owner, const char *name)
{
	return MAP_GET(&owner->by_name, name, struct page);
}

struct value *page_find_value(const struct page *page, const char *label)
{
	return page ? MAP_GET(&page->by_label, label, struct value) : NULL;
}

const char *page_heading(const struct page *page)
{
	return strcmp(page->screen->id, DEFAULT_PAGE) ? page->screen->id : "";
}

struct budget *page_budget(const struct page_owner *owner)
{
	const struct page_setup *setup = &owner->pages->setup;

	return owner->machine ? setup->owned_budget : setup->budget;
}

static void note_lasting_change(const struct page *page)
{
	struct pages *pages = page->owner->pages;

	pages->lasting_changes += !page->owner->machine;
	redraw_request(&pages->context->redraw);
}

struct page *page_new(struct page_owner *owner, const char *name)
{
	struct pages *pages = owner->pages;
	struct page *page = alloc_zeroed(sizeof(*page));

	page->owner = owner;
	page->next_due = NEVER;
	page->turn_began_at = page->sheets_began_at = LONG_AGO;
	TAILQ_INIT(&page->values);
	page->screen = screen_new(pages->context, NULL, name);
	page->screen->source = pages->setup.source;
	page->screen->owner = page;
	page->screen->priority = DEFAULT_PAGE_PRIORITY;
	page->screen->is_fallback = true;
	map_add(&owner->by_name, &page->entry, page->screen->id);
	TAILQ_INSERT_TAIL(&pages->list, page, link);
	pages->owned_count += owner->machine != NULL;
	schedule_add(pages->turns->schedule, page->screen);
	return page;
}

void page_note_new_shape(struct page *page)
{
	page->version = page->shape_version = ++page->screen->context->last_serial;
	redraw_request(&page->screen->context->redraw);
}

/* Values come and go seldom, and move others anyway, so this is when rooms catch up with texts. */
static void note_other_values(struct page *page)
{
	struct value *value;

	TAILQ_FOREACH(value, &page->values, link)
		value_widen_room(value);
	page_note_new_shape(page);
	note_lasting_change(page);
}

struct value *page_add_value(struct page *page, const char *label)
{
	struct value *value = value_new(page, label, context_now(page->screen->context));

	note_other_values(page);
	map_add(&page->by_label, &value->entry, value->label);
	TAILQ_INSERT_TAIL(&page->values, value, link);
	return value;
}

static void count_mark(struct page *page, int change)
{
	page->marks += change;
	page->screen->has_mark = page->marks;
}

void page_update_value(struct value *value)
{
	struct page *page = value->page;
	struct pages *pages = page->owner->pages;
	enum grade old_grade = value->grade, old_held = value->mark.held;
	enum severity old_problem = value->problem;

	value_review(value, pages->context->time);
	if (page->owner->machine)
		value->goes_at = NEVER;
	value->due = earlier(value->due, value->goes_at);
	value_problem_update(value);
	count_mark(page, (value->grade > GRADE_IN_ORDER) - (old_grade > GRADE_IN_ORDER));
	if (value->grade > old_grade &&
	    (!page->newly_marked || value->grade > page->newly_marked->grade))
		page->newly_marked = value;
	if (value->grade != old_grade || value->mark.held != old_held ||
	    value->problem != old_problem)
		note_lasting_change(page);
	page->version = ++pages->context->last_serial;
	page->next_due = earlier(page->next_due, value->due);
	pages->next_due = earlier(pages->next_due, value->due);
	redraw_request_within(&pages->context->redraw,
			      page->screen->is_current ? BATCH_TIME : OFF_SCREEN_DELAY);
}

static void free_value(struct value *value)
{
	struct page *page = value->page;
	const struct value **pointers[] = { &page->newcomer, &page->newly_marked,
					    &page->first_shown };

	for (int i = 0; i < COUNT(pointers); i++)
		if (*pointers[i] == value)
			*pointers[i] = NULL;
	count_mark(page, -(value->grade > GRADE_IN_ORDER));
	budget_charge(page_budget(page->owner), &value->charge, 0);
	map_remove(&page->by_label, &value->entry);
	TAILQ_REMOVE(&page->values, value, link);
	value_free(value);
}

/* let_go, which may be NULL, is called for each value first. */
static void free_page(struct page *page, void (*let_go)(struct value *value))
{
	struct pages *pages = page->owner->pages;

	for (struct value *value = TAILQ_FIRST(&page->values), *next; value; value = next) {
		next = TAILQ_NEXT(value, link);
		if (let_go)
			let_go(value);
		free_value(value);
	}
	note_lasting_change(page);
	pages->owned_count -= page->owner->machine != NULL;
	map_remove(&page->owner->by_name, &page->entry);
	TAILQ_REMOVE(&pages->list, page, link);
	schedule_remove(pages->turns->schedule, page->screen);
	screen_free(page->screen);
	free(page);
}

void page_remove(struct page *page)
{
	free_page(page, value_problem_end);
}

void page_remove_value(struct value *value)
{
	struct page *page = value->page;

	if (page->by_label.count == 1) {
		page_remove(page);
		return;
	}
	value_problem_end(value);
	free_value(value);
	note_other_values(page);
}

static void free_pages_of(struct page_owner *owner, void (*let_go)(struct value *value))
{
	for (struct page *page = TAILQ_FIRST(&owner->pages->list), *next; page; page = next) {
		next = TAILQ_NEXT(page, link);
		if (page->owner == owner)
			free_page(page, let_go);
	}
}

void pages_clear(struct pages *pages)
{
	assert(LIST_EMPTY(&pages->owners));
	free_pages_of(&pages->common, NULL);
}

static bool is_instance_taken(const struct pages *pages, const struct page_owner *owner)
{
	const struct page_owner *other;

	LIST_FOREACH(other, &pages->owners, link)
		if (other->instance == owner->instance && !strcmp(other->machine, owner->machine))
			return true;
	return false;
}

struct page_owner *pages_add_owner(struct pages *pages, const char *machine)
{
	struct page_owner *owner = alloc_zeroed(sizeof(*owner));

	owner->pages = pages;
	owner->machine = alloc_string(machine);
	while (is_instance_taken(pages, owner))
		owner->instance++;
	LIST_INSERT_HEAD(&pages->owners, owner, link);
	return owner;
}

void page_owner_remove(struct page_owner *owner)
{
	free_pages_of(owner, value_problem_abandon);
	LIST_REMOVE(owner, link);
	free(owner->machine);
	free(owner);
}

static const struct value *worst_value(const struct page *page)
{
	const struct value *value, *worst = NULL;

	TAILQ_FOREACH(value, &page->values, link)
		if (value->grade > (worst ? worst->grade : GRADE_IN_ORDER))
			worst = value;
	return worst;
}

/*
 * A page that has come up for its new labels starts with them, and with the worst value if that is
 * one of them, or has only just come up, as when a script sets a page one value at a time. A label
 * that could not come up when it was new starts no later turn.
 */
static const struct value *first_of_turn(const struct page *page, nanos now)
{
	const struct value *worst = worst_value(page), *value = page->newcomer;

	if (!value || page->screen->serial != page->owner->pages->turns->new_page)
		return worst;
	if (worst && worst == page->first_shown && now - page->sheets_began_at < TIME_TO_SEE_A_MARK)
		return worst;
	while (value && value != worst)
		value = TAILQ_NEXT(value, link);
	return value ? value : page->newcomer;
}

void page_follow_turn(struct page *page)
{
	const struct screen *screen = page->screen;
	nanos turn_began_at = page->owner->pages->turns->schedule->turn_began_at;
	nanos now = context_now(screen->context);
	/* A value whose mark comes and goes must not keep the other sheets off the panel. */
	bool may_turn_to_mark =
		page->sheets_began_at == turn_began_at ||
		(page->newly_marked && page->newly_marked->grade > page->grade_turned_to) ||
		now >= page->sheets_began_at + screen->duration * context_tick(screen->context);

	if (page->turn_began_at != turn_began_at) {
		page->first_shown = first_of_turn(page, now);
		page->turn_began_at = page->sheets_began_at = turn_began_at;
	} else if (page->newly_marked && may_turn_to_mark) {
		page->first_shown = page->newly_marked;
		page->grade_turned_to = page->newly_marked->grade;
		page->sheets_began_at = now;
	}
	page->newcomer = page->newly_marked = NULL;
}

/* This may free the page. */
static void advance_page(struct page *page, nanos now, bool is_all_due)
{
	struct pages *pages = page->owner->pages;

	page->next_due = NEVER;
	for (struct value *value = TAILQ_FIRST(&page->values), *next; value; value = next) {
		next = TAILQ_NEXT(value, link);
		if (is_all_due || value->due <= now)
			page_update_value(value);
		if (value->goes_at <= now) {
			page_remove_value(value);
			continue;
		}
		page->next_due = earlier(page->next_due, value->due);
		pages->next_due = earlier(pages->next_due, value->due);
	}
}

static void advance_pages(struct pages *pages, bool is_all_due)
{
	nanos now = context_now(pages->context);

	pages->next_due = NEVER;
	for (struct page *page = TAILQ_FIRST(&pages->list), *next; page; page = next) {
		next = TAILQ_NEXT(page, link);
		if (is_all_due || page->next_due <= now)
			advance_page(page, now, is_all_due);
		else
			pages->next_due = earlier(pages->next_due, page->next_due);
	}
}

nanos pages_advance(struct pages *pages)
{
	if (pages->next_due <= context_now(pages->context))
		advance_pages(pages, false);
	return pages->next_due;
}

void pages_review(struct pages *pages)
{
	advance_pages(pages, true);
}
