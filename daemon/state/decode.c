/* Checks a state file, and restores what is in it. */
#include "state/format.h"

#include "scene/pages/value_problem.h"
#include "state/header.h"
#include "state/saved_message.h"
#include "util/json_stream.h"

#include <stdlib.h>
#include <string.h>

/* Above any message that was ever written: 17 parts, in which each byte of text may take six. */
#define MAX_ITEM_SIZE (2 * MIB)

struct decoder {
	struct hub *hub;
	struct file_header header;
	enum restore_pass pass;
	struct saved_origin origin;

	/* From the first pass. */
	bool has_messages, has_orphans;
	size_t text_to_come; /* its charge to the budget */
	struct saved_photos photos;
	int last_photo; /* the highest number that a message gives */

	int without_room;
};

struct display *restore_target(const struct hub *hub, const char *name, enum restore_pass pass,
			       bool *has_orphans)
{
	struct display *display = hub_find_display(hub, name, &(struct failure){ 0 });

	*has_orphans |= !display;
	if (pass == PASS_ORPHANS)
		return display ? NULL : hub->displays[0];
	return pass == PASS_OWN ? display : NULL;
}

static struct display *display_for_pass(struct decoder *decoder, const char *name)
{
	return restore_target(decoder->hub, name, decoder->pass, &decoder->has_orphans);
}

static bool is_from_script(const struct saved_message *saved)
{
	return saved->incident.kind == INCIDENT_NONE || saved->incident.kind == INCIDENT_SCRIPT;
}

static bool has_room(const struct scene *scene, const struct saved_message *saved)
{
	static const int limits[INCIDENT_KIND_COUNT] = {
		[INCIDENT_MONITOR] = MAX_ALERTS_KEPT,
		[INCIDENT_NOTICE] = MAX_NOTICES,
		[INCIDENT_VALUE] = MAX_ALERTS_KEPT + 2 * MAX_PAGES * MAX_VALUES,
	};
	enum incident_kind kind = saved->incident.kind;
	struct failure unused;

	if (message_find(&scene->messages, saved->owner.id))
		return false;
	if (is_from_script(saved))
		return !message_check(&scene->messages, saved->owner.id, &unused);
	return !message_check_id(saved->owner.id, &unused) &&
	       scene->incidents.counts[kind] < limits[kind];
}

static size_t text_charge(const struct decoder *decoder, const struct saved_message *saved)
{
	size_t charge = 0;

	for (int row = 0; row <= MAX_ROWS && is_from_script(saved); row++)
		if (saved->message.parts[row])
			charge += budget_excess(&decoder->hub->budgets.messages,
						strlen(saved->message.parts[row]->text));
	return charge;
}

/*
 * Text is restored whole, as format 1 had no budget for it. A graph keeps only the values that a
 * character display can show if the text leaves no room for more.
 */
static void restore_part(struct decoder *decoder, struct message *message, int row,
			 struct content part)
{
	const struct budget *budget = message->messages->budget;
	int extra = part.sample_count - MAX_COLUMNS;

	if (extra > 0 &&
	    (!message->is_from_script || budget->used + decoder->text_to_come >= budget->limit)) {
		part.samples += extra;
		part.sample_count -= extra;
		decoder->without_room++;
	}
	message_put(message, row, &part);
	message->restored_rows |= 1 << row;
	if (message->is_from_script)
		decoder->text_to_come -= budget_excess(budget, strlen(part.text));
}

static void restore_message(struct decoder *decoder, struct scene *scene,
			    const struct saved_message *saved)
{
	if (message_expires_at(&saved->message) == LONG_AGO)
		return;
	if (!has_room(scene, saved)) {
		decoder->text_to_come -= text_charge(decoder, saved);
		decoder->without_room++;
		return;
	}
	struct message *message =
		message_obtain(&scene->messages, saved->owner.id, is_from_script(saved));

	for (int row = 0; row <= MAX_ROWS; row++)
		if (saved->message.parts[row])
			restore_part(decoder, message, row, *saved->message.parts[row]);
	message->alert = saved->message.alert;
	if (saved->incident.kind == INCIDENT_NONE)
		message_update(message);
	else
		incident_restore(&scene->incidents, message, &saved->incident);
	record_copy(message_record, message, &saved->message);
	if (saved->incident.kind == INCIDENT_VALUE)
		value_problem_await(incident_find(&scene->incidents, saved->owner.id));
}

static bool decode_message(struct decoder *decoder, struct json_object *object)
{
	struct saved_message saved;
	bool is_valid = saved_message_read(&saved, object, &decoder->origin);
	struct display *display = is_valid ? display_for_pass(decoder, saved.owner.display) : NULL;

	if (decoder->pass == PASS_CHECK) {
		decoder->text_to_come += text_charge(decoder, &saved);
		decoder->last_photo = max_int(decoder->last_photo, saved.photo);
	} else if (display && saved.photo <= decoder->photos.count) {
		if (saved.photo)
			saved.message.parts[0]->photo =
				pixmap_ref(decoder->photos.photos[saved.photo - 1]);
		restore_message(decoder, display->scene, &saved);
	}
	saved_message_clear(&saved);
	return is_valid;
}

