#include "type/face.h"

#include "util/library.h"

#include <errno.h>
#include <fcntl.h>
#include <ft2build.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include FT_ADVANCES_H
#include FT_OUTLINE_H

/* With this defined, raqm.h includes a config.h of its own build. */
#undef HAVE_CONFIG_H
#include <raqm.h>

#define SUBPIXELS 64 /* FreeType's unit of length */

/* Above this size hinting changes nothing that can be seen. */
#define MAX_HINTED_SIZE 32

/* A face that is not bold is thickened by this part of the size, unless that would clog it. */
#define BOLD_FRACTION 36
#define MIN_THICKENED_SIZE 20

/* A damaged outline can ask for any amount of memory. */
#define MAX_GLYPH_EMS 4

/* clang-format off */
#define FREETYPE_FUNCTIONS(F) \
	F(FT_Init_FreeType) F(FT_Done_FreeType) F(FT_New_Face) F(FT_Done_Face) F(FT_Get_Char_Index) \
	F(FT_Get_Advance) F(FT_Set_Pixel_Sizes) F(FT_Load_Glyph) F(FT_Render_Glyph) \
	F(FT_Outline_Embolden) F(FT_Outline_Translate) F(FT_Outline_Get_CBox)
#define RAQM_FUNCTIONS(F) \
	F(raqm_create) F(raqm_destroy) F(raqm_set_text) F(raqm_set_freetype_face_range) \
	F(raqm_set_freetype_load_flags) F(raqm_set_language) F(raqm_layout) F(raqm_get_glyphs)
/* clang-format on */

struct font_engine {
	struct {
		FREETYPE_FUNCTIONS(LIBRARY_POINTER)
	} freetype;
	struct {
		RAQM_FUNCTIONS(LIBRARY_POINTER)
	} raqm;
	FT_Library library;
};

struct face {
	const struct font_engine *engine;
	FT_Face freetype;
	int size; /* that FreeType was last given */
	int fd;
	struct stat opened;
	struct shaped_glyph digits[10];
};

struct font_engine *font_engine_new(struct failure *failure)
{
	struct font_engine *engine = alloc_zeroed(sizeof(*engine));

	if (library_open("libfreetype.so.6", FREETYPE_FUNCTIONS(LIBRARY_NAME), &engine->freetype,
			 failure) ||
	    library_open("libraqm.so.0", RAQM_FUNCTIONS(LIBRARY_NAME), &engine->raqm, failure))
		failure_set(failure, "%s; on Debian, install libfreetype6 and libraqm0",
			    failure->text);
	else if (engine->freetype.FT_Init_FreeType(&engine->library))
		failure_set(failure, "FreeType does not start; install it again");
	else
		return engine;
	free(engine);
	return NULL;
}

void font_engine_free(struct font_engine *engine)
{
	if (engine)
		engine->freetype.FT_Done_FreeType(engine->library);
	free(engine);
}

static void set_size(struct face *face, int size)
{
	if (face->size != size)
		face->engine->freetype.FT_Set_Pixel_Sizes(face->freetype, 0, (FT_UInt)size);
	face->size = size;
}

/* Limits a length from a font, so that no sum of them overflows. */
static int plausible(long length)
{
	const long most = (long)MAX_GLYPH_EMS * UNITS_PER_EM;

	return (int)(length < -most ? -most : length > most ? most : length);
}

/* Inter would make an arrow of "->", and 3×4 of 3x4. */
static bool must_stand_alone(const uint32_t *codes, int at)
{
	int before = at - 1 - (at > 1 && codes[at - 1] == ' ');

	if (codes[at] == 'x' || codes[at] == 'X')
		return before >= 0 && codes[before] >= '0' && codes[before] <= '9';
	return codes[at] == '<' || codes[at] == '>';
}

/*
 * A character in another language is shaped apart from its neighbours. Switching the font's feature
 * off would be simpler, but raqm_add_font_feature() of libraqm 0.7 leaks memory.
 */
