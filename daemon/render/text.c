#include "render/text.h"

#include "proto/flatten.h"
#include "render/font.h"

#include <stdlib.h>
#include <string.h>
#include <uchar.h>
#include <utf8proc.h>

#define FIRST_BYTE_CODE 0x10 /* on an HD44780, lower bytes select glyph slots */
#define COMBINING_VOICED_MARK 0x3099
#define SPACING_VOICED_MARK 0x309b
#define FIRST_BRAILLE 0x2800
#define LAST_BRAILLE 0x28ff
#define FIRST_EMOJI 0x1f000 /* this range also has flags and skin tones */
#define LAST_EMOJI 0x1faff

/*
 * Decodes one UTF-8 sequence. Returns its length in bytes, or a negative number if it is invalid.
 */
static int sequence_at(const char *bytes, size_t size, int32_t *code)
{
	return (int)utf8proc_iterate((const uint8_t *)bytes, (utf8proc_ssize_t)size, code);
}

/* Counts the valid multi-byte sequences, and the bytes that are not valid UTF-8. */
static void count_sequences(const char *bytes, size_t size, int *valid, int *invalid)
{
	*valid = *invalid = 0;
	for (size_t at = 0; at < size;) {
		int32_t code;
		int length = 1;

		if (bytes[at] & 0x80)
			length = sequence_at(bytes + at, size - at, &code);
		if (length > 1)
			(*valid)++;
		else if (length < 1)
			(*invalid)++;
		at += (size_t)max_int(length, 1);
	}
}

bool text_is_utf8(const char *bytes)
{
	int valid, invalid;

	count_sequences(bytes, strlen(bytes), &valid, &invalid);
	return !invalid;
}

/*
 * Windows-1252 is Latin-1 with these from 0x80 on. Five bytes have no character, and stay controls.
 */
static int32_t stray_byte_code(unsigned char byte)
{
	static const char16_t from_0x80[] = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

	return byte >= 0x80 && byte < 0xa0 ? from_0x80[byte - 0x80] : byte;
}

/*
 * Decodes bytes into codes, and returns the number of codes. Clients may cut UTF-8 in the middle of
 * a character, and two bytes of Latin-1 can be valid UTF-8 by chance. So sequences are read as
 * UTF-8 only if they are at least as many as the invalid bytes. Invalid bytes are always read as
 * Windows-1252.
 */
static int decode(const char *bytes, size_t size, int32_t *codes)
{
	int valid, invalid, count = 0;

	count_sequences(bytes, size, &valid, &invalid);
	for (size_t at = 0; at < size; count++) {
		int length = 0;

		if (valid >= invalid)
			length = sequence_at(bytes + at, size - at, &codes[count]);
		if (length < 1)
			codes[count] = stray_byte_code((unsigned char)bytes[at]);
		at += (size_t)max_int(length, 1);
	}
	return count;
}

static bool is_control(uint32_t code)
{
	return code < ' ' || (code >= 0x7f && code < 0xa0) || code == 0x2028 || code == 0x2029;
}

static void append(struct text *text, int32_t code)
{
	if (text->length < MAX_TEXT_LENGTH)
		text->codes[text->length++] = (uint32_t)code;
}

/*
 * If the font lacks the character and Unicode decomposes it into several that can be shown as
 * Latin-1, as with a ligature, appends those. Returns whether it did.
 */
static bool append_spelt_out(struct text *text, int32_t code)
{
	int32_t parts[4];
	dots unused;
	utf8proc_ssize_t count = utf8proc_decompose_char(
		code, parts, COUNT(parts), UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, NULL);

	if (count < 2 || count > COUNT(parts) || font_draw((uint32_t)code, GLYPH_WIDTH, &unused))
		return false;
	for (int i = 0; i < count; i++)
		if (font_alias((uint32_t)parts[i]) > 0xff)
			return false;
	for (int i = 0; i < count; i++)
		append(text, (int32_t)font_alias((uint32_t)parts[i]));
	return true;
}

