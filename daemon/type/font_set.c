#include "type/font_set.h"

#include "render/font.h"
#include "util/log.h"

#include <stdlib.h>
#include <string.h>

/* The known fonts, and after them those of the config. */
#define SLOT_COUNT (KNOWN_FONT_COUNT + MAX_SETTING_LIST)

struct font_slot {
	struct face *face;
	bool is_tried, owns_face; /* slots with the same file share a face */
	bool is_logged;		  /* as damaged, or as the one to install */
};

struct font_set {
	const char *name;
	const struct text_list *files;
	bool is_monochrome, has_searched, lacks_engine, has_logged_that;
	struct font_engine *engine;
	char *paths[KNOWN_FONT_COUNT];
	struct font_slot slots[SLOT_COUNT];
};

struct font_set *font_set_new(const char *name, const struct text_list *files)
{
	struct font_set *fonts = alloc_zeroed(sizeof(*fonts));

	fonts->name = name;
	fonts->files = files;
	return fonts;
}

static void close_faces(struct font_set *fonts)
{
	for (struct font_slot *slot = fonts->slots; slot < fonts->slots + SLOT_COUNT; slot++) {
		if (slot->owns_face)
			face_close(slot->face);
		*slot = (struct font_slot){ .is_logged = slot->is_logged };
	}
}

void font_set_reset(struct font_set *fonts, bool is_monochrome)
{
	close_faces(fonts);
	for (int i = 0; i < KNOWN_FONT_COUNT; i++) {
		free(fonts->paths[i]);
		fonts->paths[i] = NULL;
	}
	for (int i = KNOWN_FONT_COUNT; i < SLOT_COUNT; i++)
		fonts->slots[i].is_logged = false;
	fonts->is_monochrome = is_monochrome;
	fonts->has_searched = fonts->lacks_engine = false;
}

void font_set_free(struct font_set *fonts)
{
	if (!fonts)
		return;
	font_set_reset(fonts, false);
	font_engine_free(fonts->engine);
	free(fonts);
}

static bool is_builtin(const char *file)
{
	return !strcasecmp(file, BUILTIN_FONT);
}

bool font_set_starts_with_builtin(const struct font_set *fonts)
{
	return fonts->files->count ? is_builtin(fonts->files->item[0]) : fonts->is_monochrome;
}

static const char *path_of(const struct font_set *fonts, int slot)
{
	return slot < KNOWN_FONT_COUNT ? fonts->paths[slot]
				       : fonts->files->item[slot - KNOWN_FONT_COUNT];
}

static bool start_engine(struct font_set *fonts)
{
	struct failure failure;

	if (fonts->engine || fonts->lacks_engine)
		return fonts->engine;
	fonts->engine = font_engine_new(&failure);
	fonts->lacks_engine = !fonts->engine;
	if (fonts->lacks_engine && !fonts->has_logged_that)
		log_warning("[%s] the built-in font serves: %s", fonts->name, failure.text);
	fonts->has_logged_that |= fonts->lacks_engine;
	return fonts->engine;
}

static void open_slot(struct font_set *fonts, int index)
{
	struct font_slot *slot = &fonts->slots[index];
	const char *path = path_of(fonts, index);
	struct failure failure;

	for (int other = 0; other < SLOT_COUNT; other++) {
		if (other != index && fonts->slots[other].is_tried && path_of(fonts, other) &&
		    !strcmp(path_of(fonts, other), path)) {
			slot->face = fonts->slots[other].face;
			return;
		}
	}
	if (!start_engine(fonts))
		return;
	slot->face = face_open(fonts->engine, path, &failure);
	slot->owns_face = true;
	if (!slot->face)
		log_error("[%s] %s", fonts->name, failure.text);
}

static struct face *face_with(struct font_set *fonts, int index, uint32_t code)
{
	struct font_slot *slot = &fonts->slots[index];

