/* Draws the open page in real type. The cells of menu_layout.c serve as its caption. */
#include "scene/menu/menu_private.h"
#include "scene/typeset/charts.h"

#include <stdio.h>
#include <string.h>

#define MAX_ITEMS_ON_SHOW 8

static bool is_wanted(const struct layout *layout, const struct menu_item *open)
{
	struct typeface *typeface = layout->metrics.typeface;
	const struct menu_item *item;

	if (!typeface || layout->metrics.has_colours)
		return typeface;
	TAILQ_FOREACH(item, &open->children, siblings)
		if (typeface_is_needed_for(typeface, menu_item_text(item, ITEM_LABEL)) ||
		    typeface_is_needed_for(typeface, menu_item_text(item, ITEM_STRING)))
			return true;
	return typeface_is_needed_for(typeface, menu_item_text(open, ITEM_LABEL));
}

/* A switch, whose knob is in the middle for the third state. Returns its width. */
static int add_switch(struct composer *composer, struct type_style style, uint32_t ground,
		      struct rectangle row, enum choice state)
{
	int height = style.size - 2 * composer->is_monochrome, width = height * 9 / 5;
	int rim = max_int(2, height / 8), travel = width - height;
	struct rectangle track = { row.x + row.width - width, row.y + (row.height - height) / 2,
				   width, height };
	struct rectangle knob =
		rectangle_inset((struct rectangle){ track.x, track.y, height, height }, rim, rim);
	uint32_t on =
		composer->is_monochrome ? style.colour : composer->palette.accent[TONE_NORMAL];
	uint32_t off = composer->is_monochrome ? ground : colour_blend(ground, style.colour, 80);

	knob.x += state == CHOICE_ON ? travel : state == CHOICE_OPEN ? travel / 2 : 0;
	composer_add_box(composer, track, height / 2,
			 composer->is_monochrome || state == CHOICE_ON ? on : off);
	if (composer->is_monochrome && state != CHOICE_ON)
		composer_add_box(composer, rectangle_inset(track, 1, 1), 0, off);
	composer_add_box(composer, knob, height / 2,
			 composer->is_monochrome && state == CHOICE_ON ? ground : style.colour);
	return width;
}

/* Returns its width. It gives way to the label, but keeps half of the row. */
static int add_value(struct composer *composer, const struct menu_item *item,
		     struct type_style style, struct rectangle row, int label_width)
{
	struct text text;
	struct run value = { U">", 1 };

	if (item->type != ITEM_MENU) {
		menu_format_value(item->menu, item, TEXT_FOR_FONTS, &text);
		value = (struct run){ text.codes, text.length };
	} else if (!composer->is_monochrome && typeface_has(composer->typeface, U'›')) {
		value.codes = U"›";
	}
	int room = max_int(row.width / 2, row.width - label_width - style.size / 2);

	row.x += row.width - room;
	row.width = room;
	style = composer_shrink(composer, style, value, room, style.size * 3 / 4);
	return composer_add_line(composer, style, value, row, ALIGN_RIGHT);
}

static void add_item(struct composer *composer, const struct menu_item *item, struct rectangle row,
		     int size, bool is_selected)
{
	const struct palette *palette = &composer->palette;
	struct type_style style = { FONT_REGULAR, size, palette->ink[TONE_NORMAL] }, faint = style;
	uint32_t ground = palette->ground;
	struct text text;
	struct run label = run_of(&text, menu_item_text(item, ITEM_LABEL));

	if (is_selected) {
		ground = colour_blend(ground, palette->accent[TONE_NORMAL],
				      composer->is_monochrome ? 255 : 100);
		style.colour = composer->is_monochrome ? palette->ground : style.colour;
		composer_add_box(composer, row, size / 3, ground);
	}
	faint.colour = is_selected ? style.colour : palette->faint;
	row = rectangle_inset(row, composer->is_monochrome ? 1 : size / 3, 0);
	if (item->type == ITEM_CHECKBOX)
		row.width -= size / 3 +
			     add_switch(composer, style, ground, row, item->number[ITEM_VALUE]);
	else if (item->type != ITEM_ACTION)
		row.width -= size / 3 + add_value(composer, item, faint, row,
						  typeface_width(composer->typeface, style, label));
	composer_add_line(composer,
			  composer_shrink(composer, style, label, row.width, size * 3 / 4), label,
			  row, ALIGN_LEFT);
	composer_end_figure(composer);
}

/* The selection stays in the middle of a list that is too long. Writes its place to note. */
static void add_list(struct composer *composer, const struct menu_item *list, char note[24])
{
	struct rectangle row = composer->body;
	int count = menu_item_count_shown(list);
	int size = composer_size(composer, composer->heading_size * (count > 4 ? 9 : 10) / 8);
	int least = composer->is_monochrome ? composer_line_height(composer, size) : size * 3 / 2;
	int shown = clamp_int(min_int(row.height / least, count), 1, MAX_ITEMS_ON_SHOW);
	int first = clamp_int(list->selected - shown / 2, 0, max_int(0, count - shown));

	row.height = min_int(row.height / shown, size * 2);
	for (int index = first; index < min_int(first + shown, count); index++, row.y += row.height)
		add_item(composer, menu_item_shown_at(list, index), row, size,
			 index == list->selected);
	if (count > shown)
		snprintf(note, 24, "%d/%d", list->selected + 1, count);
}