struct shaped_glyph *faces_shape(struct face *const *faces, const uint32_t *codes, int length,
				 int *count)
{
	struct face *any = NULL;
	size_t total = 0;

	for (int i = 0; !any; i++)
		any = faces[i];
	const struct font_engine *engine = any->engine;
	raqm_t *line = must(engine->raqm.raqm_create());

	engine->raqm.raqm_set_text(line, codes, (size_t)length);
	for (int i = 0; i < length; i++) {
		struct face *face = faces[i] ? faces[i] : any;

		set_size(face, UNITS_PER_EM / SUBPIXELS);
		engine->raqm.raqm_set_freetype_face_range(line, face->freetype, (size_t)i, 1);
		if (must_stand_alone(codes, i))
			engine->raqm.raqm_set_language(line, "zxx", (size_t)i, 1);
	}
	engine->raqm.raqm_set_freetype_load_flags(line, FT_LOAD_NO_HINTING | FT_LOAD_NO_BITMAP);
	const raqm_glyph_t *found =
		engine->raqm.raqm_layout(line) ? engine->raqm.raqm_get_glyphs(line, &total) : NULL;
	struct shaped_glyph *glyphs = alloc_zeroed((total + 1) * sizeof(*glyphs));

	for (size_t i = 0; found && i < total; i++)
		glyphs[i] = (struct shaped_glyph){
			faces[found[i].cluster],      found[i].index,
			(int)found[i].cluster,	      plausible(found[i].x_advance),
			plausible(found[i].x_offset), plausible(found[i].y_offset)
		};
	*count = found ? (int)total : 0;
	engine->raqm.raqm_destroy(line);
	return glyphs;
}

static int own_advance(const struct face *face, uint32_t code)
{
	FT_Fixed advance = 0;

	face->engine->freetype.FT_Get_Advance(face->freetype, face_index(face, code),
					      FT_LOAD_NO_SCALE, &advance);
	return plausible((long)((int64_t)advance * UNITS_PER_EM / face->freetype->units_per_EM));
}

/* Centres each digit in the advance of the widest. */
static void find_digits(struct face *face)
{
	int widest = 0;

	for (uint32_t code = '0'; code <= '9'; code++)
		widest = max_int(widest, own_advance(face, code));
	/* That spacing suits small print, and looks loose in a large bold number. */
	if (face->freetype->style_flags & FT_STYLE_FLAG_BOLD && widest > UNITS_PER_EM * 5 / 8)
		widest -= widest / 14;
	for (uint32_t code = '0'; code <= '9'; code++)
		face->digits[code - '0'] =
			(struct shaped_glyph){ face, face_index(face, code), .advance = widest,
					       .x_offset = (widest - own_advance(face, code)) / 2 };
}

static int load_face(struct face *face, const char *path, struct failure *failure)
{
	face->fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	if (face->fd < 0 || fstat(face->fd, &face->opened))
		return failure_set(failure,
				   "cannot read the font %s: %s; give the full path of a file that "
				   "the service may read, such as one in /usr/local/share/fonts",
				   path, strerror(errno));
	if (!S_ISREG(face->opened.st_mode) ||
	    face->engine->freetype.FT_New_Face(face->engine->library, path, 0, &face->freetype) ||
	    !FT_IS_SCALABLE(face->freetype) || !face->freetype->units_per_EM ||
	    !face->freetype->charmap)
		return failure_set(
			failure,
			"the font %s is damaged, or is no TrueType or OpenType font with "
			"outlines; install it again, or give another in Font",
			path);
	return 0;
}

struct face *face_open(struct font_engine *engine, const char *path, struct failure *failure)
{
	struct face *face = alloc_zeroed(sizeof(*face));

	face->engine = engine;
	if (load_face(face, path, failure)) {
		face_close(face);
		return NULL;
	}
	find_digits(face);
	return face;
}

