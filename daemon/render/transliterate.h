/* Spells Cyrillic and Greek words by sound in ASCII, for a panel that cannot show their letters. */
#ifndef RENDER_TRANSLITERATE_H
#define RENDER_TRANSLITERATE_H

#include "render/frame.h"

enum script { SCRIPT_OTHER, SCRIPT_CYRILLIC, SCRIPT_GREEK };

/* Returns SCRIPT_OTHER for a cell that is not a letter which can be transliterated. */
enum script transliterate_script(const struct cell *cell);

/*
 * Replaces every letter of the word around row[x], which must be one that can be transliterated.
 * A sound such as "zh" gets all its letters if the rest of the row may move and has room for them.
 * Otherwise each letter stays in its cell.
 */
void transliterate_word(struct cell *row, int columns, int x);

#endif
