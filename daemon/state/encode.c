/* Copies what outlasts a restart, and writes the copy as the JSON of a state file. */
#include "state/format.h"

#include "util/json.h"

#include <stdlib.h>
#include <string.h>

/* Opens an item of an array, which the caller closes. */
static void begin_item(struct tape *tape, const char *display, const char *id)
{
	tape_bracket(tape, NULL, '{');
	if (display)
		tape_record(tape, id ? owner_record : display_record,
			    &(struct saved_owner){ display, id });
}

static void add_item(struct tape *tape, const char *display, const struct saved_member *record,
		     const void *object)
{
	begin_item(tape, display, NULL);
	tape_record(tape, record, object);
	tape_bracket(tape, NULL, '}');
}

static void add_parts(struct tape *tape, const struct message *message)
{
	tape_bracket(tape, "parts", '[');
	for (int row = 0; row <= MAX_ROWS; row++) {
		const struct content *part = message->parts[row];

		if (!part)
			continue;
		begin_item(tape, NULL, NULL);
		tape_int(tape, "row", row);
		tape_record(tape, part_record, part);
		if (part->priority == PRIORITY_ALERT && !alert_has_severity(&message->alert))
			tape_record(tape, ack_record,
				    &(bool){ message->alert.acknowledged_rows >> row & 1 });
		tape_reals(tape, "samples", part->samples, part->sample_count);
		tape_bracket(tape, NULL, '}');
	}
	tape_bracket(tape, NULL, ']');
}

static void add_incident(struct tape *tape, const struct incident *incident)
{
	const struct incident_facts *facts = &incident->facts;

	tape_bracket(tape, "incident", '{');
	tape_record(tape, incident_record, facts);
	tape_record(tape, alert_record, &incident->message->alert);
	tape_bracket(tape, "claims", '[');
	for (int i = 0; i < facts->claims.count; i++)
		add_item(tape, NULL, claim_record, &facts->claims.item[i]);
	tape_bracket(tape, NULL, ']');
	tape_bracket(tape, NULL, '}');
}

static void add_messages(struct tape *tape, const struct scene *scene)
{
	const struct message *message;

	TAILQ_FOREACH(message, &scene->messages.list, link) {
		const struct incident *incident =
			incident_find(&scene->incidents, message->screen->id);

		begin_item(tape, scene->name, message->screen->id);
		tape_record(tape, message_record, message);
		add_parts(tape, message);
		if (incident)
			add_incident(tape, incident);
		tape_bracket(tape, NULL, '}');
	}
}

static void add_tallies(struct tape *tape, const struct scene *scene)
{
	const struct tally *tally;

	TAILQ_FOREACH(tally, &scene->incidents.tallies.list, link)
		add_item(tape, scene->name, tally_record, &tally->facts);
}

static void add_for_scenes(struct tape *tape, const struct hub *hub, const char *name,
			   void (*add)(struct tape *tape, const struct scene *scene))
{
	tape_bracket(tape, name, '[');
	for (int i = 0; i < hub->scene_count; i++)
		add(tape, hub->scenes[i]);
	tape_bracket(tape, NULL, ']');
}

struct state *state_new(int format, const struct state_timestamp *moment, nanos now)
{
	struct state *state = alloc_zeroed(sizeof(*state));

	*state = (struct state){ format, *moment, now };
	return state;
}

/* A file with nothing that is new in format 4 says 3, so that the release before can read it. */
static int format_needed(const struct hub *hub)
{
	const int claims_in_format_3 = 4;
	const struct incident *incident;

	for (int i = 0; i < hub->scene_count; i++)
		TAILQ_FOREACH(incident, &hub->scenes[i]->incidents.list, link)
			if (incident->facts.kind == INCIDENT_VALUE ||
			    incident->facts.claims.count > claims_in_format_3)
				return STATE_FORMAT;
	return 3;
}

struct state *state_capture(const struct hub *hub, const struct state_timestamp *now)
{
	struct state *state = state_new(format_needed(hub), now, hub_now(hub));
	struct tape *tape = &state->tape;

	state->has_ages = hub_totals(hub).messages;
	tape_bracket(tape, "lights", '[');
	for (int i = 0; i < hub->display_count; i++) {
		const struct backlight *backlight = view_backlight(hub->displays[i]->view);

		if (backlight->override != CHOICE_OPEN)
			add_item(tape, hub->displays[i]->config->name, light_record, backlight);
	}
	tape_bracket(tape, NULL, ']');
	tape_bracket(tape, "history", '[');
	for (int i = 0; i < hub->history.count; i++)
		add_item(tape, NULL, event_record, hub->history.events[i]);
	tape_bracket(tape, NULL, ']');
	add_for_scenes(tape, hub, "groups", add_tallies);
	add_for_scenes(tape, hub, "messages", add_messages);
	return state;
}

void state_free(struct state *state)
{
	if (state)
		free(state->tape.bytes);
	free(state);
}

uint64_t state_digest(const struct state *state)
{
	return hash_bytes(HASH_START, state->tape.bytes, state->tape.size);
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
	tape_write(&state->tape, state->now, out);
	fputc('}', out);
	free(head);
}