	if (!slot->is_tried && path_of(fonts, index))
		open_slot(fonts, index);
	slot->is_tried = true;
	return slot->face && face_index(slot->face, code) ? slot->face : NULL;
}

static bool is_for(const struct known_font *font, enum font_use use, uint32_t code)
{
	return font->use == use && code >= font->first && code <= font->last;
}

/* Only the first font of a weight that works is tried, so that a fallback is chosen by script. */
static struct face *known_face(struct font_set *fonts, enum font_use use, uint32_t code)
{
	if (!fonts->has_searched)
		font_files_find(fonts->paths);
	fonts->has_searched = true;
	for (int i = 0; i < KNOWN_FONT_COUNT; i++) {
		if (!is_for(&known_fonts[i], use, code))
			continue;
		struct face *face = face_with(fonts, i, code);

		if (face || (use != FONT_FALLBACK && fonts->slots[i].face))
			return face;
	}
	return NULL;
}

static void log_what_to_install(struct font_set *fonts, enum font_use use, uint32_t code)
{
	int i = 0;

	while (!is_for(&known_fonts[i], use, code) || !*known_fonts[i].package)
		i++;
	if (fonts->slots[i].is_logged || fonts->lacks_engine)
		return;
	fonts->slots[i].is_logged = true;
	if (use == FONT_REGULAR)
		log_warning("[%s] the built-in font serves, as no other is installed; on Debian, "
			    "install %s and libraqm0, or name a file in Font",
			    fonts->name, known_fonts[i].package);
	else if (!fonts->paths[i])
		log_warning("[%s] no font has the character U+%04X; on Debian, install %s and "
			    "libraqm0, or name a file in Font",
			    fonts->name, code, known_fonts[i].package);
	else
		log_warning("[%s] no font has the character U+%04X; name one that does in Font",
			    fonts->name, code);
}

struct face *font_set_choose(struct font_set *fonts, enum font_use use, uint32_t code,
			     bool avoids_builtin)
{
	bool is_in_builtin = font_draw(code, GLYPH_WIDTH, &(dots){ 0 });
	bool takes_builtin = is_in_builtin && !avoids_builtin;
	struct face *face = NULL;

	if (takes_builtin && font_set_starts_with_builtin(fonts))
		return NULL;
	for (int i = 0; !face && i < fonts->files->count; i++) {
		if (!is_builtin(fonts->files->item[i]))
			face = face_with(fonts, KNOWN_FONT_COUNT + i, code);
		else if (takes_builtin)
			return NULL;
	}
	if (!face && !fonts->is_monochrome)
		face = known_face(fonts, use, code);
	if (!face && !fonts->is_monochrome && use == FONT_FIXED)
		face = known_face(fonts, FONT_REGULAR, code);
	if (!face)
		face = known_face(fonts, FONT_FALLBACK, code);
	if (!face && !is_in_builtin)
		log_what_to_install(fonts, FONT_FALLBACK, code);
	else if (!face && code < 0x80 && !avoids_builtin)
		log_what_to_install(fonts, FONT_REGULAR, code);
	return face;
}

void font_set_note_damage(struct font_set *fonts, const struct face *face)
{
	for (int i = 0; i < SLOT_COUNT; i++) {
		struct font_slot *slot = &fonts->slots[i];

		if (slot->face != face || !slot->owns_face || slot->is_logged)
			continue;
		slot->is_logged = true;
		log_error(
			"[%s] the font %s has damaged glyphs, for which the built-in font serves; "
			"install it again, or give another in Font",
			fonts->name, path_of(fonts, i));
	}
}

bool font_set_close_if_stale(struct font_set *fonts)
{
	for (const struct font_slot *slot = fonts->slots; slot < fonts->slots + SLOT_COUNT;
	     slot++) {
		if (slot->owns_face && slot->face && face_is_stale(slot->face)) {
			close_faces(fonts);
			return true;
		}
	}
	return false;
}
