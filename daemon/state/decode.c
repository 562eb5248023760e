/* Checks the JSON of a state file, and restores the messages in it. */
#include "state/format.h"

#include "proto/flatten.h"
#include "proto/hex.h"
#include "scene/messages/message.h"
#include "util/json.h"

#include <stdlib.h>
#include <string.h>

struct decoder {
	struct hub *hub;
	int format;
	double downtime; /* in seconds */
	bool apply;	 /* false on the first pass, which only checks */
};

/*
 * Reads a member that is either a string or {"hex": "..."}. out must have room for MAX_LINE bytes
 * and a NUL.
 */
static bool get_bytes(const struct json_object *object, const char *name, char *out)
{
	const char *text = json_object_get_string(json_member(object, name, json_type_string));
	const char *hex = json_object_get_string(
		json_member(json_member(object, name, json_type_object), "hex", json_type_string));

	if (!text && !hex)
		return false;
	size_t size = text ? strlen(text) : strlen(hex) / 2;

	if (size > MAX_LINE || (!text && !hex_is_picture(hex, 8, (int)size)))
		return false;
	if (text)
		memcpy(out, text, size);
	else
		hex_decode(hex, size, (uint8_t *)out);
	out[size] = '\0';
	return true;
}

static bool get_number_in_range(struct json_object *number, double min, double max, double *out)
{
	*out = json_object_get_double(number);
	return (json_object_is_type(number, json_type_int) ||
		json_object_is_type(number, json_type_double)) &&
	       *out >= min && *out <= max;
}

static bool get_int(const struct json_object *object, const char *name, int max, int *out)
{
	double number;
	bool valid = get_number_in_range(json_member(object, name, json_type_int), 0, max, &number);

	*out = valid ? (int)number : 0;
	return valid;
}

/* Returns the index in names of the member's value, or -1 if it is missing or unknown. */
static int get_name_index(const struct json_object *object, const char *name,
			  const char *const *names)
{
	const char *word = json_object_get_string(json_member(object, name, json_type_string));

	return word ? name_index(names, word) : -1;
}

static bool get_sample(struct json_object *number, double *out)
{
	return get_number_in_range(number, -MAX_MESSAGE_SAMPLE, MAX_MESSAGE_SAMPLE, out);
}

static bool decode_gauge(const struct json_object *object, int row, struct content *part)
{
	struct json_object *samples = json_member(object, "samples", json_type_array);
	int gauge = get_name_index(object, "gauge", gauge_names);
	struct json_object *min = json_object_object_get(object, "min"),
			   *max = json_object_object_get(object, "max");

	if (gauge < 0 || !samples || json_object_array_length(samples) > MAX_COLUMNS)
		return false;
	if ((min && !get_sample(min, &part->min)) || (max && !get_sample(max, &part->max)))
		return false;
	part->gauge = gauge;
	part->sample_count = (int)json_object_array_length(samples);
	for (int i = 0; i < part->sample_count; i++)
		if (!get_sample(json_object_array_get_idx(samples, (size_t)i), &part->samples[i]))
			return false;
	return gauge != GAUGE_IMAGE ||
	       (!row && get_int(object, "width", 9999, &part->image_width) &&
		get_int(object, "height", 9999, &part->image_height) &&
		hex_is_picture(part->text, part->image_width, part->image_height));
}

static bool decode_part(const struct decoder *decoder, const struct json_object *object,
			struct scene *scene, const char *id, int *cleared_rows)
{
	struct json_object *ttl = json_object_object_get(object, "ttl");
	char text[MAX_LINE + 1];
	struct content part = content_of_text(text);
	double seconds = 0;
	int row;

	part.priority = get_name_index(object, "priority", priority_names);
	if (!get_int(object, "row", MAX_ROWS, &row) || !get_bytes(object, "text", text) ||
	    !decode_gauge(object, row, &part) ||
	    (ttl && !get_number_in_range(ttl, 0, MAX_MESSAGE_TTL, &seconds)) ||
	    (part.priority < 0 && json_object_object_get(object, "priority")))
		return false;
	/* Format 1 has text as it was sent, and counts a row that is set as cleared. */
	if (decoder->format == 1)
		*cleared_rows &= ~(1 << row);
	flatten_output(text);
	if (ttl)
		part.expires_at = hub_now(decoder->hub) +
				  (nanos)((seconds - decoder->downtime) * (double)SECOND);
	if (decoder->apply && part.expires_at > hub_now(decoder->hub))
		message_set(&scene->messages, id, row, &part);
	return true;
}

static bool decode_message(const struct decoder *decoder, const struct json_object *object)
{
	struct json_object *parts = json_member(object, "parts", json_type_array);
	char name[MAX_LINE + 1], id[MAX_LINE + 1];
	struct problem unused;
	int cleared;

	if (!parts || !get_bytes(object, "display", name) || !get_bytes(object, "id", id) ||
	    !get_int(object, "cleared_rows", (2 << MAX_ROWS) - 1, &cleared))
		return false;
	/* The messages of a display that has been renamed or removed go to the first display. */
	struct display *display = hub_find_display(decoder->hub, name, &unused);
	struct scene *scene = display ? display->scene : decoder->hub->scenes[0];

	for (size_t i = 0; i < json_object_array_length(parts); i++)
		if (!decode_part(decoder, json_object_array_get_idx(parts, i), scene, id, &cleared))
			return false;
	struct message *message = decoder->apply ? message_find(&scene->messages, id) : NULL;

	if (message)
		message->cleared_rows = (uint32_t)cleared;
	return true;
}

/* Works out how long ago the state was saved. Returns false if it has no valid timestamp. */
static bool measure_downtime(const struct json_object *state, const struct state_timestamp *now,
			     double *seconds)
{
	const char *boot_id =
		json_object_get_string(json_member(state, "boot_id", json_type_string));
	bool same_boot = boot_id && *boot_id && !strcmp(boot_id, now->boot_id);
	double saved_at;

	if (!get_number_in_range(json_object_object_get(state, same_boot ? "uptime" : "time"), 0,
				 1e11, &saved_at))
		return false;
	*seconds = (double)(same_boot ? now->uptime : now->calendar) / (double)SECOND - saved_at;
	if (*seconds < 0)
		*seconds = 0;
	return true;
}

static int decode(struct hub *hub, const struct json_object *state,
		  const struct state_timestamp *now, struct problem *problem)
{
	struct json_object *messages = json_member(state, "messages", json_type_array);
	struct decoder decoder = { .hub = hub };

	if (get_int(state, "format", INT32_MAX, &decoder.format) && decoder.format > STATE_FORMAT)
		return problem_set(problem, "in format %d, from a newer lcdmux", decoder.format);
	if (!decoder.format || !messages || !measure_downtime(state, now, &decoder.downtime))
		return problem_set(problem, "not a state file of lcdmux");
	for (int pass = 0; pass < 2; pass++, decoder.apply = true)
		for (size_t i = 0; i < json_object_array_length(messages); i++)
			if (!decode_message(&decoder, json_object_array_get_idx(messages, i)))
				return problem_set(problem, "damaged in message %zu", i + 1);
	return 0;
}

int state_decode(struct hub *hub, const char *bytes, size_t size, const struct state_timestamp *now,
		 struct problem *problem)
{
	struct json_object *state = json_read_object(bytes, size, problem);
	int result = state ? decode(hub, state, now, problem) : -1;

	json_object_put(state);
	return result;
}