/* Takes a line off the bottom of the box. */
static struct rectangle take_bottom(struct rectangle *box, int height)
{
	box->height -= height;
	return (struct rectangle){ box->x, box->y + box->height, box->width, height };
}

static void add_slider(struct composer *composer, const struct menu_item *slider)
{
	struct type_style style = { FONT_REGULAR,
				    composer_size(composer, composer->heading_size * 4 / 5),
				    composer->palette.faint };
	struct range range = { slider->number[ITEM_MIN], slider->number[ITEM_MAX] };
	struct rectangle box = rectangle_inset(
		composer->body, 0, composer->body.height > 120 ? composer->body.height / 8 : 0);
	struct rectangle ends = take_bottom(&box, composer_line_height(composer, style.size));
	struct text text;

	ends.width /= 2;
	composer_add_line(composer, style, run_of(&text, menu_item_text(slider, ITEM_MIN_TEXT)),
			  ends, ALIGN_LEFT);
	ends.x += box.width - ends.width;
	composer_add_line(composer, style, run_of(&text, menu_item_text(slider, ITEM_MAX_TEXT)),
			  ends, ALIGN_RIGHT);
	take_bottom(&box, composer->is_monochrome ? 0 : style.size / 4);
	chart_add_bar(composer, take_bottom(&box, max_int(3, box.height / 9)),
		      (struct fill){ 0, range_fraction(range, slider->number[ITEM_VALUE]) },
		      TONE_NORMAL);
	menu_format_value(slider->menu, slider, TEXT_FOR_FONTS, &text);
	struct run value = { text.codes, text.length };

	style = (struct type_style){ FONT_BOLD, composer_size(composer, box.height * 3 / 4),
				     composer->palette.ink[TONE_NORMAL] };
	if (box.height >= composer->least_size)
		composer_add_line(composer, composer_shrink(composer, style, value, box.width, 0),
				  value, box, ALIGN_CENTRE);
}

/* Each character has a place of its own, and the one at the cursor is underlined. */
static void add_editor(struct composer *composer, const struct menu *menu)
{
	const struct editor *editor = &menu->editor;
	struct type_style style = { FONT_FIXED, composer_size(composer, composer->body.width / 10),
				    composer->palette.ink[TONE_NORMAL] };
	struct rectangle box = composer->body, error = take_bottom(&box, box.height / 4);
	struct text text;

	style.size = composer_size(composer, min_int(style.size, box.height * 2 / 3));
	int pitch = style.size * 2 / 3, places = max_int(1, box.width / pitch);
	int first = max_int(0, editor->position + 1 - places);

	text.length = min_int(editor_length(editor) - first, places);
	for (int i = 0; i < text.length; i++)
		text.codes[i] = byte_code_as_latin1(editor->codes[first + i]);
	menu_mask_password(menu, menu->open, &text);
	for (int i = 0; i < text.length; i++) {
		struct run one = { text.codes + i, 1 };

		composer_add_text(composer, style, one,
				  box.x + i * pitch +
					  (pitch - typeface_width(composer->typeface, style, one)) /
						  2,
				  composer_baseline(box, style.size));
	}
	composer_add_box(composer,
			 (struct rectangle){ box.x + (editor->position - first) * pitch,
					     composer_baseline(box, style.size) + style.size / 4,
					     pitch, max_int(1, style.size / 8) },
			 0, composer->palette.accent[TONE_NORMAL]);
	style = (struct type_style){ FONT_REGULAR, composer->heading_size,
				     composer->palette.ink[TONE_WARNING] };
	struct run cause = run_of(&text, editor->error ? editor->error : "");

	composer_add_line(composer, composer_shrink(composer, style, cause, error.width, 0), cause,
			  error, ALIGN_LEFT);
}

static void copy_cells(const struct screen *screen, struct layout *layout)
{
	int count = 0;

	for (const struct widget *widget = screen->root; (widget = screen_next_widget(widget));)
		layout_put(layout, "caption", count++, drawable_ref(widget->drawable));
}

/* The screen gets a new serial with each change, and the layout then starts afresh. */
nanos menu_typeset(struct screen *screen, struct layout *layout)
{
	const struct menu *menu = screen->owner;
	struct text heading, place;
	char note[24] = "";

	layout->ticks_to_read = screen->duration;
	if (layout->version)
		return NEVER;
	layout_set_typeset(layout, is_wanted(layout, menu->open));
	layout->version = screen->serial;
	if (!layout->is_typeset)
		return NEVER;
	struct composer composer = composer_begin(layout, TONE_NORMAL, true);

	if (menu->open->type == ITEM_MENU)
		add_list(&composer, menu->open, note);
	else if (menu->open->type == ITEM_SLIDER)
		add_slider(&composer, menu->open);
	else
		add_editor(&composer, menu);
	composer_end_figure(&composer);
	composer_add_heading(&composer, run_of(&heading, menu_item_text(menu->open, ITEM_LABEL)),
			     run_of(&place, note));
	composer_finish(&composer);
	copy_cells(screen, layout);
	return NEVER;
}
