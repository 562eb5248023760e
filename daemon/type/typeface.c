/*
 * Shaping a line takes longer than all else, so lines are kept, in units that suit every size. They
 * are kept with a zero for each digit: digits have one width, so a changing number is shaped once.
 */
#include "type/typeface.h"

#include "render/font.h"
#include "render/text.h"
#include "type/builtin_face.h"
#include "type/cache.h"
#include "type/font_set.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#define LINE_CACHE_BYTES 24576
#define MIN_GLYPH_CACHE_BYTES 32768

/* Larger glyphs are put on whole pixels, which nobody can see, so that fewer have to be kept. */
#define MAX_SIZE_WITH_PHASES 20

#define FIXED_ADVANCE (UNITS_PER_EM * 602 / 1000)
#define FIRST_SYMBOL 0x2000
#define FIRST_EAST_ASIAN 0x2e80
#define FIRST_HIRAGANA 0x3040
#define FIRST_KATAKANA 0x30a0

struct typeface {
	struct font_set *fonts;
	bool is_monochrome;
	size_t glyph_cache_bytes;
	struct cache lines, glyphs;
	int (*advances)[0x80]; /* of ASCII, by weight; as units_of() gives them, or 0 if not known
				*/
};

struct shaped_line {
	int count;
	struct shaped_glyph glyphs[];
};

struct typeface *typeface_new(const char *name, const struct text_list *files)
{
	struct typeface *typeface = alloc_zeroed(sizeof(*typeface));

	typeface->fonts = font_set_new(name, files);
	return typeface;
}

static void empty_caches(struct typeface *typeface)
{
	free(typeface->advances);
	typeface->advances = NULL;
	cache_trim(&typeface->lines, 0);
	cache_trim(&typeface->glyphs, 0);
}

void typeface_configure(struct typeface *typeface, bool is_monochrome, int pixels)
{
	empty_caches(typeface);
	font_set_reset(typeface->fonts, is_monochrome);
	typeface->is_monochrome = is_monochrome;
	typeface->glyph_cache_bytes = MIN_GLYPH_CACHE_BYTES + (size_t)pixels;
}

void typeface_free(struct typeface *typeface)
{
	if (!typeface)
		return;
	empty_caches(typeface);
	font_set_free(typeface->fonts);
	free(typeface);
}

void typeface_check_files(struct typeface *typeface)
{
	if (typeface && font_set_close_if_stale(typeface->fonts))
		empty_caches(typeface);
}

static bool is_in_builtin(uint32_t code)
{
	return font_draw(code, GLYPH_WIDTH, &(dots){ 0 });
}

static bool is_digit(uint32_t code)
{
	return code >= '0' && code <= '9';
}

static bool is_letter(uint32_t code)
{
	utf8proc_category_t category = utf8proc_category((int32_t)code);

	return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO;
}

/* Marks and joiners have no width, and belong to the character before them. */
static bool is_attached(uint32_t code)
{
	utf8proc_category_t category = utf8proc_category((int32_t)code);

	return category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_ME ||
	       category == UTF8PROC_CATEGORY_CF;
}

/* The built-in font has only the kana of a character ROM, which would not match their kanji. */
static struct face *face_for(struct typeface *typeface, enum font_use weight, uint32_t code)
{
	return font_set_choose(typeface->fonts, weight, code, code >= FIRST_EAST_ASIAN);
}

static bool is_misspelt_in_cells(uint32_t code)
{
	if (code >= FIRST_HIRAGANA && code < FIRST_KATAKANA)
		return true;
	return !is_in_builtin(code) && (is_letter(code) || font_ascii_fallback(code) == '?');
}

bool typeface_is_needed_for(struct typeface *typeface, const char *bytes)
{
	const char *rest = bytes;
	struct text text;

	if (!font_set_starts_with_builtin(typeface->fonts))
		return face_for(typeface, FONT_REGULAR, 'a');
	while (*rest && !(*rest & 0x80))
		rest++;
	if (!*rest)
		return false;
	text_decode(&text, bytes, strlen(bytes), TEXT_GRAPHEMES);
	for (int i = 0; i < text.length; i++)
		if (is_misspelt_in_cells(text.codes[i]) &&
		    face_for(typeface, FONT_REGULAR, text.codes[i]))
			return true;
	return false;
}

bool typeface_has(struct typeface *typeface, uint32_t code)
{
	return code >= 0x80 ? face_for(typeface, FONT_REGULAR, code) != NULL : code >= ' ';
}

static float in_pixels(int units, int size)
{
	return (float)units * (float)size / UNITS_PER_EM;
}

