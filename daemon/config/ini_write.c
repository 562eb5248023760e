#include "config/ini_write.h"

#include "proto/ini_lines.h"

#include <stdio.h>
#include <string.h>

static bool needs_quotes(const char *value)
{
	for (const unsigned char *at = (const unsigned char *)value; *at; at++)
		if (*at <= ' ' || *at > '~' || strchr("=[]\"#;", *at))
			return true;
	return false;
}

static void put_entry(const struct ini_entry *entry, FILE *out)
{
	if (!needs_quotes(entry->value)) {
		fprintf(out, "%s=%s\n", entry->key, entry->value);
		return;
	}
	fprintf(out, "%s=\"", entry->key);
	for (const char *at = entry->value; *at; at++) {
		if (*at == '\n' || *at == '\r')
			fputs(*at == '\n' ? "\\n" : "\\r", out);
		else
			fprintf(out, "%s%c", strchr("\"\\", *at) ? "\\" : "", *at);
	}
	fputs("\"\n", out);
}

/* Returns the entry of ini that has the line and the section of this one, or NULL. */
static const struct ini_entry *find_in_same_place(const struct ini *ini,
						  const struct ini_entry *entry)
{
	const struct ini_entry *found = ini_find_line(ini, entry->line);

	return found && ini_matches(found, entry->section, NULL) ? found : NULL;
}

static void put_new_entries(const struct ini *old, const struct ini *wanted, const char *section,
			    FILE *out)
{
	for (int i = 0; i < wanted->count; i++)
		if (ini_matches(&wanted->entries[i], section, NULL) &&
		    !find_in_same_place(old, &wanted->entries[i]))
			put_entry(&wanted->entries[i], out);
}

static bool is_last_of_section(const struct ini *ini, const struct ini_entry *entry)
{
	for (const struct ini_entry *at = entry + 1; at < ini->entries + ini->count; at++)
		if (ini_matches(at, entry->section, NULL))
			return false;
	return true;
}

char *ini_rewrite(const char *text, const struct ini *old, const struct ini *wanted)
{
	char *result;
	size_t size;
	FILE *out = must(open_memstream(&result, &size));

	for (int line = 1; *text; line++, text += ini_line_size(text)) {
		const struct ini_entry *before = ini_find_line(old, line);
		const struct ini_entry *after = before ? find_in_same_place(wanted, before) : NULL;

		if (!before || (after && !strcmp(before->value, after->value)))
			fprintf(out, "%.*s\n", (int)strcspn(text, "\r\n"), text);
		else if (after)
			put_entry(after, out);
		if (before && is_last_of_section(old, before))
			put_new_entries(old, wanted, before->section, out);
	}
	for (int i = 0; i < wanted->count; i++) {
		const char *section = wanted->entries[i].section;

		if (ini_find(old, section, NULL) ||
		    ini_find(wanted, section, NULL) != &wanted->entries[i])
			continue;
		fprintf(out, "%s[%s]\n", ftell(out) ? "\n" : "", section);
		put_new_entries(old, wanted, section, out);
	}
	fclose(out);
	return must(result);
}
