/* Checks the JSON of a state file, and restores the messages in it. */
#include "state/format.h"

#include "proto/hex.h"
#include "render/large_glyph.h"
#include "scene/messages/monitor.h"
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

static bool decode_gauge(const struct json_object *object, int row, struct content *part,
			 double values[MAX_SAMPLES])
{
	struct json_object *samples = json_member(object, "samples", json_type_array);
	int gauge = get_name_index(object, "gauge", gauge_names);
	struct json_object *min = json_object_object_get(object, "min"),
			   *max = json_object_object_get(object, "max");

	if (gauge < 0 || !samples || json_object_array_length(samples) > MAX_SAMPLES)
		return false;
	if ((min && !get_sample(min, &part->min)) || (max && !get_sample(max, &part->max)))
		return false;
	part->gauge = gauge;
	part->samples = values;
	part->sample_count = (int)json_object_array_length(samples);
	for (int i = 0; i < part->sample_count; i++)
		if (!get_sample(json_object_array_get_idx(samples, (size_t)i), &values[i]))
			return false;
	return gauge != GAUGE_IMAGE ||
	       (!row && get_int(object, "width", 9999, &part->image_width) &&
		get_int(object, "height", 9999, &part->image_height) &&
		hex_is_picture(part->text, part->image_width, part->image_height));
}

/* Sets *expires_at from the member `ttl`, which may be missing. */
static bool get_expiry(const struct decoder *decoder, const struct json_object *object,
		       nanos *expires_at)
{
	struct json_object *ttl = json_object_object_get(object, "ttl");
	double seconds;

	if (!ttl)
		return true;
	if (!get_number_in_range(ttl, 0, MAX_MESSAGE_TTL, &seconds))
		return false;
	*expires_at =
		hub_now(decoder->hub) + (nanos)((seconds - decoder->downtime) * (double)SECOND);
	return true;
}

static uint64_t get_group(const struct json_object *object)
{
	const char *hex = json_object_get_string(json_member(object, "group", json_type_string));

	return hex ? strtoull(hex, NULL, 16) : 0;
}

/* What belonged to a display that has been renamed or removed goes to the first display. */
static struct display *get_display(const struct decoder *decoder, const struct json_object *object)
{
	char name[MAX_LINE + 1];

	if (!get_bytes(object, "display", name))
		return NULL;
	struct display *display = hub_find_display(decoder->hub, name, &(struct problem){ 0 });

	return display ? display : decoder->hub->displays[0];
}

/* message is NULL on the first pass. */
static bool decode_part(const struct decoder *decoder, const struct json_object *object,
			struct message *message)
{
	char text[MAX_LINE + 1];
	struct content part = content_of_text(text);
	double samples[MAX_SAMPLES];
	int row;

	get_int(object, "size", MAX_TEXT_SCALE, &part.size);
	get_int(object, "rows", MAX_ROWS, &part.height);
	part.priority = get_name_index(object, "priority", priority_names);
	part.acknowledged =
		part.priority == PRIORITY_ALERT &&
		json_object_get_boolean(json_member(object, "acknowledged", json_type_boolean));
	if (!get_int(object, "row", MAX_ROWS, &row) || !get_bytes(object, "text", text) ||
	    !decode_gauge(object, row, &part, samples) ||
	    !get_expiry(decoder, object, &part.expires_at) ||
	    (part.priority < 0 && json_object_object_get(object, "priority")))
		return false;
	if (!message)
		return true;
	/*
	 * Format 1 has text as it was sent, counts a row that is set as cleared, and has alerts
	 * without end.
	 */
	content_set_text(&part, text);
	if (decoder->format == 1)
		message->cleared_rows &= ~(1U << row);
	if (message->source != SOURCE_USER && part.expires_at == NEVER)
		part.expires_at = hub_now(decoder->hub) + DEFAULT_ALERT_TTL;
	if (part.expires_at > hub_now(decoder->hub))
		message_put(message, row, &part);
	return true;
}

