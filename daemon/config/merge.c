/*
 * The merge starts from the old config without its Driver lines and its panel's settings. It adds
 * those one at a time, and keeps each with which the config still loads and the panel is still the
 * one that was described. So the rules for what fits are the daemon's own.
 */
#include "config/merge.h"

#include "config/ini_write.h"
#include "config/resolve.h"
#include "config/unused_keys.h"
#include "config/values.h"
#include "proto/encoding.h"

#include <stdlib.h>
#include <string.h>

/* What becomes of one entry of the old config. */
struct decision {
	bool is_kept;
	char *reason; /* why it is dropped, or NULL if that needs no report */
};

struct merge {
	const char *path; /* of the old config */
	struct ini old, panel;
	const struct ini_entry *driver; /* the Driver line that the panel takes over, or NULL */
	const char *replaced;		/* the section of the display that it replaces */
	struct decision *decisions;	/* one for each entry of old */
	struct config *before;		/* the old [server] and [menu] */
	struct config *described;	/* the panel's file alone */
};

static struct decision *decision_for(const struct merge *merge, const struct ini_entry *entry)
{
	return &merge->decisions[entry - merge->old.entries];
}

static bool is_driver(const struct ini_entry *entry)
{
	return ini_matches(entry, "server", "Driver");
}

static bool is_in_panel(const struct ini_entry *entry)
{
	return ini_matches(entry, MERGE_SECTION, NULL);
}

/* Whether it is a setting of the replaced display that would have to be copied to the panel. */
static bool is_inherited(const struct merge *merge, const struct ini_entry *entry)
{
	return !is_in_panel(entry) && ini_matches(entry, merge->replaced, NULL);
}

/* Lists the entries that the new config has, by the decisions so far. Call ini_clear() after. */
static struct ini plan(const struct merge *merge)
{
	struct ini ini = { 0 };

	for (int i = 0; i < merge->old.count; i++) {
		const struct ini_entry *entry = &merge->old.entries[i];
		const struct ini_entry *given = ini_find(&merge->panel, MERGE_SECTION, entry->key);
		const char *value = entry->value;

		if (entry == merge->driver)
			value = MERGE_SECTION;
		else if (given && entry == ini_find(&merge->old, MERGE_SECTION, entry->key))
			value = given->value;
		else if ((is_driver(entry) || is_in_panel(entry)) && !merge->decisions[i].is_kept)
			continue;
		ini_add(&ini, entry->section, entry->key, value, NULL)->line = entry->line;
	}
	if (!merge->driver)
		ini_add(&ini, "server", "Driver", MERGE_SECTION, NULL);
	for (int i = 0; i < merge->panel.count; i++) {
		const struct ini_entry *given = &merge->panel.entries[i];

		if (is_in_panel(given) && !ini_find(&merge->old, MERGE_SECTION, given->key))
			ini_add(&ini, MERGE_SECTION, given->key, given->value, NULL);
	}
	for (int i = 0; i < merge->old.count; i++) {
		const struct ini_entry *entry = &merge->old.entries[i];

		if (is_inherited(merge, entry) && merge->decisions[i].is_kept)
			ini_add(&ini, MERGE_SECTION, entry->key, entry->value, NULL)->line =
				entry->line;
	}
	return ini;
}

static struct config *load_plan(const struct merge *merge, struct failure *failure)
{
	struct ini ini = plan(merge);
	struct config *config = config_from_ini(&ini, merge->path, failure);

	ini_clear(&ini);
	return config;
}

/* Returns NULL if the section is no display, as it can be with File=linux_input.so. */
static const struct display_config *find_panel(const struct config *config)
{
	for (int i = 0; i < config->display_count; i++)
		if (!strcasecmp(config->displays[i].name, MERGE_SECTION))
			return &config->displays[i];
	return NULL;
}

/* Compares the keys of these sections that have all the flags, in two structs. Skips Driver. */
static bool have_same_values(unsigned sections, unsigned flags, const void *a, const void *b)
{
	struct config_key key;

	for (int i = 0; key_at(i, &key); i++)
		if (key.sections & sections && (key.flags & flags) == flags &&
		    strcmp(key.name, "Driver") != 0 &&
		    !value_is_same(&key, (const char *)a + key.offset,
				   (const char *)b + key.offset))
			return false;
	return true;
}

/* A module that has its own wiring takes over none from another panel. */
static bool has_wiring_of_its_module(const struct display_config *panel,
				     const struct display_config *described)
{
	for (int signal = 0; described->hat && signal < SIGNAL_COUNT; signal++)
		if (strcmp(panel->wiring.pins[signal].line, described->wiring.pins[signal].line) !=
		    0)
			return false;
	return true;
}

static bool has_described_panel(const struct merge *merge, const struct config *config)
{
	const struct display_config *panel = find_panel(config);

	return panel &&
	       have_same_values(IN_PANEL, KEY_HARDWARE, panel, merge->described->displays) &&
	       has_wiring_of_its_module(panel, merge->described->displays);
}

