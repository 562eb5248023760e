#include "proto/json_scan.h"

#include <stdint.h>
#include <string.h>

/*
 * json-c gives every object a hash table of 16 entries, and every array room for 32. These are its
 * internals, so test_limits.c compares them with what the installed version allocates.
 */
static const uint16_t costs[256] = { ['{'] = 900, ['['] = 400, [','] = 100, [':'] = 100 };

static const char *skip_blanks(const char *text)
{
	return text + strspn(text, JSON_BLANKS);
}

static const char *skip_string(const char *at)
{
	for (at++;; at += 2) {
		at += strcspn(at, "\"\\");
		if (*at == '"')
			return at + 1;
		if (!at[0] || !at[1])
			return at + strlen(at);
	}
}

/* json-c also takes comments and single quotes, within which brackets would be miscounted here. */
static const char *count_all_the_rest(const char *at, size_t *memory)
{
	for (; *at; at++)
		*memory += costs[(unsigned char)*at];
	return at;
}

const char *json_skip_value(const char *text, size_t *memory)
{
	const char *at = skip_blanks(text);
	size_t blanks = 0;
	int depth = 0;

	*memory = 0;
	if (!strchr("{[\"/'", *at))
		return at + strcspn(at, ",]}" JSON_BLANKS);
	while (*at) {
		if (*at == '"') {
			at = skip_string(at);
		} else if (*at == ' ') {
			blanks++;
			at++;
		} else if (*at == '/' || *at == '\'') {
			at = count_all_the_rest(at, memory);
		} else {
			if (*at == '{' || *at == '[')
				depth++;
			else if (*at == '}' || *at == ']')
				depth--;
			*memory += costs[(unsigned char)*at++];
		}
		if (!depth)
			break;
	}
	*memory += 2 * ((size_t)(at - text) - blanks);
	return at;
}

const char *json_find_member(const char *text, const char *name)
{
	const char *at = skip_blanks(text);
	size_t length = strlen(name), unused;

	for (char before = '{'; *at == before; before = ',') {
		const char *key = skip_blanks(at + 1);

		if (*key != '"')
			return NULL;
		at = skip_blanks(skip_string(key));
		if (*at != ':')
			return NULL;
		at = skip_blanks(at + 1);
		if (!strncmp(key + 1, name, length) && key[length + 1] == '"')
			return at;
		at = skip_blanks(json_skip_value(at, &unused));
	}
	return NULL;
}

/* Returns the first place from `target` on that is not within an escape. `at` is not within one. */
static char *align_to_escapes(char *at, char *target)
{
	for (char *escape; at < target && (escape = memchr(at, '\\', (size_t)(target - at)));)
		at = escape + (escape[1] == 'u' ? sizeof("\\u0000") - 1 : 2);
	return at > target ? at : target;
}

void json_shorten_strings(char *text, size_t kept)
{
	for (char *start = text, *end; (start = strchr(start, '"')); start = end) {
		end = (char *)skip_string(start);
		if ((size_t)(end - start) <= 3 * kept)
			continue;
		char *gap = align_to_escapes(start, start + kept);
		char *tail = align_to_escapes(gap, end - kept);

		memmove(gap, tail, (size_t)(end - tail));
		memset(gap + (end - tail), ' ', (size_t)(tail - gap));
	}
}