/* Format 1 has no source, but the id of an alert from Alertmanager gives it away. */
static enum message_source get_source(const struct decoder *decoder,
				      const struct json_object *object, const char *id)
{
	static const char prefix[] = "alert-";
	const size_t fingerprint_length = 16;

	if (decoder->format > 1)
		return max_int(SOURCE_USER, get_name_index(object, "source", source_names));
	if (strlen(id) == strlen(prefix) + fingerprint_length &&
	    !strncmp(id, prefix, strlen(prefix)) &&
	    strspn(id + strlen(prefix), "0123456789abcdef") == fingerprint_length)
		return SOURCE_MONITOR;
	return SOURCE_USER;
}

static bool decode_message(const struct decoder *decoder, const struct json_object *object)
{
	struct json_object *parts = json_member(object, "parts", json_type_array);
	struct display *display = get_display(decoder, object);
	int severity = get_name_index(object, "severity", severity_names), cleared;
	struct message *message = NULL;
	char id[MAX_LINE + 1];

	if (!parts || !display || !get_bytes(object, "id", id) ||
	    !get_int(object, "cleared_rows", (2 << MAX_ROWS) - 1, &cleared))
		return false;
	if (decoder->apply) {
		message = message_obtain(&display->scene->messages, id,
					 get_source(decoder, object, id));
		message->cleared_rows = (uint32_t)cleared;
		message->severity = severity < 0 ? SEVERITY_CRITICAL : severity;
		message->group = get_group(object);
	}
	for (size_t i = 0; i < json_object_array_length(parts); i++)
		if (!decode_part(decoder, json_object_array_get_idx(parts, i), message))
			return false;
	if (message)
		message_update(message);
	return true;
}

static bool decode_group(const struct decoder *decoder, const struct json_object *object)
{
	struct display *display = get_display(decoder, object);
	nanos expires_at = LONG_AGO;
	int missing;

	if (!display || !get_int(object, "missing", MAX_MISSING_ALERTS, &missing) ||
	    !get_expiry(decoder, object, &expires_at))
		return false;
	if (decoder->apply && expires_at > hub_now(decoder->hub))
		monitor_set_missing(&display->scene->messages, get_group(object), missing,
				    expires_at);
	return true;
}

/* The light of a display that has been renamed or removed is forgotten. */
static bool decode_light(const struct decoder *decoder, const struct json_object *object)
{
	int choice = get_name_index(object, "light", backlight_words);
	char name[MAX_LINE + 1];
	nanos until = NEVER;

	if (choice < 0 || !get_bytes(object, "display", name) ||
	    !get_expiry(decoder, object, &until))
		return false;
	struct display *display = hub_find_display(decoder->hub, name, &(struct problem){ 0 });

	if (decoder->apply && display)
		backlight_override(view_backlight(display->view), choice, until);
	return true;
}

/* The state's arrays. Only the first is required. */
static const struct {
	const char *member, *item;
	bool (*decode)(const struct decoder *decoder, const struct json_object *object);
} lists[] = {
	{ "messages", "message", decode_message },
	{ "groups", "group", decode_group },
	{ "lights", "light", decode_light },
};

static int decode_lists(const struct decoder *decoder, const struct json_object *state,
			struct problem *problem)
{
	for (int i = 0; i < COUNT(lists); i++) {
		struct json_object *list = json_member(state, lists[i].member, json_type_array);

		for (size_t at = 0; list && at < json_object_array_length(list); at++)
			if (!lists[i].decode(decoder, json_object_array_get_idx(list, at)))
				return problem_set(problem, "damaged in %s %zu", lists[i].item,
						   at + 1);
	}
	return 0;
}

/* Restored messages are not news, so the rotation starts with the first. */
static void finish_messages(struct messages *messages)
{
	struct message *message;

	alerts_choose_shown(messages);
	TAILQ_FOREACH(message, &messages->list, link)
		message->is_news = false;
	turns_forget_news(messages->turns);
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
	if (decode_lists(&decoder, state, problem))
		return -1;
	decoder.apply = true;
	decode_lists(&decoder, state, problem);
	for (int i = 0; i < hub->scene_count; i++)
		finish_messages(&hub->scenes[i]->messages);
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