static void drop(struct merge *merge, const struct ini_entry *entry, const char *reason)
{
	*decision_for(merge, entry) = (struct decision){ false, alloc_string(reason) };
}

/* Returns the error's text without the place, if the place is this entry. */
static const char *skip_place(const struct merge *merge, const struct ini_entry *entry,
			      const struct failure *error)
{
	struct failure place;

	section_describe_entry(merge->path, entry, "", &place);
	size_t length = strlen(place.text);

	return error->text + (strncmp(error->text, place.text, length) ? 0 : length);
}

static void keep_if_it_fits(struct merge *merge, const struct ini_entry *entry, bool is_hardware)
{
	struct failure failure;

	decision_for(merge, entry)->is_kept = true;
	struct config *config = load_plan(merge, &failure);

	if (!config && !is_hardware)
		drop(merge, entry, skip_place(merge, entry, &failure));
	else if (!config || !has_described_panel(merge, config))
		/* lcdmux-setup looks for these words. */
		drop(merge, entry, "it describes other hardware");
	free(config);
}

/* Whether the key has been decided on already, by an earlier line or by the replaced display. */
static bool is_overridden(const struct merge *merge, const struct ini_entry *entry)
{
	struct section section = { &merge->old, .name = entry->section, .kind = IN_PANEL };

	if (entry != section_find(&section, entry->key))
		return true;
	section.name = merge->replaced;
	return !ini_matches(entry, section.name, NULL) && section_find(&section, entry->key);
}

static void decide_on_setting(struct merge *merge, const struct ini_entry *entry)
{
	struct config_key key;

	if (ini_find(&merge->panel, MERGE_SECTION, entry->key))
		return;
	if (key_find(IN_PANEL, entry->key, &key) < 0)
		drop(merge, entry, "a panel has no such key");
	else if (key.kind < KIND_TEXTS && is_overridden(merge, entry))
		drop(merge, entry,
		     *entry->value ? "another line sets this key" : "it has no value");
	else if (key.flags & KEY_ACCESS && !ini_matches(entry, merge->replaced, NULL))
		drop(merge, entry, "its section was not in use, so this would let more clients in");
	else
		keep_if_it_fits(merge, entry, key.flags & KEY_HARDWARE);
}

/* This is a pass of its own, because one key can give another its effect. */
static int drop_unused_settings(struct merge *merge, struct failure *failure)
{
	struct config *config = load_plan(merge, failure);
	struct config_key key;
	struct failure reason;

	if (!config)
		return -1;
	for (int i = 0; i < merge->old.count; i++) {
		const struct ini_entry *entry = &merge->old.entries[i];

		if (merge->decisions[i].is_kept && !is_driver(entry) &&
		    key_is_unused(key_find(IN_PANEL, entry->key, &key), find_panel(config),
				  &reason))
			drop(merge, entry, reason.text);
	}
	free(config);
	return 0;
}

/*
 * Loads the entries with one section as their only driver. Without a section, that is a simulator.
 */
static struct config *load_with_one_driver(const struct ini *ini, const char *path,
					   const char *section, struct failure *failure)
{
	struct ini copy = { 0 };

	if (section)
		ini_add(&copy, "server", "Driver", section, NULL);
	for (int i = 0; i < ini->count; i++) {
		const struct ini_entry *entry = &ini->entries[i];

		if (!is_driver(entry) && (section || !ini_matches(entry, DEFAULT_DRIVER, NULL)))
			ini_add(&copy, entry->section, entry->key, entry->value, NULL)->line =
				entry->line;
	}
	struct config *config = config_from_ini(&copy, path, failure);

	ini_clear(&copy);
	return config;
}

static bool has_panels_device(const struct merge *merge, const char *section)
{
	struct failure unused;
	struct config *config = load_with_one_driver(&merge->old, merge->path, section, &unused);
	bool is_same =
		config && config_share_a_device(config->displays, merge->described->displays);

	free(config);
	return is_same;
}

/* The panel takes over the first of the Driver lines that rank highest, unless that rank is 0. */
static int rank_driver(const struct merge *merge, const char *section)
{
	if (!strcasecmp(section, MERGE_SECTION))
		return 3;
	if (!config_names_a_display(&merge->old, section))
		return 0;
	return has_panels_device(merge, section) ? 2 : 1;
}

static void choose_display_to_replace(struct merge *merge)
{
	int best = 0;

	merge->replaced = ini_find(&merge->old, "server", "Driver") ? "" : DEFAULT_DRIVER;
	for (int i = 0; i < merge->old.count; i++) {
		const struct ini_entry *entry = &merge->old.entries[i];
		int rank = is_driver(entry) ? rank_driver(merge, entry->value) : 0;

		if (rank > best) {
			best = rank;
			merge->driver = entry;
			merge->replaced = entry->value;
		}
	}
}

