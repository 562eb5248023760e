/* Copies the hub's messages, and writes the copy as the JSON of a state file. */
#include "state/format.h"

#include "proto/hex.h"
#include "scene/messages/message.h"
#include "util/json.h"

#include <assert.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct saved_message {
	const char *display; /* the saved scene's */
	char *id;
	uint32_t cleared_rows;
	enum message_source source;
	enum severity severity;
	uint64_t group;
	struct content *parts[MAX_ROWS + 1];
};

/* What is saved of a scene, apart from its messages. */
struct saved_scene {
	char *display;
	struct monitor_group groups[MAX_MONITOR_GROUPS];
};

/* What `light` has set for one display. */
struct saved_light {
	char display[SETTING_TEXT_SIZE];
	enum choice choice;
	nanos until;
};

struct state {
	struct saved_light lights[MAX_DISPLAYS];
	int light_count;
	struct saved_scene scenes[MAX_DISPLAYS];
	int scene_count;
	struct state_timestamp moment;
	nanos now;
	int count;
	struct saved_message messages[];
};

static void capture_lights(struct state *state, const struct hub *hub)
{
	for (int i = 0; i < hub->display_count; i++) {
		const struct backlight *backlight = view_backlight(hub->displays[i]->view);
		struct saved_light *light = &state->lights[state->light_count];

		if (backlight->override == CHOICE_OPEN)
			continue;
		snprintf(light->display, sizeof(light->display), "%s",
			 hub->displays[i]->config->name);
		light->choice = backlight->override;
		light->until = backlight->override_until;
		state->light_count++;
	}
}

struct state *state_capture(const struct hub *hub, const struct state_timestamp *now)
{
	const struct message *message;
	size_t count = (size_t)hub_totals(hub).messages;
	struct state *state = alloc_zeroed(sizeof(*state) + count * sizeof(state->messages[0]));

	state->moment = *now;
	state->now = hub_now(hub);
	capture_lights(state, hub);
	state->scene_count = hub->scene_count;
	for (int i = 0; i < hub->scene_count; i++) {
		struct saved_scene *scene = &state->scenes[i];

		scene->display = alloc_string(hub->scenes[i]->name);
		memcpy(scene->groups, hub->scenes[i]->messages.groups, sizeof(scene->groups));
		TAILQ_FOREACH(message, &hub->scenes[i]->messages.list, link) {
			assert((size_t)state->count < count);
			struct saved_message *saved = &state->messages[state->count++];

			saved->display = scene->display;
			saved->id = alloc_string(message->screen->id);
			saved->cleared_rows = message->cleared_rows;
			saved->source = message->source;
			saved->severity = message->severity;
			saved->group = message->group;
			for (int row = 0; row <= MAX_ROWS; row++)
				if (message->parts[row])
					saved->parts[row] = content_copy(message->parts[row]);
		}
	}
	return state;
}

void state_free(struct state *state)
{
	for (int i = 0; state && i < state->count; i++) {
		free(state->messages[i].id);
		for (int row = 0; row <= MAX_ROWS; row++)
			free(state->messages[i].parts[row]);
	}
	for (int i = 0; state && i < state->scene_count; i++)
		free(state->scenes[i].display);
	free(state);
}

bool state_has_expiries(const struct state *state)
{
	for (int i = 0; i < state->light_count; i++)
		if (state->lights[i].until != NEVER)
			return true;
	for (const struct saved_message *message = state->messages;
	     message < state->messages + state->count; message++)
		for (int row = 0; row <= MAX_ROWS; row++)
			if (message->parts[row] && message->parts[row]->expires_at != NEVER)
				return true;
	return false;
}

static uint64_t digest_part(uint64_t digest, int row, const struct content *part)
{
	const int64_t numbers[] = {
		row,	     part->priority,	 part->acknowledged, part->expires_at,
		part->gauge, part->sample_count, part->image_width,  part->image_height,
		part->size,  part->height
	};
	const double range[] = { part->min, part->max };

	digest = hash_bytes(digest, numbers, sizeof(numbers));
	digest = hash_bytes(digest, range, sizeof(range));
	digest = hash_bytes(digest, part->samples,
			    (size_t)part->sample_count * sizeof(part->samples[0]));
	return hash_bytes(digest, part->text, strlen(part->text) + 1);
}

static uint64_t digest_groups(uint64_t digest, const struct monitor_group *groups)
{
	for (const struct monitor_group *group = groups; group < groups + MAX_MONITOR_GROUPS;
	     group++) {
		const uint64_t numbers[] = { group->key, (uint64_t)group->missing,
					     (uint64_t)group->expires_at };

		if (group->missing)
			digest = hash_bytes(digest, numbers, sizeof(numbers));
	}
	return digest;
}

uint64_t state_digest(const struct state *state)
{
	/* The state was allocated zeroed, so its padding is always the same. */
	uint64_t digest = hash_bytes(HASH_START, state->lights, sizeof(state->lights));

	for (int i = 0; i < state->scene_count; i++)
		digest = digest_groups(digest, state->scenes[i].groups);
	for (const struct saved_message *message = state->messages;
	     message < state->messages + state->count; message++) {
		const uint64_t numbers[] = { message->cleared_rows, message->source,
					     message->severity, message->group };

		digest = hash_bytes(digest, message->display, strlen(message->display) + 1);
		digest = hash_bytes(digest, message->id, strlen(message->id) + 1);
		digest = hash_bytes(digest, numbers, sizeof(numbers));
		for (int row = 0; row <= MAX_ROWS; row++)
			if (message->parts[row])
				digest = digest_part(digest, row, message->parts[row]);
	}
	return digest;
}

