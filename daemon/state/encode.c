/* Copies what outlasts a restart, and writes the copy as the JSON of a state file. */
#include "state/format.h"

#include "util/json.h"

#include <stdlib.h>
#include <string.h>

/* Opens an item of an array, which the caller closes. */
static void begin_item(struct deferred_json *json, const char *display, const char *id)
{
	deferred_bracket(json, NULL, '{');
	if (display)
		deferred_record(json, id ? owner_record : display_record,
				&(struct saved_owner){ display, id });
}

static void add_item(struct deferred_json *json, const char *display,
		     const struct saved_member *record, const void *object)
{
	begin_item(json, display, NULL);
	deferred_record(json, record, object);
	deferred_bracket(json, NULL, '}');
}

static void add_parts(struct state *state, const struct message *message)
{
	struct deferred_json *json = &state->json;

	deferred_bracket(json, "parts", '[');
	for (int row = 0; row <= MAX_ROWS; row++) {
		const struct content *part = message->parts[row];

		if (!part)
			continue;
		begin_item(json, NULL, NULL);
		deferred_int(json, "row", row);
		deferred_record(json, part_record, part);
		if (part->priority == PRIORITY_ALERT && !alert_has_severity(&message->alert))
			deferred_record(json, ack_record,
					&(bool){ message->alert.acknowledged_rows >> row & 1 });
		if (part->photo) {
			deferred_int(json, "photo", saved_photos_add(&state->photos, part->photo));
			state->photos_digest = hash_bytes(state->photos_digest, &message->version,
							  sizeof(message->version));
		}
		deferred_reals(json, "samples", part->samples, part->sample_count);
		deferred_bracket(json, NULL, '}');
	}
	deferred_bracket(json, NULL, ']');
}

static void add_incident(struct deferred_json *json, const struct incident *incident)
{
	const struct incident_facts *facts = &incident->facts;

	deferred_bracket(json, "incident", '{');
	deferred_record(json, incident_record, facts);
	deferred_record(json, alert_record, &incident->message->alert);
	deferred_bracket(json, "claims", '[');
	for (int i = 0; i < facts->claims.count; i++)
		add_item(json, NULL, claim_record, &facts->claims.item[i]);
	deferred_bracket(json, NULL, ']');
	deferred_bracket(json, NULL, '}');
}

static void add_messages(struct state *state, const struct scene *scene)
{
	struct deferred_json *json = &state->json;
	const struct message *message;

	TAILQ_FOREACH(message, &scene->messages.list, link) {
		const struct incident *incident =
			incident_find(&scene->incidents, message->screen->id);

		begin_item(json, scene->name, message->screen->id);
		deferred_record(json, message_record, message);
		add_parts(state, message);
		if (incident)
			add_incident(json, incident);
		deferred_bracket(json, NULL, '}');
	}
}

static void add_tallies(struct state *state, const struct scene *scene)
{
	const struct tally *tally;

	TAILQ_FOREACH(tally, &scene->incidents.tallies.list, link)
		add_item(&state->json, scene->name, tally_record, &tally->facts);
}

static void add_for_scenes(struct state *state, const struct hub *hub, const char *name,
			   void (*add)(struct state *state, const struct scene *scene))
{
	deferred_bracket(&state->json, name, '[');
	for (int i = 0; i < hub->scene_count; i++)
		add(state, hub->scenes[i]);
	deferred_bracket(&state->json, NULL, ']');
}

struct state *state_new(int format, const struct state_timestamp *moment, nanos now)
{
	struct state *state = alloc_zeroed(sizeof(*state));

	*state = (struct state){ format, *moment, now };
	return state;
}

/* A file has the oldest format that holds its contents, so that earlier releases can read it. */
static int format_needed(const struct hub *hub)
{
	const int claims_in_format_3 = 4;
	const struct incident *incident;

	for (int i = 0; i < hub->scene_count; i++)
		TAILQ_FOREACH(incident, &hub->scenes[i]->incidents.list, link)
			if (incident->facts.kind == INCIDENT_VALUE ||
			    incident->facts.claims.count > claims_in_format_3)
				return 4;
	return 3;
}

struct state *state_capture(const struct hub *hub, const struct state_timestamp *now)
{
	struct state *state = state_new(format_needed(hub), now, hub_now(hub));
	struct deferred_json *json = &state->json;

	state->has_ages = hub_totals(hub).messages;
	deferred_bracket(json, "lights", '[');
	for (int i = 0; i < hub->display_count; i++) {
		const struct backlight *backlight = view_backlight(hub->displays[i]->view);

		if (backlight->override != CHOICE_OPEN)
			add_item(json, hub->displays[i]->config->name, light_record, backlight);
	}
	deferred_bracket(json, NULL, ']');
	deferred_bracket(json, "history", '[');
	for (int i = 0; i < hub->history.count; i++)
		add_item(json, NULL, event_record, hub->history.events[i]);
	deferred_bracket(json, NULL, ']');
	add_for_scenes(state, hub, "groups", add_tallies);
	add_for_scenes(state, hub, "messages", add_messages);
	if (state->photos.count)
		state->format = STATE_FORMAT;
	return state;
}

void state_free(struct state *state)
{
	if (!state)
		return;
	saved_photos_clear(&state->photos);
	free(state->json.bytes);
	free(state);
}

uint64_t state_digest(const struct state *state)
{
	return hash_bytes(HASH_START, state->json.bytes, state->json.size) ^ state->photos_digest;
}

void state_write(const struct state *state, FILE *out)
{
	struct json_object *object = json_object_new_object();

	json_put_int(object, "format", state->format);
	json_put_string(object, "boot_id", state->moment.boot_id);
	json_put_seconds(object, "uptime", state->moment.uptime);
	json_put_seconds(object, "time", state->moment.calendar);
	char *head = json_finish(object);

	/* The rest goes in before the object's closing brace. */
	fprintf(out, "%.*s", (int)strlen(head) - 1, head);
	deferred_write(&state->json, state->now, out);
	saved_photos_write(&state->photos, out);
	fputc('}', out);
	free(head);
}
