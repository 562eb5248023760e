#include "state/values_file.h"

#include "scene/pages/page_change.h"
#include "state/deferred_json.h"
#include "state/header.h"
#include "util/json_stream.h"

#include <math.h>
#include <string.h>

#define MAX_ITEM_SIZE 65536 /* above any value, even if each of its bytes takes six */

/* One item of the file. It borrows its strings. */
struct saved_value {
	const char *display, *page;
	int priority;
	double sheet_seconds;
	struct value_entry entry;
	struct value_memento memento;
};

static const char *const grade_names[] = { "none", "warning", "critical", NULL };

#define VALUE(kind, member) SAVED_##kind, offsetof(struct saved_value, member)

static const struct saved_member value_record[] = {
	{ "display", VALUE(BYTES, display), true },
	{ "page", VALUE(BYTES, page), true },
	{ "priority", VALUE(NAME, priority), .names = priority_names },
	{ "duration", VALUE(REAL, sheet_seconds) },
	{ "label", VALUE(BYTES, entry.label), true },
	{ "text", VALUE(BYTES, entry.text), true },
	{ "age", VALUE(AGE, memento.reported_at), true },
	{ "mark", VALUE(NAME, memento.grade), .names = grade_names },
	{ "problem", VALUE(NAME, memento.problem), .names = severity_names },
	{ 0 },
};

/* The record for an array of options. They are saved as they were written. */
static void describe_options(struct saved_member record[VALUE_OPTION_COUNT + 1])
{
	for (int i = 0; i < VALUE_OPTION_COUNT; i++)
		record[i] = (struct saved_member){ value_option_name(i), SAVED_BYTES,
						   (size_t)i * sizeof(char *) };
	record[VALUE_OPTION_COUNT] = (struct saved_member){ 0 };
}

static void add_value(struct deferred_json *json, const struct scene *scene,
		      const struct value *value, const struct saved_member *option_record,
		      bool with_plot)
{
	const struct page *page = value->page;
	enum priority priority = page->screen->priority;
	struct saved_value saved = {
		scene->name,
		page->screen->id,
		priority == DEFAULT_PAGE_PRIORITY ? MESSAGE_UNSET : (int)priority,
		page->sheet_seconds ? page->sheet_seconds : NAN,
		{ value->label, value->text },
		{ value->reported_at, value->mark.held ? (int)value->mark.held : -1,
		  value->problem }
	};
	double levels[SERIES_SLOTS];

	deferred_bracket(json, NULL, '{');
	deferred_record(json, value_record, &saved);
	deferred_bracket(json, "options", '{');
	deferred_record(json, option_record, value->options->given);
	deferred_bracket(json, NULL, '}');
	if (with_plot && value->series) {
		series_columns(value->series, context_now(&scene->context), SERIES_SLOTS, levels);
		deferred_levels(json, "plot", levels, SERIES_SLOTS);
	}
	deferred_bracket(json, NULL, '}');
}

struct state *values_capture(const struct hub *hub, const struct state_timestamp *now,
			     bool with_plots)
{
	struct state *state = state_new(VALUES_FORMAT, now, hub_now(hub));
	struct saved_member option_record[VALUE_OPTION_COUNT + 1];
	const struct page *page;
	const struct value *value;

	describe_options(option_record);
	deferred_bracket(&state->json, "values", '[');
	for (int i = 0; i < hub->scene_count; i++) {
		TAILQ_FOREACH(page, &hub->scenes[i]->pages.list, link) {
			if (page->owner->machine)
				continue;
			TAILQ_FOREACH(value, &page->values, link)
				add_value(&state->json, hub->scenes[i], value, option_record,
					  with_plots);
			state->has_ages = true;
		}
	}
	deferred_bracket(&state->json, NULL, ']');
	return state;
}

struct values_reader {
	struct hub *hub;
	struct file_header header;
	struct saved_member option_record[VALUE_OPTION_COUNT + 1];
	enum restore_pass pass;
	nanos saved_at;
	bool has_list, has_orphans;
	int without_room;
};