static bool read_owned(const struct decoder *decoder, struct json_object *object,
		       struct saved_owner *owner, const struct saved_member *record, void *out)
{
	return record_read(display_record, object, 0, owner) &&
	       record_read(record, object, decoder->origin.saved_at, out);
}

static bool decode_tally(struct decoder *decoder, struct json_object *object)
{
	struct tally_facts tally = { SENDER_UNKNOWN, .is_restored = true };
	struct saved_owner owner;

	if (!read_owned(decoder, object, &owner, tally_record, &tally))
		return false;
	struct display *display = display_for_pass(decoder, owner.display);

	if (display)
		tally_set(&display->scene->incidents.tallies, tally);
	return true;
}

/* The light of a display that has been renamed or removed is forgotten. */
static bool decode_light(struct decoder *decoder, struct json_object *object)
{
	struct backlight light = { .override_until = NEVER };
	struct saved_owner owner;

	if (!read_owned(decoder, object, &owner, light_record, &light))
		return false;
	struct display *display =
		hub_find_display(decoder->hub, owner.display, &(struct failure){ 0 });

	if (display && decoder->pass == PASS_OWN)
		backlight_override(view_backlight(display->view), light.override,
				   light.override_until);
	return true;
}

static bool decode_event(struct decoder *decoder, struct json_object *object)
{
	struct history_event event = { .at = LONG_AGO };

	if (!record_read(event_record, object, 0, &event))
		return false;
	if (decoder->pass == PASS_OWN)
		history_add(&decoder->hub->history, &event);
	return true;
}

static bool decode_photo(struct decoder *decoder, struct json_object *object)
{
	return decoder->pass != PASS_CHECK || saved_photos_read(&decoder->photos, object);
}

/* The state's arrays. Only the first is required. */
static const struct {
	const char *member, *item;
	bool (*decode)(struct decoder *decoder, struct json_object *object);
} lists[] = {
	{ "messages", "message", decode_message },
	{ "groups", "group", decode_tally },
	{ "lights", "light", decode_light },
	{ "history", "event", decode_event },
	{ "photos", "piece of a photo", decode_photo },
};

static int visit(void *context, const char *name, int index, struct json_object *value,
		 struct failure *failure)
{
	struct decoder *decoder = context;

	if (index < 0 && decoder->pass != PASS_CHECK)
		return 0;
	if (index < 0) {
		if (!strcmp(name, lists[0].member))
			decoder->has_messages = !value;
		int result = header_read(&decoder->header, name, value, failure);

		decoder->origin.format = decoder->header.format;
		return result;
	}
	for (int i = 0; i < COUNT(lists); i++)
		if (!strcmp(name, lists[i].member) && !lists[i].decode(decoder, value))
			return failure_set(failure, "damaged in %s %d", lists[i].item, index + 1);
	return 0;
}

static int run_pass(struct decoder *decoder, FILE *in, enum restore_pass pass,
		    struct failure *failure)
{
	decoder->pass = pass;
	return json_stream_read(in, MAX_ITEM_SIZE, visit, decoder, failure);
}

static int check_file(struct decoder *decoder, FILE *in, struct failure *failure)
{
	if (run_pass(decoder, in, PASS_CHECK, failure))
		return -1;
	if (!header_is_whole(&decoder->header) || !decoder->has_messages)
		return failure_set(failure, "not a state file of lcdmux");
	if (decoder->photos.missing || decoder->last_photo > decoder->photos.count)
		return failure_set(failure, "damaged in its photos");
	return 0;
}

int state_restore(struct hub *hub, FILE *in, const struct state_timestamp *now,
		  struct restoration *restoration, struct failure *failure)
{
	nanos started_at = hub_now(hub);
	struct decoder decoder = { hub, header_start(now, STATE_FORMAT),
				   .origin = { 0, started_at, started_at } };

	if (check_file(&decoder, in, failure)) {
		saved_photos_clear(&decoder.photos);
		return -1;
	}
	*restoration = header_restoration(&decoder.header, started_at);
	decoder.origin.saved_at = restoration_saved_at(restoration);
	/* The file has been checked, so these fail only if it can no longer be read. */
	if (run_pass(&decoder, in, PASS_OWN, failure) ||
	    (decoder.has_orphans && run_pass(&decoder, in, PASS_ORPHANS, failure)))
		decoder.without_room++;
	saved_photos_clear(&decoder.photos);
	for (int i = 0; i < hub->scene_count; i++) {
		scene_expire(hub->scenes[i]);
		alerts_choose_shown(&hub->scenes[i]->incidents);
		turns_forget_announcements(&hub->scenes[i]->turns);
	}
	for (int i = 0; i < hub->display_count; i++)
		restoration->light_until[i] =
			view_backlight(hub->displays[i]->view)->override_until;
	return decoder.without_room;
}