void face_close(struct face *face)
{
	if (!face)
		return;
	if (face->freetype)
		face->engine->freetype.FT_Done_Face(face->freetype);
	if (face->fd >= 0)
		close(face->fd);
	free(face);
}

bool face_is_stale(const struct face *face)
{
	struct stat now;

	return fstat(face->fd, &now) || now.st_size != face->opened.st_size ||
	       now.st_mtim.tv_sec != face->opened.st_mtim.tv_sec ||
	       now.st_mtim.tv_nsec != face->opened.st_mtim.tv_nsec;
}

uint32_t face_index(const struct face *face, uint32_t code)
{
	return face->engine->freetype.FT_Get_Char_Index(face->freetype, code);
}

int face_advance(const struct face *face, uint32_t code)
{
	return code >= '0' && code <= '9' ? face->digits[0].advance : own_advance(face, code);
}

struct shaped_glyph face_digit(struct face *face, int digit)
{
	return face->digits[digit];
}

static struct pixmap *copy_bitmap(const FT_Bitmap *bitmap)
{
	struct pixmap *mask = pixmap_new((int)bitmap->width, (int)bitmap->rows, 1);
	uint8_t *out = mask->bytes;

	for (int y = 0; y < mask->height && mask->width; y++) {
		const uint8_t *row = bitmap->buffer + (ptrdiff_t)y * bitmap->pitch;

		if (bitmap->pixel_mode != FT_PIXEL_MODE_MONO)
			out = mempcpy(out, row, bitmap->width);
		else
			for (int x = 0; x < mask->width; x++)
				*out++ = row[x / 8] & 0x80 >> x % 8 ? 255 : 0;
	}
	return mask;
}

static bool is_plausible(const struct face *face, const FT_Outline *outline)
{
	FT_Pos most = (FT_Pos)MAX_GLYPH_EMS * face->size * SUBPIXELS;
	FT_BBox box;

	face->engine->freetype.FT_Outline_Get_CBox(outline, &box);
	return box.xMin > -most && box.xMax < most && box.yMin > -most && box.yMax < most;
}

static FT_Int32 hinting_for(const struct glyph_choice *request)
{
	if (request->is_monochrome)
		return FT_LOAD_TARGET_MONO;
	return request->size > MAX_HINTED_SIZE ? FT_LOAD_NO_HINTING : FT_LOAD_TARGET_LIGHT;
}

int face_render(struct face *face, const struct glyph_choice *request, struct glyph_image *image)
{
	const __typeof__(face->engine->freetype) *freetype = &face->engine->freetype;
	FT_GlyphSlot slot = face->freetype->glyph;
	FT_Pos thickening = 0;

	set_size(face, request->size);
	if (freetype->FT_Load_Glyph(face->freetype, request->index,
				    FT_LOAD_NO_BITMAP | hinting_for(request)) ||
	    slot->format != FT_GLYPH_FORMAT_OUTLINE || !is_plausible(face, &slot->outline))
		return -1;
	if (request->is_bold && request->size >= MIN_THICKENED_SIZE &&
	    !(face->freetype->style_flags & FT_STYLE_FLAG_BOLD)) {
		thickening = request->size * SUBPIXELS / BOLD_FRACTION;
		freetype->FT_Outline_Embolden(&slot->outline, thickening);
	}
	freetype->FT_Outline_Translate(&slot->outline,
				       request->phase * SUBPIXELS / GLYPH_PHASES - thickening / 2,
				       -thickening / 2);
	if (freetype->FT_Render_Glyph(slot, request->is_monochrome ? FT_RENDER_MODE_MONO
								   : FT_RENDER_MODE_NORMAL))
		return -1;
	*image = (struct glyph_image){ copy_bitmap(&slot->bitmap), slot->bitmap_left,
				       slot->bitmap_top,
				       (plausible(slot->advance.x) + SUBPIXELS / 2) / SUBPIXELS };
	return 0;
}
