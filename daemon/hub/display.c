#include "hub/display.h"

#include "config/transport.h"
#include "hub/display_image.h"
#include "hub/display_preview.h"
#include "type/typeface.h"

#include <assert.h>
#include <stdlib.h>

#define SHIFT_PERIOD (180 * SECOND)

/* Forgets what is on show, and starts with a blank frame of the size that the spec has. */
static void start_frame(struct display *display)
{
	const struct panel_spec *spec = &display->config->spec;
	struct frame *frame = &display->cells.shown;

	frame->columns = spec->columns;
	frame->rows = spec->rows;
	frame->cell_width = spec->cell_width;
	frame->graphic = spec->family->graphic;
	frame->plain_bars = spec->family->bus == BUS_TEXT;
	frame->plain_digits = spec->family->lacks_glyphs;
	frame_clear(frame);
}

struct display *display_new(const struct display_config *config, struct scene *scene)
{
	struct display *display = alloc_zeroed(sizeof(*display));

	display->config = config;
	display->scene = scene;
	display->view = view_new(scene);
	display->held_until = NEVER;
	display->image_change.at = LONG_AGO;
	display->created_at = context_now(&scene->context);
	if (config->spec.family->graphic)
		display->typeface = typeface_new(config->name, &config->fonts);
	start_frame(display);
	scene->context.has_graphic_display |= config->spec.family->graphic;
	return display;
}

void display_free(struct display *display)
{
	assert(!display->writer);
	view_free(display->view);
	typeface_free(display->typeface);
	image_unref(display->picture.image);
	free(display->snapshot);
	free(display);
}

static void configure_typeface(struct display *display, struct metrics *metrics)
{
	const struct display_config *config = display->config;
	struct rectangle all = { 0, 0, metrics->columns * metrics->cell_width,
				 metrics->rows * CELL_HEIGHT };
	struct pixel_glass grid = { all.width,	all.height,	     all,
				    .scale = 1, .foreground = WHITE, .has_two_colours = true };

	metrics->glass = metrics->has_colours ? config->spec.pixels : grid;
	metrics->typeface = display->typeface;
	typeface_configure(display->typeface, !metrics->has_colours,
			   metrics->glass.width * metrics->glass.height);
}

void display_configure(struct display *display)
{
	const struct display_config *config = display->config;
	nanos response_time = config->response_ms * MILLISECOND;
	nanos backlight_timeout = NEVER;
	struct metrics metrics = {
		.columns = config->spec.columns,
		.rows = config->spec.rows,
		.cell_width = config->spec.cell_width,
		.graphic = config->spec.family->graphic,
		.has_colours = config->spec.has_colours,
		.has_light_ink = display_has_light_ink(display),
		.gap_row = config->spec.gap_row,
		.text_mode = config->rom == ROM_NONE ? TEXT_BYTES : TEXT_GRAPHEMES,
	};

	if (config->backlight_timeout_seconds)
		backlight_timeout = config->backlight_timeout_seconds * SECOND;
	if (!config->is_mirror) {
		display->scene->context.response_time = response_time;
		bool passes_bytes = config->rom == ROM_NONE || display->scene->only_plain_text;

		display->scene->context.widget_text =
			passes_bytes ? TEXT_BYTES : TEXT_UTF8_OR_BYTES;
		display->scene->context.message_text = metrics.text_mode;
	}
	if (metrics.graphic)
		configure_typeface(display, &metrics);
	view_configure(display->view, &metrics, response_time);
	backlight_configure(view_backlight(display->view),
			    &(struct backlight_setup){ backlight_timeout, config->light_off,
						       config->backlight, config->spec.wears_out,
						       config->spec.pixels.width > 0 });
	display->fit.rom = config->rom;
	display->fit.last_line = config->last_line;
	display->force_post = true;
	if (display->writer)
		writer_configure(display->writer, config->refresh_seconds * SECOND, response_time);
}

/*
 * Finds out which picture has reached the controller. Without a writer, every picture counts as
 * delivered at once.
 */
static void note_delivery(struct display *display, nanos now)
{
	struct delivery *delivery = &display->delivery;

	if (!display->writer)
		delivery->delivered = delivery->posted;
	else if (delivery->delivered != delivery->posted)
		delivery->delivered =
			writer_delivered(display->writer, now, &delivery->delivered_at);
	cell_pacer_note_delivery(&display->cells, delivery, now);
	last_change_update(&display->image_change, delivery, now);
}

static void draw(struct display *display)
{
	const struct scene *scene = display->scene;
	/* The loop has ended by the time of the GoodBye rows, so the writer paces them. */
	nanos response_time = scene->shutting_down ? 0 : display->config->response_ms * MILLISECOND;
	struct frame wanted;

	frame_start_like(&wanted, &display->cells.shown);
	view_draw(display->view, &wanted);
	fit_resolve_bytes(&display->fit, &wanted);
	if (view_is_typeset(display->view) && !display->config->spec.has_colours)
		display_paint_dots(display, &wanted);
	if (!display->config->backlight)
		wanted.backlight = true;
	display->held_until = cell_pacer_show(&display->cells, &wanted, &display->delivery,
					      context_now(&scene->context), response_time);
}

