#include "scene/layout/label.h"

#include <string.h>

#define MIN_STUMP 3
#define MAX_CONTRACTED 5 /* the longest word that loses its vowels, as Disk does in Dsk */

/* The characters that have been chosen so far. */
struct selection {
	const struct label *label;
	int room; /* that is left */
	bool is_kept[MAX_LABEL_LENGTH];
};

void label_decode(struct label *label, const char *bytes, enum text_mode mode)
{
	struct text text;

	text_decode(&text, bytes, strlen(bytes), mode);
	label->length = min_int(text.length, MAX_LABEL_LENGTH);
	memcpy(label->codes, text.codes, (size_t)label->length * sizeof(*text.codes));
}

static bool is_one_of(uint32_t code, const char *characters)
{
	return code && code < 0x80 && strchr(characters, (int)code);
}

static bool is_separator(uint32_t code)
{
	return is_one_of(code, " -_./:");
}

static bool is_digit(uint32_t code)
{
	return code >= '0' && code <= '9';
}

static void keep(struct selection *selection, int first, int end)
{
	for (int at = max_int(first, 0); at < end && selection->room; at++) {
		selection->room -= !selection->is_kept[at];
		selection->is_kept[at] = true;
	}
}

/* Returns where the label first differs from the other, past any separator, or its length. */
static int first_difference(const struct label *label, const struct label *other)
{
	int at = 0;

	while (at < label->length && at < other->length && label->codes[at] == other->codes[at])
		at++;
	while (at < label->length && is_separator(label->codes[at]))
		at++;
	return at;
}

/* Keeps the run of characters round `at` that are, or are not, of a kind. */
static void keep_run(struct selection *selection, int at, bool (*is_of_kind)(uint32_t code),
		     bool is, int before)
{
	const struct label *label = selection->label;
	int first = at, end = at;

	while (first && is_of_kind(label->codes[first - 1]) == is)
		first--;
	while (end < label->length && is_of_kind(label->codes[end]) == is)
		end++;
	if (end > at)
		keep(selection, first - before, end);
}

/* The steps are in the order of what is most worth its room. */
static void select_characters(struct selection *selection, const bool *differs)
{
	int length = selection->label->length;

	for (int at = 0; at < length; at++)
		if (differs[at])
			keep(selection, at, at + 1);
	for (int at = 0; at < length; at++)
		if (differs[at])
			keep_run(selection, at, is_digit, true, 0);
	keep(selection, 0, !is_separator(selection->label->codes[0]));
	for (int at = length - 1; at >= 0; at--)
		if (differs[at])
			keep_run(selection, at, is_separator, false, 1);
	keep(selection, 0, length);
}

/* A letter or two of a later word say nothing, unless they are what differs. */
static void drop_stumps(struct selection *selection, const bool *differs)
{
	const struct label *label = selection->label;

	for (int start = 1; start < label->length; start++) {
		int end = start;

		while (end < label->length && selection->is_kept[end] && !differs[end] &&
		       label->codes[end] != ' ')
			end++;
		if (label->codes[start - 1] == ' ' && end < label->length &&
		    end - start < MIN_STUMP && !selection->is_kept[end] && label->codes[end] != ' ')
			memset(selection->is_kept + start, 0, (size_t)(end - start) * sizeof(bool));
	}
}

/* Drops small vowels from the end of a short word, if that is enough. */
static bool contract(const struct label *label, int room, struct label *out)
{
	int excess = label->length - room;

	*out = *label;
	for (int at = label->length - 2; at > 0 && excess; at--) {
		if (!is_one_of(label->codes[at], "aeiou"))
			continue;
		memmove(out->codes + at, out->codes + at + 1,
			(size_t)(--out->length - at) * sizeof(*out->codes));
		excess--;
	}
	return !excess;
}

/* Whether another label could be shortened to this, by losing vowels or its end. */
static bool could_be_another(const struct label *labels, int count, int index,
			     const struct label *contracted)
{
	size_t size = (size_t)contracted->length * sizeof(*contracted->codes);
	struct label other;

	for (int i = 0; i < count; i++) {
		if (i == index || labels[i].length < contracted->length)
			continue;
		contract(&labels[i], contracted->length, &other);
		if (!memcmp(other.codes, contracted->codes, size) ||
		    !memcmp(labels[i].codes, contracted->codes, size))
			return true;
	}
	return false;
}

void label_shorten(const struct label *labels, int count, int index, int room, struct label *out)
{
	const struct label *label = &labels[index];
	struct selection selection = { label, max_int(room, 0) };
	bool differs[MAX_LABEL_LENGTH + 1] = { 0 };

	out->length = label->length;
	memcpy(out->codes, label->codes, (size_t)label->length * sizeof(*out->codes));
	if (label->length <= room)
		return;
	if (label->length <= MAX_CONTRACTED && room >= 3 && contract(label, room, out) &&
	    !could_be_another(labels, count, index, out))
		return;
	for (int other = 0; other < count; other++)
		differs[first_difference(label, &labels[other])] = true;
	select_characters(&selection, differs);
	drop_stumps(&selection, differs);
	out->length = 0;
	for (int at = 0; at < label->length; at++) {
		bool follows_a_blank = out->length && out->codes[out->length - 1] == ' ';

		if (selection.is_kept[at] && !(follows_a_blank && label->codes[at] == ' '))
			out->codes[out->length++] = label->codes[at];
	}
	while (out->length && out->codes[out->length - 1] == ' ')
		out->length--;
}
