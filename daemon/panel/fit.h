/* Turns a frame into a picture that a controller can show. How that is done is up to its family. */
#ifndef PANEL_FIT_H
#define PANEL_FIT_H

#include "panel/rom.h"
#include "panel/spec.h"
#include "render/frame.h"

#define GLYPH_SLOTS 8

/*
 * Which glyphs got one controller's slots in the previous frame. They are preferred in the next
 * frame, so that cells do not alternate between a glyph and its substitute.
 */
struct glyph_history {
	dots granted[GLYPH_SLOTS];
	int count;
	int reserved[ROLE_COUNT]; /* how many slots are kept for each role */
};

/*
 * One display's settings and state for fitting. It starts zeroed and owns no memory. Only the event
 * loop uses it.
 */
struct fit {
	enum rom rom;
	bool last_line;			 /* glyphs may use the eighth row */
	struct glyph_history history[2]; /* one for each controller */
};

/* Clears the glyph history. Call it when the display switches to another screen. */
void fit_reset_history(struct fit *fit);

/* Replaces each BYTE_CODE() with the character that this display shows for it. */
void fit_resolve_bytes(const struct fit *fit, struct frame *frame);

/* Fills in the caller's picture, which has `asleep` set. The frame must have the size in spec. */
void fit_frame(struct fit *fit, const struct panel_spec *spec, const struct frame *frame,
	       struct picture *picture);

/* A family's `fit` for a controller that can show any dots in any cell. */
void fit_as_dots(struct fit *fit, const struct panel_spec *spec, const struct frame *frame,
		 struct tile *tiles);

#endif