/*
 * Moves the picture to and fro within the spare dots, so that an OLED's wear is spread over them.
 */
static int choose_shift(const struct display *display, nanos now, nanos *due)
{
	int spare = display->config->spec.spare_dots;
	int64_t step = (now - display->created_at) / SHIFT_PERIOD;

	if (!spare || view_backlight(display->view)->is_asleep)
		return display->picture.shift;
	*due = earlier(*due, display->created_at + (step + 1) * SHIFT_PERIOD);
	int phase = (int)((step + spare / 2) % (2L * spare));

	return phase <= spare ? phase : 2 * spare - phase;
}

/* The tiles say what a person reads, and a font may have what the built-in one lacks. */
static void note_real_letters(const struct display *display, struct picture *picture)
{
	const struct frame *frame = &display->cells.shown;

	for (int i = 0; i < frame->columns * frame->rows; i++)
		if (picture->tiles[i].code != frame->cells[i].code &&
		    frame->cells[i].code >= 0x80 &&
		    typeface_has(display->typeface, frame->cells[i].code))
			picture->tiles[i].code = frame->cells[i].code;
}

static void make_picture(struct display *display, int shift, struct picture *picture)
{
	const struct panel_spec *spec = &display->config->spec;

	if (display->last_view_serial != view_serial(display->view))
		fit_reset_history(&display->fit);
	display->last_view_serial = view_serial(display->view);
	picture->asleep = view_backlight(display->view)->is_asleep &&
			  (display->config->backlight || display->scene->shutting_down);
	fit_frame(&display->fit, spec, &display->cells.shown, picture);
	picture->outline = display->scene->shows_test_pattern && !display->scene->shutting_down;
	picture->shift = shift;
	picture->is_typeset = view_is_typeset(display->view) && !picture->asleep;
	if (picture->is_typeset || (spec->has_colours && spec->pixels.scale > 1))
		note_real_letters(display, picture);
	/*
	 * Nothing can be seen on a sleeping panel of these kinds, and the snapshot must not say
	 * otherwise.
	 */
	if (picture->asleep && spec->family->graphic && spec->own_light)
		for (int i = 0; i < spec->columns * spec->rows; i++)
			picture->tiles[i] = (struct tile){ 0, 0, ' ' };
	picture->image = NULL;
	if (spec->pixels.width)
		display_make_image(display, picture);
}

void display_resize(struct display *display)
{
	const struct panel_spec *spec = &display->config->spec;

	assert(!display->writer);
	if (!display->config->is_mirror)
		scene_resize(display->scene, spec->columns, spec->rows);
	start_frame(display);
	image_unref(display->picture.image);
	make_picture(display, 0, &display->picture);
	free(display->snapshot);
	display->snapshot = NULL;
}

static void post(struct display *display, const struct picture *picture)
{
	display->force_post = false;
	if (picture->is_typeset)
		display->image_change =
			last_change_now(&display->delivery, context_now(&display->scene->context));
	picture_copy(&display->picture, picture, &display->config->spec);
	display->delivery.posted++;
	if (display->writer)
		writer_post(display->writer, picture, display->delivery.posted);
}

bool display_advance(struct display *display, nanos *due)
{
	const struct panel_spec *spec = &display->config->spec;
	nanos now = context_now(&display->scene->context);
	struct picture picture;

	note_delivery(display, now);
	bool needs_draw =
		view_advance(display->view, &display->delivery,
			     later(display->cells.last_change_at, display->image_change.at), due) ||
		display->force_post || now >= display->held_until;
	int shift = choose_shift(display, now, due);

	if (needs_draw)
		draw(display);
	*due = earlier(*due, display->held_until);
	if (!needs_draw && shift == display->picture.shift)
		return false;
	make_picture(display, shift, &picture);
	free(display->snapshot);
	display->snapshot = NULL;
	bool is_new = display->force_post || !picture_equal(&picture, &display->picture, spec);

	if (is_new)
		post(display, &picture);
	image_unref(picture.image);
	return is_new;
}

static struct bus *open_bus(void *context, uint32_t idle_levels, struct failure *failure)
{
	const struct display_config *config = context;

	return config->transport->open(config, idle_levels, failure);
}

struct panel *display_make_panel(const struct display *display, bus_key_fn *on_key, void *context)
{
	const struct display_config *config = display->config;

	return panel_new(&(struct panel_setup){
		config->name, &config->spec, open_bus, (void *)config, config->keypad,
		config->transport->may_come_late, on_key, context });
}

struct panel_status display_status(const struct display *display)
{
	return display->writer ? writer_status(display->writer) : (struct panel_status){ 0 };
}