/* Bytes that are not UTF-8 cannot be a JSON string, and become {"hex": "..."}. */
static void put_bytes(struct json_object *object, const char *name, const char *bytes)
{
	if (text_is_utf8(bytes)) {
		json_put_string(object, name, bytes);
		return;
	}
	char *hex = alloc_zeroed(2 * strlen(bytes) + 1);

	hex_encode((const uint8_t *)bytes, strlen(bytes), hex);
	json_put_string(json_put(object, name, json_object_new_object()), "hex", hex);
	free(hex);
}

static void encode_part(struct json_object *parts, int row, const struct content *part, nanos now)
{
	struct json_object *object = json_push(parts, json_object_new_object());

	json_put_int(object, "row", row);
	put_bytes(object, "text", part->text);
	json_put_string(object, "gauge", gauge_names[part->gauge]);
	if (part->priority != MESSAGE_UNSET)
		json_put_string(object, "priority", priority_names[part->priority]);
	if (part->acknowledged)
		json_put_bool(object, "acknowledged", true);
	if (part->expires_at != NEVER)
		json_put_seconds(object, "ttl", later(0, part->expires_at - now));
	if (!isnan(part->min))
		json_put(object, "min", json_object_new_double(part->min));
	if (!isnan(part->max))
		json_put(object, "max", json_object_new_double(part->max));
	if (part->size)
		json_put_int(object, "size", part->size);
	if (part->height)
		json_put_int(object, "rows", part->height);
	if (part->gauge == GAUGE_IMAGE) {
		json_put_int(object, "width", part->image_width);
		json_put_int(object, "height", part->image_height);
	}
	struct json_object *samples = json_put(object, "samples", json_object_new_array());

	for (int i = 0; i < part->sample_count; i++)
		json_push(samples, json_object_new_double(part->samples[i]));
}

static void put_group(struct json_object *object, uint64_t key)
{
	char hex[17];

	snprintf(hex, sizeof(hex), "%016" PRIx64, key);
	json_put_string(object, "group", hex);
}

static void encode_groups(struct json_object *list, const struct saved_scene *scene, nanos now)
{
	for (const struct monitor_group *group = scene->groups;
	     group < scene->groups + MAX_MONITOR_GROUPS; group++) {
		if (!group->missing)
			continue;
		struct json_object *object = json_push(list, json_object_new_object());

		put_bytes(object, "display", scene->display);
		put_group(object, group->key);
		json_put_int(object, "missing", group->missing);
		json_put_seconds(object, "ttl", later(0, group->expires_at - now));
	}
}

static void encode_light(struct json_object *list, const struct saved_light *light, nanos now)
{
	struct json_object *object = json_push(list, json_object_new_object());

	put_bytes(object, "display", light->display);
	json_put_string(object, "light", backlight_words[light->choice]);
	if (light->until != NEVER)
		json_put_seconds(object, "ttl", later(0, light->until - now));
}

static char *encode_message(const struct saved_message *message, nanos now)
{
	struct json_object *object = json_object_new_object();

	put_bytes(object, "display", message->display);
	put_bytes(object, "id", message->id);
	json_put_int(object, "cleared_rows", message->cleared_rows);
	if (message->source != SOURCE_USER) {
		json_put_string(object, "source", source_names[message->source]);
		json_put_string(object, "severity", severity_names[message->severity]);
		put_group(object, message->group);
	}
	struct json_object *parts = json_put(object, "parts", json_object_new_array());

	for (int row = 0; row <= MAX_ROWS; row++)
		if (message->parts[row])
			encode_part(parts, row, message->parts[row], now);
	return json_finish(object);
}

/*
 * Encodes one message at a time, because a json-c tree of all the messages would take ten times as
 * much memory as the messages themselves.
 */
void state_write(const struct state *state, FILE *out)
{
	struct json_object *object = json_object_new_object();

	json_put_int(object, "format", STATE_FORMAT);
	json_put_string(object, "boot_id", state->moment.boot_id);
	json_put_seconds(object, "uptime", state->moment.uptime);
	json_put_seconds(object, "time", state->moment.calendar);
	struct json_object *groups = json_put(object, "groups", json_object_new_array());
	struct json_object *lights = json_put(object, "lights", json_object_new_array());

	for (int i = 0; i < state->light_count; i++)
		encode_light(lights, &state->lights[i], state->now);
	for (int i = 0; i < state->scene_count; i++)
		encode_groups(groups, &state->scenes[i], state->now);
	char *head = json_finish(object);

	/* The messages go in before the object's closing brace. */
	fprintf(out, "%.*s,\"messages\":[", (int)strlen(head) - 1, head);
	free(head);
	for (int i = 0; i < state->count; i++) {
		char *message = encode_message(&state->messages[i], state->now);

		fprintf(out, "%s%s", i ? "," : "", message);
		free(message);
	}
	fputs("]}", out);
}