static int rounded(float length)
{
	return (int)(length < 0 ? length - 0.5f : length + 0.5f);
}

/* In a table all letters take the same room, but those that are joined or twice as wide. */
static bool has_fixed_advance(struct type_style style, uint32_t code)
{
	return style.weight == FONT_FIXED && code < 0x590 && !is_attached(code);
}

/* Returns the advance, which is positive, or -1 for a character of the built-in font. */
static int units_of(struct typeface *typeface, struct type_style style, uint32_t code)
{
	const struct face *face = face_for(typeface, style.weight, code);

	if (!face)
		return -1;
	return has_fixed_advance(style, code) ? FIXED_ADVANCE
					      : max_int(1, face_advance(face, code));
}

float typeface_advance(struct typeface *typeface, struct type_style style, uint32_t code)
{
	if (code >= 0x80 && is_attached(code))
		return 0;
	if (!typeface->advances)
		typeface->advances = alloc_zeroed(FONT_FALLBACK * sizeof(*typeface->advances));
	int unkept = 0, *units = code < 0x80 ? &typeface->advances[style.weight][code] : &unkept;

	if (!*units)
		*units = units_of(typeface, style, code);
	if (*units < 0)
		return (float)builtin_advance(style.size, typeface->is_monochrome);
	float advance = in_pixels(*units, style.size);

	return typeface->is_monochrome ? (float)(int)(advance + 0.75f) : advance;
}

/* One word does not mix the built-in font's letters with another's. */
static void choose_for_word(struct typeface *typeface, enum font_use weight, struct run word,
			    struct face **faces)
{
	bool avoids_builtin = false;

	for (int i = 0; i < word.length; i++)
		avoids_builtin |= word.codes[i] < FIRST_SYMBOL && !is_in_builtin(word.codes[i]);
	for (int i = 0; i < word.length; i++) {
		uint32_t code = word.codes[i];

		if (i && is_attached(code))
			faces[i] = faces[i - 1];
		else if (avoids_builtin)
			faces[i] = font_set_choose(typeface->fonts, weight, code, true);
		else
			faces[i] = face_for(typeface, weight, code);
	}
}

static struct shaped_glyph *shape(struct typeface *typeface, enum font_use weight, struct run line,
				  int *count)
{
	struct face **faces = alloc_zeroed((size_t)(line.length + 1) * sizeof(struct face *));
	struct shaped_glyph *glyphs = NULL;

	for (int first = 0, end = 0; first < line.length; first = end) {
		for (end++;
		     end < line.length && line.codes[first] != ' ' && line.codes[end] != ' ';)
			end++;
		choose_for_word(typeface, weight, (struct run){ line.codes + first, end - first },
				faces + first);
	}
	for (int i = 0; i < line.length && !glyphs; i++)
		if (faces[i])
			glyphs = faces_shape(faces, line.codes, line.length, count);
	free(faces);
	if (glyphs)
		return glyphs;
	glyphs = alloc_zeroed((size_t)(line.length + 1) * sizeof(*glyphs));
	for (*count = 0; *count < line.length; ++*count)
		glyphs[*count].cluster = *count;
	return glyphs;
}

/* The result is valid until the next call. */
static const struct shaped_line *find_line(struct typeface *typeface, enum font_use weight,
					   struct run line)
{
	size_t key_size = (size_t)(line.length + 1) * sizeof(uint32_t);
	uint32_t key[MAX_TEXT_LENGTH + 1];
	int count;

	key[0] = weight;
	for (int i = 0; i < line.length; i++)
		key[i + 1] = is_digit(line.codes[i]) ? '0' : line.codes[i];
	struct shaped_line *shaped = cache_find(&typeface->lines, key, key_size);

	if (shaped)
		return shaped;
	struct shaped_glyph *glyphs =
		shape(typeface, weight, (struct run){ key + 1, line.length }, &count);
	size_t size = (size_t)count * sizeof(*glyphs);

	cache_trim(&typeface->lines, LINE_CACHE_BYTES);
	shaped = cache_add(&typeface->lines, key, key_size, sizeof(*shaped) + size, NULL);
	shaped->count = count;
	memcpy(shaped->glyphs, glyphs, size);
	free(glyphs);
	return shaped;
}

/* code is drawn from the built-in font if there is no face, or its glyph is damaged. */
static struct glyph_image find_glyph(struct typeface *typeface, struct face *face,
				     struct glyph_choice request, uint32_t code)
{
	const uint64_t key[] = { (uintptr_t)face, (uint64_t)(face ? request.index : code) << 32 |
							  (uint32_t)request.size << 8 |
							  (uint32_t)request.phase << 1 |
							  request.is_bold };
	struct glyph_image *found = cache_find(&typeface->glyphs, key, sizeof(key)), image;