/* Appends the cells for one character: none if it has no width, and several if it is split up. */
static void append_cells(struct text *text, int32_t code)
{
	int32_t parts[4];

	switch (utf8proc_category(code)) {
	case UTF8PROC_CATEGORY_MN:
	case UTF8PROC_CATEGORY_ME:
	case UTF8PROC_CATEGORY_CF:
		return;
	case UTF8PROC_CATEGORY_CC:
	case UTF8PROC_CATEGORY_ZS:
	case UTF8PROC_CATEGORY_ZL:
	case UTF8PROC_CATEGORY_ZP:
		append(text, ' ');
		return;
	default:
		break;
	}
	/* Character ROMs have kana and their voicing marks as cells of their own. */
	if (code >= 0x3040 && code < 0x3100 &&
	    utf8proc_decompose_char(code, parts, COUNT(parts), UTF8PROC_DECOMPOSE, NULL) == 2) {
		append(text, parts[0]);
		append(text, parts[1] - COMBINING_VOICED_MARK + SPACING_VOICED_MARK);
	} else if (!append_spelt_out(text, code)) {
		append(text, code);
	}
}

static bool is_picture(int32_t code)
{
	const utf8proc_property_t *property = utf8proc_get_property(code);

	return property->boundclass == UTF8PROC_BOUNDCLASS_EXTENDED_PICTOGRAPHIC ||
	       (code >= FIRST_EMOJI && code <= LAST_EMOJI) ||
	       property->category == UTF8PROC_CATEGORY_CO;
}

/* Whether this is an emoji or a similar picture for which the font has no meaning. */
static bool is_decoration(int32_t code)
{
	bool is_spinner = code >= FIRST_BRAILLE && code <= LAST_BRAILLE;

	return (is_picture(code) || is_spinner) && font_ascii_fallback((uint32_t)code) == '?' &&
	       font_alias((uint32_t)code) == (uint32_t)code;
}

/* Joiners are part of the spelling. An override of the direction could make a text lie. */
static bool is_invisible(int32_t code)
{
	bool is_joiner = code == 0x200c || code == 0x200d;
	bool follows_an_emoji = (code >= 0xfe00 && code <= 0xfe0f) || code == 0x20e3;

	return follows_an_emoji || (utf8proc_category(code) == UTF8PROC_CATEGORY_CF && !is_joiner);
}

/*
 * Appends the first character of each grapheme, and leaves out decorations. Where a decoration
 * stood as a word of its own, the space after it goes too.
 */
static void append_graphemes(struct text *text, const int32_t *codes, int count)
{
	bool skip_space = false;
	int32_t state = 0;

	for (int i = 0; i < count; i++) {
		bool starts =
			!i || utf8proc_grapheme_break_stateful(codes[i - 1], codes[i], &state);

		/* The font has half-width kana's voicing marks, as the ROMs do. */
		if (!starts && !font_draw((uint32_t)codes[i], GLYPH_WIDTH, &(dots){ 0 }))
			continue;
		if (is_decoration(codes[i])) {
			skip_space = !text->length || text->codes[text->length - 1] == ' ';
			continue;
		}
		if (!skip_space || codes[i] != ' ')
			append_cells(text, codes[i]);
		skip_space = false;
	}
}

/* Like append_graphemes(), but only a picture is cut down to its first character. */
static void append_for_fonts(struct text *text, const int32_t *codes, int count)
{
	bool is_in_picture = false, skip_space = false;
	int32_t state = 0;

	for (int i = 0; i < count; i++) {
		int32_t code = codes[i];
		bool starts = !i || utf8proc_grapheme_break_stateful(codes[i - 1], code, &state);
		utf8proc_category_t category = utf8proc_category(code);

		if ((!starts && is_in_picture) || is_invisible(code))
			continue;
		if (starts)
			is_in_picture = is_picture(code);
		if (is_decoration(code)) {
			skip_space = !text->length || text->codes[text->length - 1] == ' ';
			continue;
		}
		if (category == UTF8PROC_CATEGORY_ZS || is_control((uint32_t)code))
			code = ' ';
		if (!skip_space || code != ' ')
			append(text, is_in_picture ? (int32_t)font_alias((uint32_t)code) : code);
		skip_space = false;
	}
}