static int decide(struct merge *merge, struct failure *failure)
{
	const struct ini_entry *entries = merge->old.entries;

	merge->decisions = alloc_zeroed(((size_t)merge->old.count + 1) * sizeof(*merge->decisions));
	choose_display_to_replace(merge);
	for (int i = 0; i < merge->old.count; i++)
		if (is_driver(&entries[i]) && &entries[i] != merge->driver)
			keep_if_it_fits(merge, &entries[i], false);
	for (int i = 0; i < merge->old.count; i++)
		if (is_in_panel(&entries[i]) || is_inherited(merge, &entries[i]))
			decide_on_setting(merge, &entries[i]);
	return drop_unused_settings(merge, failure);
}

/* Whether each entry of a has one in b, with the same value and the same rank among its key's. */
static bool is_subset(const struct ini *a, const struct ini *b)
{
	for (int i = 0; i < a->count; i++) {
		const struct ini_entry *entry = &a->entries[i], *found = NULL;
		int rank = 0;

		for (int j = 0; j < i; j++)
			rank += ini_matches(&a->entries[j], entry->section, entry->key);
		for (int j = 0; j < b->count && !found; j++)
			if (ini_matches(&b->entries[j], entry->section, entry->key) && !rank--)
				found = &b->entries[j];
		if (!found || strcmp(found->value, entry->value) != 0)
			return false;
	}
	return true;
}

/*
 * Reads the new text as the daemon will, and compares it with the plan, the old file and the panel.
 */
static bool reads_back(const struct merge *merge, const struct ini *planned, const char *text)
{
	struct failure unused;
	struct ini ini = { 0 };
	struct config *config = NULL;

	if (!ini_parse(&ini, merge->path, text, strlen(text), &unused) &&
	    ini.count == planned->count && is_subset(planned, &ini))
		config = config_from_ini(&ini, merge->path, &unused);
	bool is_right = config && has_described_panel(merge, config) &&
			have_same_values(IN_SERVER | IN_MENU, 0, config, merge->before);

	free(config);
	ini_clear(&ini);
	return is_right;
}

static char *write_text(const struct merge *merge, const struct merge_file *old,
			struct failure *failure)
{
	struct ini planned = plan(merge);
	char *old_text = must(encoding_normalise(old->bytes, old->size));
	char *text = ini_rewrite(old_text, &merge->old, &planned);

	if (!reads_back(merge, &planned, text)) {
		failure_set(failure,
			    "%s: the changed file would not mean what it should; add the panel by "
			    "hand, as wiring.md shows",
			    merge->path);
		free(text);
		text = NULL;
	}
	free(old_text);
	ini_clear(&planned);
	return text;
}

static int read_files(struct merge *merge, const struct merge_file *old,
		      const struct merge_file *panel, struct failure *failure)
{
	if (!ini_parse(&merge->old, old->path, old->bytes, old->size, failure))
		merge->before = load_with_one_driver(&merge->old, old->path, NULL, failure);
	if (!merge->before)
		return failure_set(failure,
				   "%s. Correct that, or move the file away to start afresh",
				   failure->text);
	if (ini_parse(&merge->panel, panel->path, panel->bytes, panel->size, failure))
		return -1;
	if (!config_names_a_display(&merge->panel, MERGE_SECTION))
		return failure_set(
			failure,
			"%s needs a [" MERGE_SECTION "] section with Controller=", panel->path);
	merge->described = load_with_one_driver(&merge->panel, panel->path, MERGE_SECTION, failure);
	return merge->described ? 0 : -1;
}

static void report_changes(const struct merge *merge, merge_reporter *report, void *context)
{
	struct failure note;

	for (int i = 0; i < merge->old.count; i++) {
		const struct ini_entry *entry = &merge->old.entries[i];

		if (entry == merge->driver && strcasecmp(entry->value, MERGE_SECTION) != 0)
			failure_set(&note, "replaced by Driver=" MERGE_SECTION);
		else if (merge->decisions[i].reason)
			failure_set(&note, "dropped; %s", merge->decisions[i].reason);
		else
			continue;
		section_describe_entry(merge->path, entry, note.text, &note);
		report(context, note.text);
	}
}

char *config_merge(const struct merge_file *old, const struct merge_file *panel,
		   merge_reporter *report, void *context, struct failure *failure)
{
	struct merge merge = { .path = old->path };
	char *text = NULL;

	if (!read_files(&merge, old, panel, failure) && !decide(&merge, failure))
		text = write_text(&merge, old, failure);
	if (text)
		report_changes(&merge, report, context);
	for (int i = 0; merge.decisions && i < merge.old.count; i++)
		free(merge.decisions[i].reason);
	free(merge.decisions);
	free(merge.before);
	free(merge.described);
	ini_clear(&merge.old);
	ini_clear(&merge.panel);
	return text;
}
