#include "client/photo.h"

#include "client/snapshot.h"
#include "proto/pixel_text.h"

#include <json.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ADD_COMMAND "photo_add "

/* So many lines are sent ahead of their replies, or a slow link would wait for each. */
#define MAX_UNANSWERED 32

enum outcome photo_begin(struct link *link, const struct invocation *invocation,
			 struct extent source, struct extent *size)
{
	static const char from_an_older_daemon[] = "huh? Invalid command";
	char verb[64], line[DISPLAY_COMMAND_SIZE], *reply = NULL;

	snprintf(verb, sizeof(verb), "photo_new %d %d", source.width, source.height);
	format_display_command(invocation, verb, line);
	enum outcome outcome = link_exchange(link, line, &reply);

	*size = (struct extent){ 0 };
	if (outcome || !strncmp(reply, from_an_older_daemon, strlen(from_an_older_daemon)))
		return outcome;
	if (link_check_reply(reply))
		return REFUSED;
	struct json_object *object = json_tokener_parse(reply);

	*size = size_of_json(object);
	json_object_put(object);
	if (!object || size->width < 0 || size->width > source.width ||
	    size->height < !!size->width || size->height > source.height)
		return link_report_wrong_peer(link, UNREACHABLE);
	return DONE;
}

/* The scaled rows take the place of those that have been read. */
struct scaled_pixels {
	uint32_t *pixels;
	size_t width;
};

static void store_row(void *context, int y, const uint32_t *row)
{
	const struct scaled_pixels *scaled = context;

	memcpy(scaled->pixels + (size_t)y * scaled->width, row, scaled->width * sizeof(*row));
}

static bool scale_in_place(void *rgba, struct extent source, struct extent size, bool inverts)
{
	struct scaled_pixels scaled = { rgba, (size_t)size.width };
	struct scaler *scaler = scaler_new(source, size, store_row, &scaled);

	if (!scaler)
		return false;
	for (int y = 0; y < source.height; y++) {
		uint32_t *row = scaled.pixels + (size_t)y * (size_t)source.width;

		for (int x = 0; x < source.width; x++) {
			uint8_t *bytes = (uint8_t *)&row[x];

			for (int i = 0; inverts && i < 3; i++)
				bytes[i] = 0xff - bytes[i];
			row[x] = pixel_of_rgba(bytes);
		}
		scaler_add_row(scaler, row);
	}
	free(scaler);
	return true;
}

enum outcome photo_send(struct link *link, const struct invocation *invocation, void *rgba,
			struct extent source, struct extent size)
{
	char line[sizeof(ADD_COMMAND) + PIXEL_TEXT_SIZE] = ADD_COMMAND, *reply;
	const uint32_t *pixels = rgba;
	size_t count = (size_t)size.width * (size_t)size.height;
	enum outcome outcome = DONE;

	if (!scale_in_place(rgba, source, size, invocation->option[OPTION_INVERT]))
		return report_error(USAGE_ERROR, "out of memory");
	for (size_t sent = 0, unanswered = 0; !outcome && (sent < count || unanswered);) {
		if (sent < count && unanswered < MAX_UNANSWERED) {
			sent += pixel_text_encode(pixels + sent, count - sent,
						  line + strlen(ADD_COMMAND));
			outcome = link_send(link, line);
			unanswered++;
		} else {
			outcome = link_await_line(link, &reply);
			if (!outcome)
				outcome = link_check_reply(reply);
			unanswered--;
		}
	}
	return outcome;
}
