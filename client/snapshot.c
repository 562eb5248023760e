#include "client/snapshot.h"

#include "proto/hex.h"

#include <json.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

/* In hundredths of a millimetre. */
#define MIN_PITCH 10
#define MAX_PITCH 200

#define SCREENSHOT_START "{\"png\":\""

static int get_int(struct json_object *object, const char *name)
{
	return json_object_get_int(json_object_object_get(object, name));
}

static const char *get_array_string(struct json_object *object, const char *name, int index)
{
	struct json_object *array = json_object_object_get(object, name);

	if (!json_object_is_type(array, json_type_array))
		return "";
	struct json_object *item = json_object_array_get_idx(array, (size_t)index);

	return item ? json_object_get_string(item) : "";
}

static void read_text(const char *row, uint32_t *codes, int columns)
{
	for (int x = 0; x < columns; x++) {
		utf8proc_int32_t code = ' ';
		utf8proc_ssize_t length = 0;

		if (*row)
			length = utf8proc_iterate((const uint8_t *)row, -1, &code);
		if (length > 0) {
			codes[x] = (uint32_t)code;
			row += length;
		} else {
			codes[x] = ' ';
		}
	}
}

static bool read_dots(const char *hex, struct preview *preview, int y)
{
	int width = preview->columns * preview->cell_width;
	uint8_t bytes[MAX_COLUMNS];

	if (!hex_is_picture(hex, width, 1))
		return false;
	hex_decode(hex, hex_row_bytes(width), bytes);
	for (int x = 0; x < width; x++) {
		int bit = 8 * (y % CELL_HEIGHT) + preview->cell_width - 1 - x % preview->cell_width;

		preview->dots[y / CELL_HEIGHT * preview->columns + x / preview->cell_width] |=
			(uint64_t)(bytes[x / 8] >> (7 - x % 8) & 1) << bit;
	}
	return true;
}

static bool is_within(int value, int min, int max)
{
	return value >= min && value <= max;
}

/* Checks the range of each size, because they determine how large a screenshot is. */
static bool read_appearance(struct json_object *object, struct appearance *appearance)
{
	*appearance = (struct appearance){ .dot_width = get_int(object, "dot_width"),
					   .dot_height = get_int(object, "dot_height"),
					   .pitch_x = get_int(object, "pitch_x"),
					   .pitch_y = get_int(object, "pitch_y"),
					   .gap_x = get_int(object, "gap_x"),
					   .gap_y = get_int(object, "gap_y"),
					   .lit = (uint32_t)get_int(object, "lit") & 0xffffff,
					   .unlit = (uint32_t)get_int(object, "unlit") & 0xffffff,
					   .ink = (uint32_t)get_int(object, "ink") & 0xffffff };
	return is_within(appearance->pitch_x, MIN_PITCH, MAX_PITCH) &&
	       is_within(appearance->pitch_y, MIN_PITCH, MAX_PITCH) &&
	       is_within(appearance->dot_width, 1, appearance->pitch_x) &&
	       is_within(appearance->dot_height, 1, appearance->pitch_y) &&
	       is_within(appearance->gap_x, 0, MAX_PITCH) &&
	       is_within(appearance->gap_y, 0, MAX_PITCH);
}

struct extent size_of_json(struct json_object *object)
{
	return (struct extent){ get_int(object, "width"), get_int(object, "height") };
}

static bool read_preview(struct json_object *snapshot, struct preview *preview)
{
	*preview = (struct preview){ .columns = get_int(snapshot, "width"),
				     .rows = get_int(snapshot, "height"),
				     .cell_width = get_int(snapshot, "cell_width"),
				     .graphic = get_int(snapshot, "graphic"),
				     .gap_row = get_int(snapshot, "gap_row"),
				     .backlight = get_int(snapshot, "backlight"),
				     .glass = size_of_json(
					     json_object_object_get(snapshot, "pixels")) };
	if (!read_appearance(json_object_object_get(snapshot, "look"), &preview->appearance))
		return false;
	if (!is_within(preview->gap_row, 0, MAX_ROWS) || preview->columns < 1 ||
	    preview->columns > MAX_COLUMNS || preview->rows < 1 || preview->rows > MAX_ROWS ||
	    preview->cell_width < 1 || preview->cell_width > 8)
		return false;
	/* An older daemon sends only `rows`. */
	const char *text_member = json_object_object_get(snapshot, "shown") ? "shown" : "rows";

	for (int y = 0; y < preview->rows; y++)
		read_text(get_array_string(snapshot, text_member, y),
			  &preview->text[(size_t)y * (size_t)preview->columns], preview->columns);
	for (int y = 0; y < preview->rows * CELL_HEIGHT; y++)
		if (!read_dots(get_array_string(snapshot, "dots", y), preview, y))
			return false;
	return true;
}

enum outcome snapshot_parse(const char *json, struct preview *preview)
{
	struct json_object *snapshot = json_tokener_parse(json);
	bool valid = read_preview(snapshot, preview);

	json_object_put(snapshot);
	if (!valid)
		return report_error(UNREACHABLE,
				    "the reply is no snapshot; is that lcdmuxd's text port?");
	return DONE;
}

void format_display_command(const struct invocation *invocation, const char *verb,
			    char line[DISPLAY_COMMAND_SIZE])
{
	const struct invocation display_only = { .option[OPTION_DISPLAY] =
							 invocation->option[OPTION_DISPLAY] };

	format_command(&display_only, verb, line, DISPLAY_COMMAND_SIZE);
}

enum outcome snapshot_fetch(struct link *link, const struct invocation *invocation,
			    struct preview *preview)
{
	char line[DISPLAY_COMMAND_SIZE], *reply = NULL;

	format_display_command(invocation, "snapshot", line);
	enum outcome outcome = link_request(link, line, &reply);

	return outcome ? outcome : snapshot_parse(reply, preview);
}

bool is_screenshot(const char *reply)
{
	return !strncmp(reply, SCREENSHOT_START, strlen(SCREENSHOT_START));
}

uint8_t *screenshot_parse(const char *reply, size_t *size)
{
	const char *hex = is_screenshot(reply) ? reply + strlen(SCREENSHOT_START) : "";

	*size = strspn(hex, "0123456789abcdef") / 2;
	uint8_t *bytes = *size ? malloc(*size) : NULL;

	if (bytes)
		hex_decode(hex, *size, bytes);
	else
		report_error(UNREACHABLE, *size ? "out of memory" : "the reply is no screenshot");
	return bytes;
}
