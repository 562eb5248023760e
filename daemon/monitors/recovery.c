#include "monitors/recovery.h"

#include "monitors/monitor_text.h"
#include "scene/messages/severity.h"
#include "util/base.h"

#include <ctype.h>
#include <string.h>
#include <utf8proc.h>

/* Room for the letters of a monitor's text, with a blank after each word and one at the start. */
#define WORDS_SIZE (MAX_MONITOR_TEXT + 3)

/* A text's words in lower case, sorted into three lists, with a blank on both sides of each. */
struct sorted_words {
	char over[WORDS_SIZE], trouble[WORDS_SIZE], others[WORDS_SIZE];
};

/* Returns the size of the character at text, and sets *is_letter for a letter, digit or accent. */
static size_t read_character(const char *text, bool *is_letter)
{
	int32_t code;
	utf8proc_ssize_t size = utf8proc_iterate((const uint8_t *)text, -1, &code);
	utf8proc_category_t category = size > 0 ? utf8proc_category(code) : UTF8PROC_CATEGORY_LO;

	*is_letter = category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NO &&
		     code != EMOJI_SELECTOR;
	return size > 0 ? (size_t)size : 1;
}

static void add_word(struct sorted_words *words, const char *word)
{
	enum verdict verdict = severity_look_up(word).verdict;
	char *list = verdict == VERDICT_UNKNOWN ? words->others : words->trouble;

	/* A recovery is often labelled with one of these. */
	if (!strcmp(word, "info") || !strcmp(word, "notice"))
		return;
	string_append(verdict == VERDICT_OVER ? words->over : list, WORDS_SIZE, "%s ", word);
}

static void sort_words(const char *text, struct sorted_words *words)
{
	char word[MAX_MONITOR_TEXT + 1];
	size_t length = 0;

	*words = (struct sorted_words){ " ", " ", " " };
	for (const char *at = text; *at || length;) {
		bool is_letter = false;
		const char *next = *at ? at + read_character(at, &is_letter) : at;

		for (; is_letter && at < next && length < MAX_MONITOR_TEXT; at++)
			word[length++] = (char)tolower((unsigned char)*at);
		word[length] = '\0';
		if (!is_letter && length) {
			add_word(words, word);
			length = 0;
		}
		at = next;
	}
}

static bool has_all(const char *list, const char *wanted)
{
	for (const char *at = wanted, *end; (end = strchr(at + 1, ' ')); at = end)
		if (!memmem(list, strlen(list), at, (size_t)(end - at) + 1))
			return false;
	return true;
}

bool recovery_matches(const char *text, bool is_over, const char *failure)
{
	struct sorted_words new, old;

	sort_words(text, &new);
	if (!is_over && !new.over[1])
		return false;
	sort_words(failure, &old);
	/* "min is OK" says nothing about "max is CRITICAL", and "up" may be in both texts. */
	return !strcmp(new.others, old.others) && has_all(old.trouble, new.trouble) &&
	       (is_over || strlen(new.over) > strlen(old.over) || !has_all(old.over, new.over));
}
