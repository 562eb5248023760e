/* Commands that add, delete and set widgets, and define glyphs. */
#include "commands/command.h"
#include "proto/number.h"
#include "widgets/types.h"

#include <string.h>

/*
 * Returns the frame named after -in, or the screen's root if there is no -in. Sends an error and
 * returns NULL if the frame is missing or unknown.
 */
static struct widget *choose_parent(struct session *session, struct screen *screen,
				    const struct tokens *args)
{
	if (args->count < 5 || strcmp(skip_dash(args->word[4]), "in") != 0)
		return screen->root;
	if (args->count == 5) {
		reply_error(session, "Specify a frame to place widget in");
		return NULL;
	}
	struct widget *frame = screen_find_widget(screen, args->word[5]);

	if (frame && frame->type->child_area)
		return frame;
	reply_error(session, "Error finding frame");
	return NULL;
}

void run_widget_add(struct session *session, const struct tokens *args)
{
	struct screen *screen = find_screen_or_refuse(session, args->word[1], "Invalid screen id");
	const struct widget_type *type = widget_type_find(args->word[3]);

	if (!screen)
		return;
	if (!type) {
		reply_error(session, "Invalid widget type");
		return;
	}
	struct widget *parent = choose_parent(session, screen, args);

	if (!parent ||
	    refuse_if_too_many(session, session->client->widget_count, MAX_WIDGETS, "widgets") ||
	    (type->child_area &&
	     refuse_if_too_many(session, parent->depth, MAX_DEPTH, "frames deep")) ||
	    refuse_if_too_much_text(session, strlen(args->word[2]), 0))
		return;
	screen_add_widget(screen, parent, args->word[2], type);
	reply_success(session);
}

void run_widget_del(struct session *session, const struct tokens *args)
{
	struct screen *screen = find_screen_or_refuse(session, args->word[1], "Invalid screen id");
	struct widget *widget = screen ? screen_find_widget(screen, args->word[2]) : NULL;

	if (widget) {
		screen_remove_widget(screen, widget);
		reply_success(session);
	} else if (screen) {
		reply_error(session, "Invalid widget id");
	}
}

static size_t count_text_bytes(const struct widget_input *input)
{
	size_t text_bytes = 0;

	for (int i = 0; i < input->count; i++)
		text_bytes += strlen(input->word[i]);
	return text_bytes;
}

static void set_drawable(struct session *session, struct screen *screen, struct widget *widget,
			 struct widget_input *input)
{
	size_t text_bytes = count_text_bytes(input);

	if (refuse_if_over_text_limit(session, text_bytes, (size_t)widget->cost))
		return;
	struct drawable *drawable = widget->type->parse(input);

	if (drawable &&
	    refuse_if_out_of_memory(session, drawable_memory(drawable) -
						     drawable_memory(widget->drawable))) {
		drawable_unref(drawable);
		return;
	}
	if (drawable)
		screen_set_widget(screen, widget, drawable, (int)text_bytes);
	else
		reply_error(session, "%s", input->error);
	if (drawable || widget->type->success_after_error)
		reply_success(session);
}

void run_widget_set(struct session *session, const struct tokens *args)
{
	struct screen *screen = find_screen_or_refuse(session, args->word[1], "Unknown screen id");
	const struct screen_context *context = &session->scene->context;
	struct widget_input input = { args->count - 3, args->word + 3,
				      screen && screen->has_message_text ? context->message_text
									 : context->widget_text,
				      &session->client->glyphs, NULL };

	if (!screen)
		return;
	struct widget *widget = screen_find_widget(screen, args->word[2]);

	if (!widget)
		reply_error(session, "Unknown widget id");
	else if (input.count < widget->type->min_words || input.count > widget->type->max_words)
		reply_error(session, "Wrong number of arguments");
	else
		set_drawable(session, screen, widget, &input);
}

void run_glyph_set(struct session *session, const struct tokens *args)
{
	const int cell_width = session->scene->context.cell_width, max = (1 << cell_width) - 1;
	const char *name = args->word[1];
	dots pattern = 0;
	long long bits;

	for (int row = 0; row < CELL_HEIGHT; row++) {
		if (!number_parse(args->word[2 + row], 0, max, &bits)) {
			reply_error(
				session,
				"Invalid glyph row \"%.40s\": give a number from 0 to %d, with the "
				"rightmost dot as 1",
				args->word[2 + row], max);
			return;
		}
		pattern |= dots_in_row((unsigned)bits, row);
	}
	if (!map_find(&session->client->glyphs, name) &&
	    (refuse_if_too_many(session, session->client->glyphs.count, MAX_GLYPHS, "glyphs") ||
	     refuse_if_too_much_text(session, strlen(name), 0)))
		return;
	client_set_glyph(session->client, name, pattern);
	reply_success(session);
}
