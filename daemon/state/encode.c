/* Copies the hub's messages, and writes the copy as the JSON of a state file. */
#include "state/format.h"

#include "proto/hex.h"
#include "scene/messages/message.h"
#include "util/json.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct saved_message {
	char *display, *id;
	uint32_t cleared_rows;
	struct content *parts[MAX_ROWS + 1];
};

struct state {
	struct state_timestamp moment;
	nanos now;
	int count;
	struct saved_message messages[];
};

struct state *state_capture(const struct hub *hub, const struct state_timestamp *now)
{
	const struct message *message;
	size_t count = (size_t)hub_totals(hub).messages;
	struct state *state = alloc_zeroed(sizeof(*state) + count * sizeof(state->messages[0]));

	state->moment = *now;
	state->now = hub_now(hub);
	for (int i = 0; i < hub->scene_count; i++) {
		TAILQ_FOREACH(message, &hub->scenes[i]->messages.list, link) {
			assert((size_t)state->count < count);
			struct saved_message *saved = &state->messages[state->count++];

			saved->display = alloc_string(hub->scenes[i]->name);
			saved->id = alloc_string(message->screen->id);
			saved->cleared_rows = message->cleared_rows;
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
		free(state->messages[i].display);
		free(state->messages[i].id);
		for (int row = 0; row <= MAX_ROWS; row++)
			free(state->messages[i].parts[row]);
	}
	free(state);
}

bool state_has_expiries(const struct state *state)
{
	for (const struct saved_message *message = state->messages;
	     message < state->messages + state->count; message++)
		for (int row = 0; row <= MAX_ROWS; row++)
			if (message->parts[row] && message->parts[row]->expires_at != NEVER)
				return true;
	return false;
}

static uint64_t digest_part(uint64_t digest, int row, const struct content *part)
{
	const int64_t numbers[] = { row,
				    part->priority,
				    part->expires_at,
				    part->gauge,
				    part->sample_count,
				    part->image_width,
				    part->image_height };
	const double range[] = { part->min, part->max };

	digest = hash_bytes(digest, numbers, sizeof(numbers));
	digest = hash_bytes(digest, range, sizeof(range));
	digest = hash_bytes(digest, part->samples,
			    (size_t)part->sample_count * sizeof(part->samples[0]));
	return hash_bytes(digest, part->text, strlen(part->text) + 1);
}

uint64_t state_digest(const struct state *state)
{
	uint64_t digest = HASH_START;

	for (const struct saved_message *message = state->messages;
	     message < state->messages + state->count; message++) {
		digest = hash_bytes(digest, message->display, strlen(message->display) + 1);
		digest = hash_bytes(digest, message->id, strlen(message->id) + 1);
		digest = hash_bytes(digest, &message->cleared_rows, sizeof(message->cleared_rows));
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
	if (part->expires_at != NEVER)
		json_put_seconds(object, "ttl", later(0, part->expires_at - now));
	if (!isnan(part->min))
		json_put(object, "min", json_object_new_double(part->min));
	if (!isnan(part->max))
		json_put(object, "max", json_object_new_double(part->max));
	if (part->gauge == GAUGE_IMAGE) {
		json_put_int(object, "width", part->image_width);
		json_put_int(object, "height", part->image_height);
	}
	struct json_object *samples = json_put(object, "samples", json_object_new_array());

	for (int i = 0; i < part->sample_count; i++)
		json_push(samples, json_object_new_double(part->samples[i]));
}

static char *encode_message(const struct saved_message *message, nanos now)
{
	struct json_object *object = json_object_new_object();

	put_bytes(object, "display", message->display);
	put_bytes(object, "id", message->id);
	json_put_int(object, "cleared_rows", message->cleared_rows);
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
