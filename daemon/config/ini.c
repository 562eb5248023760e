#include "config/ini.h"

#include "proto/ini_lines.h"

#include <stdlib.h>
#include <string.h>

#define MAX_NAME_LENGTH 200

struct parser {
	struct ini *ini;
	const char *section, *key; /* those being read, or NULL */
	struct ini_lines lines;
};

struct ini_entry *ini_add(struct ini *ini, const char *section, const char *key, const char *value,
			  const char *flag)
{
	/* The capacity is not stored: it doubles whenever the count reaches a power of two. */
	if (!(ini->count & (ini->count - 1)))
		ini->entries = must(realloc(ini->entries, (size_t)max_int(1, 2 * ini->count) *
								  sizeof(*ini->entries)));
	ini->entries[ini->count] = (struct ini_entry){ alloc_string(section), alloc_string(key),
						       alloc_string(value), 0, flag };
	return &ini->entries[ini->count++];
}

bool ini_matches(const struct ini_entry *entry, const char *section, const char *key)
{
	return !strcasecmp(entry->section, section) && (!key || !strcasecmp(entry->key, key));
}

const struct ini_entry *ini_find(const struct ini *ini, const char *section, const char *key)
{
	for (int i = 0; i < ini->count; i++)
		if (ini_matches(&ini->entries[i], section, key))
			return &ini->entries[i];
	return NULL;
}

const struct ini_entry *ini_find_line(const struct ini *ini, int line)
{
	for (int i = 0; line && i < ini->count; i++)
		if (ini->entries[i].line == line)
			return &ini->entries[i];
	return NULL;
}

void ini_clear(struct ini *ini)
{
	for (int i = 0; i < ini->count; i++) {
		free(ini->entries[i].section);
		free(ini->entries[i].key);
		free(ini->entries[i].value);
	}
	free(ini->entries);
	*ini = (struct ini){ 0 };
}

static char *skip_name(char *at)
{
	while (!strchr("=[]\"", *at) && ini_skip_blanks(at) == at)
		at++;
	return at;
}

/* Returns the character that a backslash followed by c stands for. c must not be NUL. */
static char unescape(char c)
{
	static const char letters[] = "abfnrtv", controls[] = "\a\b\f\n\r\t\v";
	const char *letter = strchr(letters, c);

	if (letter)
		return controls[letter - letters];
	return c;
}

/*
 * Copies the text between the quotes to *out, decoding escapes, and advances *out. Returns what
 * follows the closing quote, or NULL if that is missing.
 */
static char *read_quoted(char *at, char **out)
{
	for (at++; *at && *at != '"'; at++) {
		if (*at == '\\' && at[1]) {
			at++;
			*(*out)++ = unescape(*at);
		} else {
			*(*out)++ = *at;
		}
	}
	return *at ? at + 1 : NULL;
}

/*
 * Removes the value's quotes, escapes and blanks after commas, in place. Returns a static error
 * message, or NULL on success.
 */
static const char *read_value(char *at)
{
	char *out = at;

	while (*at && ini_skip_blanks(at) == at) {
		if (strchr("=[]", *at))
			return "a value with = [ or ] in it needs double quotes round it";
		if (*at == '"') {
			at = read_quoted(at, &out);
			if (!at)
				return "the closing double quote is missing";
		} else if ((*out++ = *at++) == ',' && !ini_is_only_comment(at)) {
			at = ini_skip_blanks(at);
		}
	}
	if (!ini_is_only_comment(at))
		return "a value with blanks in it needs double quotes round it";
	*out = '\0';
	return NULL;
}

static const char *read_section(struct parser *parser, char *at)
{
	char *name = ini_skip_blanks(at + 1), *end = skip_name(name);

	at = ini_skip_blanks(end);
	if (end == name || end - name > MAX_NAME_LENGTH || *at != ']' ||
	    !ini_is_only_comment(at + 1))
		return "a section starts with its name in brackets on a line of its own, such as "
		       "[server]";
	*end = '\0';
	parser->section = name;
	return NULL;
}

static const char *read_line(struct parser *parser, char *at)
{
	char *end = skip_name(at), *equals = ini_skip_blanks(end);

	parser->key = NULL;
	if (*at == '[')
		return read_section(parser, at);
	bool has_equals = *equals == '=';

	*end = '\0';
	parser->key = at;
	if (end == at || !has_equals)
		return "write Key=value, or start a comment with #";
	if (!parser->section)
		return "this key is in no section; put [server] or another above it";

	char *value = ini_skip_blanks(equals + 1);

	if (ini_is_only_comment(value) && (value > equals + 1 || !*value))
		*value = '\0';
	const char *error = read_value(value);

	if (!error)
		ini_add(parser->ini, parser->section, at, value, NULL)->line = parser->lines.number;
	return error;
}

int ini_parse(struct ini *ini, const char *path, const char *bytes, size_t size,
	      struct failure *failure)
{
	struct parser parser = { .ini = ini };
	const char *error = NULL;

	if (!ini_lines_begin(&parser.lines, bytes, size))
		return failure_set(failure, "%s: " INI_NOT_TEXT, path);
	for (char *line; !error && (line = ini_lines_next(&parser.lines));)
		error = read_line(&parser, line);
	if (error && parser.key && *parser.key)
		failure_set(failure, "%s:%d: %.60s: %s", path, parser.lines.number, parser.key,
			    error);
	else if (error)
		failure_set(failure, "%s:%d: %s", path, parser.lines.number, error);
	free(parser.lines.text);
	return error ? -1 : 0;
}
