#include "client/sysinfo/secrets.h"

#include "client/sysinfo/machine.h"
#include "proto/encoding.h"

#include <ctype.h>
#include <string.h>
#include <sys/param.h>

#define HIDDEN "..."
#define END_OF_ARGUMENT " \t\n\"'`<>"
#define SEPARATORS END_OF_ARGUMENT "=:/@?&,;()[]{}|\\"
#define MIN_KEY_LENGTH 16

struct span {
	const char *at;
	size_t length;
};

static const char *const secret_names[] = { "*key",  "*token*", "*secret*", "*pass*",
					    "*pwd",  "*auth*",	"bearer",   "basic",
					    "*user", "-[apuw]", "*cookie",  NULL };

/* Bytes above 127 separate words too, because programs put names between typographic quotes. */
static bool is_separator(char byte)
{
	return (unsigned char)byte > 127 || strchr(SEPARATORS, byte);
}

/* Returns the first word at or after text. It is empty at the end. */
static struct span next_word(const char *text)
{
	size_t length = 0;

	while (*text && is_separator(*text))
		text++;
	while (!is_separator(text[length]))
		length++;
	return (struct span){ text, length };
}

static bool is_secret_name(struct span word)
{
	char name[64];

	snprintf(name, sizeof(name), "%.*s", (int)word.length, word.at);
	return matches_any(secret_names, name);
}

static bool looks_like_a_key(struct span word)
{
	size_t digits = 0, letters = 0;

	for (size_t i = 0; i < word.length; i++) {
		digits += isdigit((unsigned char)word.at[i]) != 0;
		letters += isalpha((unsigned char)word.at[i]) != 0;
	}
	return digits > 2 && letters && digits + letters >= MIN_KEY_LENGTH;
}

/* A very short secret would be found in many harmless words, so it has to be the whole word. */
static bool repeats(struct span word, struct span secret)
{
	return (secret.length > 3 || secret.length == word.length) &&
	       memmem(word.at, word.length, secret.at, secret.length);
}

/*
 * Whether word is part of an argument that the command gives to a secret name, as in --token=X,
 * "Bearer X" or -u me:X, or is a password that is joined to -p.
 */
static bool is_secret_in(const char *command, struct span word)
{
	for (struct span name = next_word(command); name.length;
	     name = next_word(name.at + name.length)) {
		const char *value = name.at + name.length;

		value += strspn(value, END_OF_ARGUMENT "=:");
		const char *end =
			is_secret_name(name) ? value + strcspn(value, END_OF_ARGUMENT) : value;

		for (struct span part = next_word(value); part.length && part.at < end;
		     part = next_word(part.at + part.length))
			if (repeats(word, part))
				return true;
		if (name.length > 2 && !strncmp(name.at, "-p", 2) &&
		    repeats(word, (struct span){ name.at + 2, name.length - 2 }))
			return true;
	}
	return false;
}

static void put(char *out, size_t size, const char *text, size_t length)
{
	size_t used = strlen(out);

	snprintf(out + used, size - used, "%.*s", (int)length, text);
}

/* Copies the host of a URL whose scheme has been copied, and returns the URL's end. */
static const char *put_host(char *out, size_t size, const char *url)
{
	const char *end = url + strcspn(url, END_OF_ARGUMENT);
	const char *at_sign = memrchr(url, '@', MIN((size_t)(end - url), strcspn(url, "?#")));
	const char *host = at_sign ? at_sign + 1 : url;
	size_t length = strcspn(host, END_OF_ARGUMENT "/?#");

	put(out, size, host, length);
	if (host + length < end)
		put(out, size, "/" HIDDEN, strlen("/" HIDDEN));
	return end;
}

/* Copies the next part of the line, and returns the rest. */
static const char *put_next(char *out, size_t size, const char *line, const char *command)
{
	struct span word = next_word(line);
	size_t argument = strcspn(line, END_OF_ARGUMENT);

	if (!strncmp(line, "://", 3)) {
		put(out, size, line, 3);
		return put_host(out, size, line + 3);
	}
	if (*line == '?' && argument > 1) {
		put(out, size, "?" HIDDEN, strlen("?" HIDDEN));
		return line + argument;
	}
	if (word.at > line) {
		put(out, size, line, 1);
		return line + 1;
	}
	if (looks_like_a_key(word) || is_secret_in(command, word))
		put(out, size, HIDDEN, strlen(HIDDEN));
	else
		put(out, size, word.at, word.length);
	if (line[word.length] != '=' || !is_secret_name(word))
		return line + word.length;
	put(out, size, "=" HIDDEN, strlen("=" HIDDEN));
	line += word.length + 1;
	line += strspn(line, "\"'");
	return line + strcspn(line, END_OF_ARGUMENT);
}

void secrets_hide(const char *line, const char *command, char *out, size_t size)
{
	*out = '\0';
	while (*line && strlen(out) + 1 < size)
		line = put_next(out, size, line, command);
	out[encoding_whole_characters(out, strlen(out))] = '\0';
}