static void decode_unicode(struct text *text, const char *bytes, size_t size, enum text_mode mode)
{
	enum { MAX_PARTS = 4 }; /* of a canonical decomposition */
	int32_t *codes = alloc_zeroed(size * (1 + MAX_PARTS) * sizeof(*codes));
	int32_t *parts = codes + size;
	int count = decode(bytes, size, codes);
	utf8proc_ssize_t length = 0;

	for (int i = 0; i < count; i++)
		length += utf8proc_decompose_char(codes[i], parts + length, MAX_PARTS,
						  UTF8PROC_DECOMPOSE, NULL);
	length = utf8proc_normalize_utf32(parts, length, UTF8PROC_COMPOSE | UTF8PROC_STABLE);
	text->length = 0;
	if (mode == TEXT_GRAPHEMES)
		append_graphemes(text, parts, (int)length);
	else if (mode == TEXT_FOR_FONTS)
		append_for_fonts(text, parts, (int)length);
	else
		for (int i = 0; i < length; i++)
			append_cells(text, parts[i]);
	free(codes);
}

static bool is_printable_ascii(uint32_t code)
{
	return code >= ' ' && code <= '~';
}

static bool is_mostly_utf8(const char *bytes, size_t size)
{
	int valid, invalid;

	count_sequences(bytes, size, &valid, &invalid);
	return valid && valid >= invalid;
}

static void decode_bytes(struct text *text, const char *bytes, size_t size)
{
	text->length = (int)size;
	for (size_t i = 0; i < size; i++) {
		uint32_t code = (unsigned char)bytes[i];

		if (!is_printable_ascii(code))
			code = code < FIRST_BYTE_CODE ? ' ' : BYTE_CODE(code);
		text->codes[i] = code;
	}
}

void text_decode(struct text *text, const char *bytes, size_t size, enum text_mode mode)
{
	char *copy = NULL;
	size_t plain = 0;

	size = size < MAX_LINE ? size : MAX_LINE;
	while (plain < size && is_printable_ascii((unsigned char)bytes[plain]))
		plain++;
	if (plain == size)
		mode = TEXT_BYTES;
	/* A program's coloured output would otherwise leave "[32m" on the panel. */
	if (mode != TEXT_BYTES && memchr(bytes, '\033', size)) {
		bytes = copy = memcpy(alloc_zeroed(size + 1), bytes, size);
		size = flatten_colours(copy, size);
	}
	if (mode == TEXT_BYTES || (mode == TEXT_UTF8_OR_BYTES && !is_mostly_utf8(bytes, size)))
		decode_bytes(text, bytes, size);
	else
		decode_unicode(text, bytes, size, mode);
	free(copy);
}

static char *encode(const uint32_t *codes, int length, bool keep_line_feeds)
{
	uint8_t *bytes = alloc_zeroed(4 * (size_t)length + 1), *out = bytes;

	for (int i = 0; i < length; i++) {
		bool keep = !is_control(codes[i]) || (keep_line_feeds && codes[i] == '\n');

		out += utf8proc_encode_char(keep ? (int32_t)codes[i] : ' ', out);
	}
	return (char *)bytes;
}

char *text_encode(const uint32_t *codes, int length)
{
	return encode(codes, length, false);
}

char *text_encode_lines(const uint32_t *codes, int length)
{
	return encode(codes, length, true);
}

char *text_clean(const char *bytes)
{
	size_t size = strlen(bytes);
	int32_t *codes = alloc_zeroed(size * sizeof(*codes));
	char *clean = encode((uint32_t *)codes, decode(bytes, size, codes), true);

	free(codes);
	return clean;
}

bool text_mostly_differs(const uint32_t *old, int old_length, const uint32_t *codes, int length)
{
	int shorter = min_int(old_length, length), head = 0, tail = 0;

	while (head < shorter && old[head] == codes[head])
		head++;
	while (head + tail < shorter && old[old_length - 1 - tail] == codes[length - 1 - tail])
		tail++;
	return 2 * (head + tail) < max_int(old_length, length);
}
