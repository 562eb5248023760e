/* The icon widget: a built-in icon, or a glyph that the client has defined. */
#include "render/font.h"
#include "render/stock_icons.h"
#include "widgets/types.h"

#include <strings.h>

struct icon {
	struct drawable drawable;
	int x, y;
	const struct stock_icon *stock; /* NULL if the icon shows picture */
	/*
	 * The address of the client's glyph, or 0. It is only compared, never dereferenced, because
	 * this value may outlive the glyph.
	 */
	uintptr_t glyph_id;
	dots picture;
};

static struct icon *create(int x, int y)
{
	struct icon *icon = drawable_new(&icon_widget, sizeof(*icon));

	icon->x = x;
	icon->y = y;
	return icon;
}

struct drawable *icon_new(int x, int y, const char *name)
{
	for (int i = 0; stock_icon_at(i); i++) {
		if (!strcasecmp(stock_icon_at(i)->name, name)) {
			struct icon *icon = create(x, y);

			icon->stock = stock_icon_at(i);
			return &icon->drawable;
		}
	}
	return NULL;
}

struct drawable *icon_new_drawn(int x, int y, dots picture)
{
	struct icon *icon = create(x, y);

	icon->picture = picture;
	return &icon->drawable;
}

static struct drawable *icon_new_glyph(int x, int y, const struct client_glyph *glyph)
{
	struct icon *icon = (void *)icon_new_drawn(x, y, glyph->picture);

	icon->glyph_id = (uintptr_t)glyph;
	return &icon->drawable;
}

struct drawable *icon_refresh(const struct drawable *drawable, const struct client_glyph *glyph)
{
	const struct icon *icon = (const void *)drawable;

	if (!drawable || drawable->type != &icon_widget || icon->glyph_id != (uintptr_t)glyph)
		return NULL;
	return icon_new_glyph(icon->x, icon->y, glyph);
}

static struct drawable *parse(struct widget_input *input)
{
	const struct client_glyph *glyph =
		MAP_GET(input->glyphs, input->word[2], struct client_glyph);
	int coords[2];

	if (!widget_input_coords(input, coords, COUNT(coords)))
		return NULL;
	if (glyph)
		return icon_new_glyph(coords[0], coords[1], glyph);
	struct drawable *icon = icon_new(coords[0], coords[1], input->word[2]);

	return icon ? icon : widget_input_fail(input, "Invalid icon name");
}

static void draw(const struct drawable *drawable, const struct area *area, int position,
		 struct frame *frame)
{
	const struct icon *icon = (const void *)drawable;

	if (!icon->stock) {
		/* A glyph is as wide as its client's cells; a mirror's may be narrower. */
		frame_put_dots(frame, icon->x, icon->y,
			       icon->picture & dots_full(frame->cell_width), ROLE_ICON);
	} else if (icon->stock->symbol == FULL_BLOCK) {
		frame_put_block(frame, icon->x, icon->y);
	} else if (icon->stock->symbol) {
		frame_put(frame, icon->x, icon->y,
			  (struct cell){ .code = icon->stock->symbol,
					 .role = ROLE_ICON,
					 .plain = icon->stock->text[0] });
	} else {
		for (int i = 0; icon->stock->text[i]; i++)
			frame_put_char(frame, icon->x + i, icon->y, icon->stock->text[i]);
	}
}

const struct widget_type icon_widget = {
	.name = "icon",
	.min_words = 3,
	.max_words = 3,
	.parse = parse,
	.draw = draw,
};
