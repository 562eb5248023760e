#include "config/section.h"

#include "config/values.h"
#include "util/log.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* LCDd uses the default for most keys that have no value, so such a line counts as left out. */
static bool is_left_empty(const struct section *section, const struct ini_entry *entry)
{
	struct config_key key;

	if (entry->value[0] || entry->flag)
		return false;
	return key_find(section->kind, entry->key, &key) < 0 ||
	       !(key.flags & (KEY_MAY_BE_EMPTY | KEY_NEEDS_VALUE | KEY_ACCESS));
}

const struct ini_entry *section_find(const struct section *section, const char *key)
{
	for (int i = 0; i < section->ini->count; i++) {
		const struct ini_entry *entry = &section->ini->entries[i];

		if (ini_matches(entry, section->name, key) &&
		    !(key && is_left_empty(section, entry)))
			return entry;
	}
	return NULL;
}

int section_describe_entry(const char *path, const struct ini_entry *entry, const char *reason,
			   struct failure *failure)
{
	return failure_set(failure, "%s:%d: %.60s=%.60s: %s", path, entry->line, entry->key,
			   entry->value, reason);
}

PRINTF_LIKE(4, 0)
static int format_problem(const struct section *section, const struct ini_entry *entry,
			  struct failure *failure, const char *format, va_list args)
{
	char reason[sizeof(failure->text)];

	vsnprintf(reason, sizeof(reason), format, args);
	if (entry && entry->line)
		return section_describe_entry(section->path, entry, reason, failure);
	if (entry && entry->flag)
		return failure_set(failure, "%s %.60s: %s", entry->flag, entry->value, reason);

	const struct ini_entry *first = section_find(section, NULL);

	if (first && first->line)
		return failure_set(failure, "%s:%d: [%s]: %s", section->path, first->line,
				   section->name, reason);
	return failure_set(failure, "%s: [%s]: %s", section->path, section->name, reason);
}

int section_fail_at(const struct section *section, const struct ini_entry *entry,
		    const char *format, ...)
{
	va_list args;

	va_start(args, format);
	format_problem(section, entry, section->failure, format, args);
	va_end(args);
	return -1;
}

int section_fail(const struct section *section, const char *key, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	format_problem(section, key ? section_find(section, key) : NULL, section->failure, format,
		       args);
	va_end(args);
	return -1;
}

void section_warn(const struct section *section, const struct ini_entry *entry, const char *format,
		  ...)
{
	struct failure failure;
	va_list args;

	va_start(args, format);
	format_problem(section, entry, &failure, format, args);
	va_end(args);
	log_warning("%s", failure.text);
}

static void warn_unknown(const struct section *section, const struct ini_entry *entry)
{
	const char *nearest = key_nearest(section->kind, entry->key);

	if (nearest)
		section_warn(section, entry, "unknown key, ignored; did you mean %s?", nearest);
	else
		section_warn(section, entry,
			     "unknown key, ignored; lcdmux.conf(5) lists those of [%s]",
			     section->name);
}

static bool has_prefixed_pin_key(const struct section *section, const struct config_key *key)
{
	char name[32];

	snprintf(name, sizeof(name), "pin_%s", key->name);
	return section_find(section, name);
}

/* first is the earlier entry for the same key, or NULL. */
static int read_entry(const struct section *section, const struct config_key *key,
		      const struct ini_entry *entry, const struct ini_entry *first, void *target)
{
	struct failure failure = { "" };

	/*
	 * The first entry takes precedence, unless the key is a list. Even then, a list that is
	 * given by flags replaces the one in the file.
	 */
	if (first && (key->kind < KIND_TEXTS || (first->flag && !entry->flag))) {
		if (first->line && entry->line && strcmp(first->value, entry->value) != 0)
			section_warn(section, entry, "ignored, because line %d sets it first",
				     first->line);
		return 0;
	}
	if (key->flags & KEY_MISSPELT && has_prefixed_pin_key(section, key))
		return 0;
	if (key->flags & KEY_MISSPELT)
		section_warn(section, entry, "taken as pin_%s; write it so", key->name);
	if (value_read(key, entry, (char *)target + key->offset, &failure))
		return section_fail_at(section, entry, "%s", failure.text);
	if (failure.text[0])
		section_warn(section, entry, "%s", failure.text);
	return 0;
}

int section_read(const struct section *section, void *target)
{
	const struct ini_entry *first_entries[MAX_TABLE_KEYS] = { NULL };
	struct config_key key;

	for (int i = 0; key_at(i, &key); i++)
		if (key.sections & section->kind)
			value_set_default(&key, (char *)target + key.offset);
	for (int i = 0; i < section->ini->count; i++) {
		const struct ini_entry *entry = &section->ini->entries[i];

		if (!ini_matches(entry, section->name, NULL))
			continue;
		int index = key_find(section->kind, entry->key, &key);

		if (index < 0)
			warn_unknown(section, entry);
		if (index < 0 || key.kind == KIND_IGNORED)
			continue;
		if (is_left_empty(section, entry)) {
			section_warn(section, entry, "ignored, because it has no value%s%s",
				     key.default_text ? "; the default is " : "",
				     key.default_text ? key.default_text : "");
			continue;
		}
		if (read_entry(section, &key, entry, first_entries[index], target))
			return -1;
		if (!first_entries[index])
			first_entries[index] = entry;
	}
	return 0;
}

void section_reload(enum section_kind kind, const char *name, void *running, const void *fresh)
{
	struct config_key key;

	for (int i = 0; key_at(i, &key); i++) {
		if (!(key.sections & kind) || key.flags & KEY_MISSPELT)
			continue;
		char *old = (char *)running + key.offset;
		const char *value = (const char *)fresh + key.offset;

		if (value_is_same(&key, old, value))
			continue;
		if (key.flags & KEY_LIVE)
			memcpy(old, value, value_size(&key));
		else
			log_warning("[%s] %s has changed, which needs a restart; the old value "
				    "stays until then",
				    name, key.name);
	}
}
