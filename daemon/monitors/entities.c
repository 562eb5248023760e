#include "monitors/entities.h"

#include "util/base.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#define LOWER "abcdefghijklmnopqrstuvwxyz"
#define UPPER "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define DIGITS "0123456789"
#define MAX_NAME 32
#define FIRST_LATIN_1 0xa0

struct named_character {
	const char *name;
	int32_t code;
};

/* In the order of their codes, from FIRST_LATIN_1. */
static const char *const latin_1_names[] = {
	"nbsp",	  "iexcl",  "cent",   "pound",	"curren", "yen",    "brvbar", "sect",	"uml",
	"copy",	  "ordf",   "laquo",  "not",	"shy",	  "reg",    "macr",   "deg",	"plusmn",
	"sup2",	  "sup3",   "acute",  "micro",	"para",	  "middot", "cedil",  "sup1",	"ordm",
	"raquo",  "frac14", "frac12", "frac34", "iquest", "Agrave", "Aacute", "Acirc",	"Atilde",
	"Auml",	  "Aring",  "AElig",  "Ccedil", "Egrave", "Eacute", "Ecirc",  "Euml",	"Igrave",
	"Iacute", "Icirc",  "Iuml",   "ETH",	"Ntilde", "Ograve", "Oacute", "Ocirc",	"Otilde",
	"Ouml",	  "times",  "Oslash", "Ugrave", "Uacute", "Ucirc",  "Uuml",   "Yacute", "THORN",
	"szlig",  "agrave", "aacute", "acirc",	"atilde", "auml",   "aring",  "aelig",	"ccedil",
	"egrave", "eacute", "ecirc",  "euml",	"igrave", "iacute", "icirc",  "iuml",	"eth",
	"ntilde", "ograve", "oacute", "ocirc",	"otilde", "ouml",   "divide", "oslash", "ugrave",
	"uacute", "ucirc",  "uuml",   "yacute", "thorn",  "yuml",   NULL
};

static const struct named_character entities[] = { { "amp", U'&' },   { "lt", U'<' },
						   { "gt", U'>' },    { "quot", U'"' },
						   { "apos", U'\'' }, { "ndash", U'–' },
						   { "mdash", U'—' }, { "lsquo", U'‘' },
						   { "rsquo", U'’' }, { "ldquo", U'“' },
						   { "rdquo", U'”' }, { "hellip", U'…' },
						   { "bull", U'•' },  { "euro", U'€' },
						   { "trade", U'™' }, { "minus", U'−' },
						   { "le", U'≤' },    { "ge", U'≥' },
						   { "ne", U'≠' },    { "larr", U'←' },
						   { "uarr", U'↑' },  { "rarr", U'→' },
						   { "darr", U'↓' },  { "check", U'✓' },
						   { "cross", U'✗' }, { 0 } };

static const struct named_character shortcodes[] = { { "white_check_mark", U'✓' },
						     { "heavy_check_mark", U'✓' },
						     { "large_green_circle", U'✓' },
						     { "green_circle", U'✓' },
						     { "x", U'✗' },
						     { "red_circle", U'✗' },
						     { "no_entry", U'✗' },
						     { "warning", '!' },
						     { "exclamation", '!' },
						     { "rotating_light", '!' },
						     { 0 } };

static int32_t find_name(const struct named_character *table, const char *name)
{
	while (table->name && strcmp(table->name, name) != 0)
		table++;
	return table->code;
}

/* Copies the name between text[0] and `end`. Returns the length of the whole reference, or 0. */
static size_t read_name(const char *text, const char *allowed, char end, char name[MAX_NAME + 1])
{
	size_t length = strspn(text + 1, allowed);

	if (!length || length > MAX_NAME || text[1 + length] != end)
		return 0;
	*(char *)mempcpy(name, text + 1, length) = '\0';
	return length + 2;
}

static int32_t numeric_code(const char *digits)
{
	bool is_hex = *digits == 'x' || *digits == 'X';
	char *end;
	long code = strtol(is_hex ? digits + 1 : digits, &end, is_hex ? 16 : 10);

	if (*end || code <= 0 || code > INT32_MAX || !utf8proc_codepoint_valid((int32_t)code))
		return 0;
	/* The text has been filtered already, so a control character must not come back. */
	return code == '\n' || utf8proc_category((int32_t)code) != UTF8PROC_CATEGORY_CC
		       ? (int32_t)code
		       : ' ';
}

size_t entity_at(const char *text, int32_t *code)
{
	char name[MAX_NAME + 1];
	size_t length = *text == '&' ? read_name(text, LOWER UPPER DIGITS "#", ';', name) : 0;

	if (!length)
		return 0;
	int latin_1 = name_index(latin_1_names, name);

	if (*name == '#')
		*code = numeric_code(name + 1);
	else if (latin_1 >= 0)
		*code = FIRST_LATIN_1 + latin_1;
	else
		*code = find_name(entities, name);
	return *code ? length : 0;
}

size_t shortcode_at(const char *text, int32_t *code)
{
	char name[MAX_NAME + 1];
	size_t length = *text == ':' ? read_name(text, LOWER DIGITS "_", ':', name) : 0;

	if (!length || !strchr(LOWER, *name))
		return 0;
	*code = find_name(shortcodes, name);
	return length;
}