	if (found)
		return *found;
	if (!face || face_render(face, &request, &image)) {
		if (face)
			font_set_note_damage(typeface->fonts, face);
		request.index = code;
		image = builtin_render(&request);
	}
	cache_trim(&typeface->glyphs, typeface->glyph_cache_bytes);
	found = cache_add(&typeface->glyphs, key, sizeof(key), sizeof(image), image.mask);
	return *found = image;
}

static void add_glyph(struct image *image, struct glyph_image glyph, uint32_t colour, int x,
		      int baseline)
{
	image_add(image, &(struct shape){ SHAPE_MASK,
					  colour,
					  { x + glyph.left, baseline - glyph.top, glyph.mask->width,
					    glyph.mask->height },
					  .data = glyph.mask });
}

/* Draws a glyph at the pen, unless image is NULL, and returns its advance. */
static float place(struct typeface *typeface, struct type_style style, struct shaped_glyph glyph,
		   uint32_t code, float pen, int baseline, struct image *image)
{
	bool is_hinted = typeface->is_monochrome && !is_digit(code) && glyph.advance &&
			 !has_fixed_advance(style, code);

	if (glyph.face && is_digit(code))
		glyph = face_digit(glyph.face, (int)code - '0');
	if (glyph.advance && has_fixed_advance(style, code)) {
		glyph.x_offset += (FIXED_ADVANCE - glyph.advance) / 2;
		glyph.advance = FIXED_ADVANCE;
	}
	float advance = glyph.face ? in_pixels(glyph.advance, style.size)
				   : (float)builtin_advance(style.size, typeface->is_monochrome);
	bool has_phases =
		glyph.face && !typeface->is_monochrome && style.size <= MAX_SIZE_WITH_PHASES;
	float x = pen + (glyph.face ? in_pixels(glyph.x_offset, style.size) : 0);
	int steps = has_phases ? rounded(x * GLYPH_PHASES) : rounded(x) * GLYPH_PHASES;
	struct glyph_choice request = { glyph.index, (int16_t)style.size,
					(uint8_t)(steps & (GLYPH_PHASES - 1)),
					style.weight == FONT_BOLD && !typeface->is_monochrome,
					typeface->is_monochrome };

	if (!image && !is_hinted)
		return typeface->is_monochrome ? (float)rounded(advance) : advance;
	struct glyph_image found = find_glyph(typeface, glyph.face, request, code);

	if (image && code != ' ')
		add_glyph(image, found, style.colour, (steps - request.phase) / GLYPH_PHASES,
			  baseline - rounded(in_pixels(glyph.y_offset, style.size)));
	if (typeface->is_monochrome)
		return (float)(is_hinted ? found.advance : rounded(advance));
	return advance;
}

/* Returns the width. */
static int set_line(struct typeface *typeface, struct type_style style, struct run line, int x,
		    int baseline, struct image *image)
{
	const struct shaped_line *shaped = find_line(typeface, style.weight, line);
	float pen = (float)x;

	for (int i = 0; i < shaped->count; i++) {
		struct shaped_glyph glyph = shaped->glyphs[i];
		uint32_t code = line.codes[glyph.cluster];
		bool is_repeated = i && shaped->glyphs[i - 1].cluster == glyph.cluster;

		/* A character that is drawn by its code has one glyph, whatever marks follow it. */
		if (glyph.face ? !is_repeated || !is_digit(code)
			       : !is_repeated && !is_attached(code))
			pen += place(typeface, style, glyph, code, pen, baseline, image);
	}
	return rounded(pen) - x;
}

int typeface_width(struct typeface *typeface, struct type_style style, struct run line)
{
	return set_line(typeface, style, line, 0, 0, NULL);
}

void typeface_draw(struct typeface *typeface, struct type_style style, struct run line, int x,
		   int baseline, struct image *image)
{
	set_line(typeface, style, line, x, baseline, image);
}

bool typeface_draw_cell(struct typeface *typeface, uint32_t code, uint32_t colour,
			struct rectangle cell, struct image *image)
{
	struct face *face = face_for(typeface, FONT_FIXED, code);

	if (!face)
		return false;
	int advance = max_int(1, face_advance(face, code));
	int size = clamp_int(cell.width * UNITS_PER_EM / advance, 1, cell.height);
	struct glyph_choice request = { face_index(face, code), (int16_t)size };

	add_glyph(image, find_glyph(typeface, face, request, code), colour,
		  cell.x + (cell.width - advance * size / UNITS_PER_EM) / 2,
		  cell.y + cell.height * 13 / 16);
	return true;
}
