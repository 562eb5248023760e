#include "panel/rom.h"

#include "render/font.h"
#include "util/base.h"

#include <string.h>
#include <uchar.h>

#define FIRST_CODE 0x10 /* lower codes show the glyph slots */

const struct word rom_names[] = {
	{ ROM_DEFAULT_NAME, ROM_A00 },
	{ "A00", ROM_A00 },
	{ "hd44780_euro", ROM_A02 },
	{ "A02", ROM_A02 },
	{ "sed1278f_0b", ROM_0B },
	{ "0B", ROM_0B },
	{ "ea_ks0073", ROM_KS0073 },
	{ "none", ROM_NONE },
	{ 0 },
};

/*
 * The characters at consecutive ROM codes from `first`. They are given either as a string, in which
 * a space marks a code to skip, or as the range of code points `from` to `to`.
 */
struct rom_range {
	int first;
	const char16_t *characters;
	uint32_t from, to;
};

struct rom_table {
	const char *not_ascii; /* the ASCII characters whose codes show something else */
	struct rom_range runs[10];
};

static const struct rom_table tables[] = {
	/* The 5x10 forms of g, j, p, q and y are left out: a 5x8 panel cuts them off. */
	[ROM_A00] = { "\\~",
		      { { 0x5c, u"¥" },
			{ 0x7e, u"→←" },
			{ 0xa1, NULL, 0xff61, 0xff9f },
			{ 0xdf, u"°αäβεµσρ √  ˣ¢£ñö  θ∞ΩüΣπ  千万円÷ █" },
			{ 0xa5, u"·" },
			{ 0xe2, u"ß" } } },
	[ROM_A02] = { "",
		      { { 0x10, u"▶◀“”⏫⏬●↲↑↓→←≤≥▲▼" },
			{ 0x7f, u"⌂БДЖЗИЙЛПУЦЧШЩЪЫЭα♪ΓπΣσ♬τ ΘΩδ∞♥ε∩‖¡¢£¤¥¦§ƒ©ª«ЮЯ®‘°±²³₧µ¶·ω" },
			{ 0xb9, NULL, 0xb9, 0xff } } },
	[ROM_0B] = { "\\~",
		     { { 0x10, u"±" },
		       { 0x80, u"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ" },
		       { 0xb2, u"°" },
		       { 0xc5, u"↑↓→←" },
		       { 0xd4, u"ΓΔΘΛΞΠΣ ΦΨΩαβγδεζηθικλµνξπρστυχψω" },
		       { 0xe0, u"ß" } } },
	[ROM_KS0073] = { "$@[\\]^_`{|}~",
			 { { 0x24, u"¤" },
			   { 0x40, u"¡" },
			   { 0x5b, u"ÄÖÑÜ§¿" },
			   { 0x7b, u"äöñüà°" },
			   { 0x8c, u"±  µ" },
			   { 0xa1, u"£ ¥èéùìòÇ Øø Åå ¢" },
			   { 0xbc, u"ÆæßÉ    _ÈÊêç" },
			   { 0xe2, u"Á ÓÚÝáíóúýÔô" },
			   { 0xfa, u"[\\]{ }" } } },
	[ROM_NONE] = { "", { { FIRST_CODE, NULL, FIRST_CODE, 0xff } } },
};

/* Bytes that LCDd does not send as they are, but as the consecutive codes from `code`. */
static const struct {
	enum rom rom;
	int first, last, code;
} remapped_bytes[] = {
	{ ROM_A00, 0x1a, 0x1b, 0x7e },	  { ROM_0B, 0x1a, 0x1b, 0xc7 },
	{ ROM_0B, 0x80, 0x9f, 0x40 },	  { ROM_0B, 0xff, 0xff, 0xfd },
	{ ROM_KS0073, 0x1a, 0x1a, 0xdf }, { ROM_KS0073, 0x1b, 0x1b, 0xe1 },
	{ ROM_KS0073, 0x80, 0x8c, 0x10 }, { ROM_KS0073, 0x8d, 0x98, 0x8c },
	{ ROM_KS0073, 0x99, 0x9b, 0xb4 }, { ROM_KS0073, 0x9c, 0x9c, 0xbb },
	{ ROM_KS0073, 0x9d, 0x9d, 0xcf }, { ROM_KS0073, 0x9e, 0x9e, 0xde },
	{ ROM_KS0073, 0x9f, 0x9f, 0xe0 },
};

int rom_code_of_byte(enum rom rom, int byte)
{
	if (byte < FIRST_CODE || (byte >= 0xa0 && byte < 0xff && rom != ROM_NONE))
		return -1;
	for (int i = 0; i < COUNT(remapped_bytes); i++)
		if (remapped_bytes[i].rom == rom && byte >= remapped_bytes[i].first &&
		    byte <= remapped_bytes[i].last)
			return remapped_bytes[i].code + byte - remapped_bytes[i].first;
	return byte;
}

static bool is_ascii(const struct rom_table *table, uint32_t code)
{
	return code >= ' ' && code <= '~' && !strchr(table->not_ascii, (int)code);
}

static uint32_t run_at(const struct rom_range *run, int offset)
{
	if (run->characters)
		return run->characters[offset];
	return run->from + (uint32_t)offset <= run->to ? run->from + (uint32_t)offset : 0;
}

static int find_exactly(const struct rom_table *table, uint32_t code)
{
	if (is_ascii(table, code))
		return (int)code;
	for (const struct rom_range *run = table->runs; run->first; run++)
		for (int i = 0; run_at(run, i); i++)
			if (run_at(run, i) == code)
				return run->first + i;
	return -1;
}

int rom_find(enum rom rom, uint32_t code)
{
	int index = find_exactly(&tables[rom], code < FIRST_CODE ? ' ' : code);

	if (index < 0 && font_alias(code) != code)
		index = find_exactly(&tables[rom], font_alias(code));
	/*
	 * The ROM may instead list a Cyrillic letter that looks like this character, such as Pe for
	 * Greek Pi.
	 */
	for (const struct rom_range *run = tables[rom].runs; index < 0 && run->first; run++)
		for (int i = 0; run->characters && run_at(run, i) && index < 0; i++)
			if (run_at(run, i) >= 0x400 && run_at(run, i) < 0x500 &&
			    font_alias(run_at(run, i)) == code)
				index = run->first + i;
	return index;
}

uint32_t rom_character(enum rom rom, int index)
{
	uint32_t code = is_ascii(&tables[rom], (uint32_t)index) ? (uint32_t)index : 0;

	/* Where two characters share a code, the later entry is the likelier meaning. */
	for (const struct rom_range *run = tables[rom].runs; run->first; run++)
		for (int i = 0; run_at(run, i); i++)
			if (run->first + i == index && run_at(run, i) != ' ')
				code = run_at(run, i);
	return code;
}
