#include "render/transliterate.h"

#include <assert.h>
#include <ctype.h>
#include <string.h>
#include <utf8proc.h>

#define FIRST_GREEK 0x370
#define FIRST_CYRILLIC 0x400
#define LAST_CYRILLIC 0x4ff

static const struct sound {
	uint32_t letter;
	char spelling[sizeof "shch"];
	char in_one_cell; /* if that is not the spelling's first letter */
} sounds[] = { { U'а', "a" },	    { U'б', "b" },	 { U'в', "v" },	      { U'г', "g" },
	       { U'д', "d" },	    { U'е', "e" },	 { U'ж', "zh" },      { U'з', "z" },
	       { U'и', "i" },	    { U'й', "y" },	 { U'к', "k" },	      { U'л', "l" },
	       { U'м', "m" },	    { U'н', "n" },	 { U'о', "o" },	      { U'п', "p" },
	       { U'р', "r" },	    { U'с', "s" },	 { U'т', "t" },	      { U'у', "u" },
	       { U'ф', "f" },	    { U'х', "kh", 'h' }, { U'ц', "ts", 'c' }, { U'ч', "ch" },
	       { U'ш', "sh" },	    { U'щ', "shch" },	 { U'ъ', "'" },	      { U'ы', "y" },
	       { U'ь', "'" },	    { U'э', "e" },	 { U'ю', "yu", 'u' }, { U'я', "ya", 'a' },
	       { U'ё', "yo", 'e' }, { U'ђ', "dj" },	 { U'є', "ye", 'e' }, { U'ѕ', "dz", 'z' },
	       { U'і', "i" },	    { U'ї', "yi", 'i' }, { U'ј', "j" },	      { U'љ', "lj" },
	       { U'њ', "nj" },	    { U'ћ', "c" },	 { U'ў', "w" },	      { U'џ', "dz" },
	       { U'ґ', "g" },	    { U'α', "a" },	 { U'β', "v" },	      { U'γ', "g" },
	       { U'δ', "d" },	    { U'ε', "e" },	 { U'ζ', "z" },	      { U'η', "i" },
	       { U'θ', "th" },	    { U'ι', "i" },	 { U'κ', "k" },	      { U'λ', "l" },
	       { U'μ', "m" },	    { U'ν', "n" },	 { U'ξ', "x" },	      { U'ο', "o" },
	       { U'π', "p" },	    { U'ρ', "r" },	 { U'ς', "s" },	      { U'σ', "s" },
	       { U'τ', "t" },	    { U'υ', "y" },	 { U'φ', "f" },	      { U'χ', "ch", 'h' },
	       { U'ψ', "ps" },	    { U'ω', "o" } };

static const struct sound *find_exactly(int32_t code)
{
	for (int i = 0; i < COUNT(sounds); i++)
		if (sounds[i].letter == (uint32_t)code)
			return &sounds[i];
	return NULL;
}

/* A letter with an accent that the table lacks has the sound of its base letter. */
static const struct sound *find_sound(const struct cell *cell)
{
	int32_t parts[4];

	if (cell->drawn || cell->byte || cell->code < FIRST_GREEK || cell->code > LAST_CYRILLIC)
		return NULL;
	int32_t lower = utf8proc_tolower((int32_t)cell->code);
	const struct sound *sound = find_exactly(lower);

	if (!sound &&
	    utf8proc_decompose_char(lower, parts, COUNT(parts), UTF8PROC_DECOMPOSE, NULL) > 1)
		sound = find_exactly(parts[0]);
	return sound;
}

enum script transliterate_script(const struct cell *cell)
{
	if (!find_sound(cell))
		return SCRIPT_OTHER;
	return cell->code < FIRST_CYRILLIC ? SCRIPT_GREEK : SCRIPT_CYRILLIC;
}

static bool is_capital(const struct cell *cell)
{
	return utf8proc_category((int32_t)cell->code) == UTF8PROC_CATEGORY_LU;
}

/*
 * Moves the cells from x on to the right by count, if that pushes out nothing but blanks. One blank
 * stays before anything that cannot move. Returns whether it did.
 */
static bool make_room(struct cell *row, int columns, int x, int count)
{
	int limit = x, end = x;

	for (; limit < columns && row[limit].may_move; limit++)
		if (row[limit].code != ' ')
			end = limit + 1;
	if (end + count + (limit < columns ? 1 : 0) > limit)
		return false;
	memmove(row + x + count, row + x, (size_t)(end - x) * sizeof(*row));
	return true;
}

void transliterate_word(struct cell *row, int columns, int x)
{
	struct cell word[MAX_COLUMNS];
	int length = 0, extra = 0;

	while (x > 0 && find_sound(&row[x - 1]))
		x--;
	for (const struct sound *sound;
	     x + length < columns && (sound = find_sound(&row[x + length])); length++) {
		word[length] = row[x + length];
		extra += (int)strlen(sound->spelling) - 1;
	}
	assert(length > 0);
	bool in_full = make_room(row, columns, x, extra);
	bool all_capitals = length > 1 && is_capital(&word[length - 1]);

	for (const struct cell *cell = word; cell < word + length; cell++) {
		const struct sound *sound = find_sound(cell);

		assert(sound);
		int count = in_full ? (int)strlen(sound->spelling) : 1;

		for (int i = 0; i < count; i++, x++) {
			int letter = !in_full && sound->in_one_cell ? sound->in_one_cell
								    : sound->spelling[i];

			if (is_capital(cell) && (!i || all_capitals))
				letter = toupper(letter);
			row[x] = *cell;
			row[x].code = (uint32_t)letter;
		}
	}
}
