/*
 * Pages: named lists of values. Each has a screen, which takes turns as a fallback screen does. A
 * page is made by its first value, and goes with its last.
 */
#ifndef SCENE_PAGES_PAGE_H
#define SCENE_PAGES_PAGE_H

#include "scene/incidents/incident.h"
#include "scene/pages/value.h"

#define DEFAULT_PAGE "main"
#define DEFAULT_PAGE_PRIORITY PRIORITY_BACKGROUND

/*
 * Has the pages of one connection that owns them, which go with it and are never saved. A scene has
 * one more, with no machine, for the pages that anybody may set.
 */
struct page_owner {
	LIST_ENTRY(page_owner) link;
	struct pages *pages;
	struct map by_name;
	char *machine; /* owned */
	int instance;  /* from 0, among the owners that give the same machine */
};

struct page {
	struct map_entry entry;
	TAILQ_ENTRY(page) link;
	struct page_owner *owner;
	struct screen *screen; /* has its name as its id, and its priority */
	double sheet_seconds;  /* or 0 for the default */

	TAILQ_HEAD(, value) values; /* in the order of their first `set` */
	struct map by_label;
	int marks;
	nanos next_due; /* no value is due before this */

	/* These are unique in the scene. The first changes with anything that may show. */
	uint64_t version;
	uint64_t shape_version; /* changes with what decides where each value goes */

	/* Borrowed, or NULL: the first that is new since the page was on show, and the worst that
	 * has got a mark since then. */
	const struct value *newcomer, *newly_marked;

	/* Set by page_follow_turn(). The sheet with this value was the first at that time. */
	const struct value *first_shown; /* borrowed; NULL for the first sheet */
	nanos turn_began_at, sheets_began_at;
	enum grade grade_turned_to; /* of the last mark that the page has turned to */
};

struct page_setup {
	struct incidents *incidents;
	const struct screen_source *source; /* for each page's screen */
	struct budget *budget, *owned_budget;
};

/* All the pages of one scene. It owns them and their owners. */
struct pages {
	struct page_setup setup;
	struct turns *turns;
	struct screen_context *context;

	TAILQ_HEAD(, page) list; /* the oldest first */
	struct page_owner common;
	LIST_HEAD(, page_owner) owners;
	int owned_count;
	nanos next_due;

	/* These count what belongs in the values file: at once, and when it is next saved. */
	uint64_t lasting_changes, text_changes;
};

/* Copies *setup, and borrows what it points to, which must outlive pages. */
void pages_init(struct pages *pages, const struct page_setup *setup);

/* Frees every page, and leaves their problems alone. Remove the owners first. */
void pages_clear(struct pages *pages);

/* Copies machine. The result is valid until it is passed to page_owner_remove(). */
struct page_owner *pages_add_owner(struct pages *pages, const char *machine);

/* Frees the owner and its pages. Their problems stay for a while, in case it returns. */
void page_owner_remove(struct page_owner *owner);

/* These return what they find, which is borrowed, or NULL. page may be NULL. */
struct page *page_find(const struct page_owner *owner, const char *name);
struct value *page_find_value(const struct page *page, const char *label);

/* Returns the heading, which may be empty. */
const char *page_heading(const struct page *page);

/* The budget that the owner's values are charged to. */
struct budget *page_budget(const struct page_owner *owner);

/* These check no limit, and copy the name or the label. Give a new page a value at once. */
struct page *page_new(struct page_owner *owner, const char *name);
struct value *page_add_value(struct page *page, const char *label);

/* Call after changing a value's options, or a page's, or what value_report() says. */
void page_note_new_shape(struct page *page);

/* Call after changing a value. Reviews it, and passes the result on to the page and the problem. */
void page_update_value(struct value *value);

/* These free it, and end the problems. The last value takes its page with it. */
void page_remove_value(struct value *value);
void page_remove(struct page *page);

/* Call while the page is the current screen. Decides which sheet comes first, and when. */
void page_follow_turn(struct page *page);

/* Reviews the values that are due. Returns when to call again. */
nanos pages_advance(struct pages *pages);

/* Reviews every value, for when the calendar clock has been set or ages have been corrected. */
void pages_review(struct pages *pages);

#endif