static bool read_plot(struct json_object *array, double levels[SERIES_SLOTS])
{
	if (!json_object_is_type(array, json_type_array) ||
	    json_object_array_length(array) != SERIES_SLOTS)
		return false;
	for (size_t i = 0; i < SERIES_SLOTS; i++) {
		struct json_object *level = json_object_array_get_idx(array, i);

		levels[i] = NAN;
		if (level && !record_read_number(level, -INFINITY, INFINITY, &levels[i]))
			return false;
	}
	return true;
}

/* A value that is refused is counted, so the file is kept and the others are restored. */
static void restore_value(struct values_reader *reader, const struct saved_value *saved,
			  struct page_change *change)
{
	struct display *display =
		restore_target(reader->hub, saved->display, reader->pass, &reader->has_orphans);
	struct failure unused;

	if (!display)
		return;
	struct page_owner *owner = &display->scene->pages.common;

	change->page = saved->page;
	change->priority = saved->priority;
	change->sheet_seconds = saved->sheet_seconds;
	change->memento = &saved->memento;
	if (page_find_value(page_find(owner, saved->page), saved->entry.label) ||
	    page_change_apply(change, owner, &saved->entry, 1, &unused))
		reader->without_room++;
}

static bool read_value(struct values_reader *reader, struct json_object *object)
{
	struct saved_value saved = { .priority = MESSAGE_UNSET,
				     .sheet_seconds = NAN,
				     .memento = { .problem = SEVERITY_NOT_GIVEN,
						  .saved_at = reader->saved_at } };
	struct json_object *plot = json_object_object_get(object, "plot");
	struct page_change change;
	double levels[SERIES_SLOTS];

	page_change_init(&change);
	if (!record_read(value_record, object, reader->saved_at, &saved) ||
	    !record_read(reader->option_record, json_object_object_get(object, "options"), 0,
			 change.options) ||
	    (plot && !read_plot(plot, levels)) || saved.sheet_seconds < 0 ||
	    saved.sheet_seconds > MAX_SHEET_SECONDS)
		return false;
	saved.memento.plot = plot ? levels : NULL;
	restore_value(reader, &saved, &change);
	return true;
}

static int visit(void *context, const char *name, int index, struct json_object *value,
		 struct failure *failure)
{
	struct values_reader *reader = context;
	bool is_list = !strcmp(name, "values");

	if (index >= 0 && is_list && !read_value(reader, value))
		return failure_set(failure, "damaged in value %d", index + 1);
	if (index >= 0 || reader->pass != PASS_CHECK)
		return 0;
	reader->has_list |= is_list && !value;
	return header_read(&reader->header, name, value, failure);
}

static int run_pass(struct values_reader *reader, FILE *in, enum restore_pass pass,
		    struct failure *failure)
{
	reader->pass = pass;
	return json_stream_read(in, MAX_ITEM_SIZE, visit, reader, failure);
}

int values_restore(struct hub *hub, FILE *in, const struct state_timestamp *now,
		   struct restoration *restoration, struct failure *failure)
{
	struct values_reader reader = { hub, header_start(now, VALUES_FORMAT) };

	describe_options(reader.option_record);
	if (run_pass(&reader, in, PASS_CHECK, failure))
		return -1;
	if (!header_is_whole(&reader.header) || !reader.has_list)
		return failure_set(failure, "not a values file of lcdmux");
	*restoration = header_restoration(&reader.header, hub_now(hub));
	reader.saved_at = restoration_saved_at(restoration);
	if (run_pass(&reader, in, PASS_OWN, failure) ||
	    (reader.has_orphans && run_pass(&reader, in, PASS_ORPHANS, failure)))
		reader.without_room++;
	return reader.without_room;
}

void values_age(const struct restoration *restoration, struct hub *hub, nanos time)
{
	struct page *page;
	struct value *value;

	for (int i = 0; time && i < hub->scene_count; i++) {
		TAILQ_FOREACH(page, &hub->scenes[i]->pages.list, link) {
			TAILQ_FOREACH(value, &page->values, link) {
				if (value->is_restored)
					value->reported_at -= time;
				if (value->series && value->series_is_restored)
					series_age(value->series, time, hub_now(hub));
			}
		}
		pages_review(&hub->scenes[i]->pages);
	}
}
