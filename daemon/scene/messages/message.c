#include "scene/messages/message.h"

#include "proto/encoding.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

void messages_init(struct messages *messages, struct turns *turns, struct budget *budget,
		   struct message_callbacks callbacks)
{
	*messages = (struct messages){ turns, turns->schedule->context, budget, callbacks,
				       .next_expiry = NEVER };
	TAILQ_INIT(&messages->list);
}

void messages_clear(struct messages *messages)
{
	while (!TAILQ_EMPTY(&messages->list))
		message_remove(TAILQ_FIRST(&messages->list));
	assert(!messages->from_scripts);
}

static void note_change(struct messages *messages)
{
	messages->callbacks.on_change(messages->callbacks.context);
	context_note_lasting_change(messages->context);
}

struct message *message_find(const struct messages *messages, const char *id)
{
	return MAP_GET(&messages->by_id, id, struct message);
}

int message_check_id(const char *id, struct failure *failure)
{
	if (!*id || strlen(id) > MAX_MESSAGE_ID)
		return failure_set(failure, "id must be 1 to %d bytes long", MAX_MESSAGE_ID);
	for (const char *at = id; *at; at++)
		if ((unsigned char)*at <= ' ')
			return failure_set(failure, "id must have no blanks or control characters");
	return 0;
}

int message_check(const struct messages *messages, const char *id, struct failure *failure)
{
	if (message_check_id(id, failure))
		return -1;
	const struct message *old = message_find(messages, id);

	if (messages->from_scripts >= MAX_MESSAGES && !(old && old->is_from_script))
		return failure_set(failure,
				   "Too many messages (limit %d): hide one, or use its id again",
				   MAX_MESSAGES);
	return 0;
}

static size_t part_charge(const struct message *message, const struct content *part)
{
	if (!part || !message->is_from_script)
		return 0;
	return budget_excess(message->messages->budget, strlen(part->text)) +
	       (size_t)max_int(0, part->sample_count - MAX_COLUMNS) * sizeof(double);
}

static void update_charge(struct message *message)
{
	size_t charge = 0;

	for (int row = 0; row <= MAX_ROWS; row++)
		charge += part_charge(message, message->parts[row]);
	budget_charge(message->messages->budget, &message->charge, charge);
}

size_t message_charge_replaced(const struct messages *messages, const char *id, int row)
{
	const struct message *message = message_find(messages, id);

	if (!message)
		return 0;
	return row ? part_charge(message, message->parts[row]) : message->charge;
}

/* It is hidden until message_update(), where its rise makes it news. */
static struct message *message_new(struct messages *messages, const char *id)
{
	struct message *message = alloc_zeroed(sizeof(*message));

	message->messages = messages;
	message->alert = (struct alert){ SEVERITY_NOT_GIVEN, MESSAGE_UNSET,
					 .began_at = context_now(messages->context) };
	message->screen = screen_new(messages->context, NULL, id);
	message->screen->source = messages->callbacks.source;
	message->screen->owner = message;
	message->screen->priority = PRIORITY_HIDDEN;
	map_add(&messages->by_id, &message->entry, message->screen->id);
	TAILQ_INSERT_TAIL(&messages->list, message, link);
	schedule_add(messages->turns->schedule, message->screen);
	return message;
}

struct message *message_obtain(struct messages *messages, const char *id, bool is_from_script)
{
	struct message *message = message_find(messages, id);

	if (!message)
		message = message_new(messages, id);
	messages->from_scripts += is_from_script - message->is_from_script;
	message->is_from_script = is_from_script;
	update_charge(message);
	return message;
}

/* Frees the old part and takes ownership of the new one, which may be NULL. */
static void replace_part(struct message *message, int row, struct content *part)
{
	if (!part && !message->parts[row])
		return;
	content_free(message->parts[row]);
	message->parts[row] = part;
	message->restored_rows &= ~(1 << row);
	update_charge(message);
}

/* Samples beyond those that a character display can show need room in the shared memory. */
static int sample_limit(const struct message *message, const struct content *old)
{
	const struct screen_context *context = message->screen->context;

	if (!context->has_graphic_display || !message->is_from_script)
		return MAX_COLUMNS;
	if (budget_is_spent(message->messages->budget))
		return max_int(MAX_COLUMNS, old->sample_count);
	return MAX_SAMPLES;
}

/*
 * Copies content. If it and `old` are both graphs, the copy starts with as many of the latest old
 * samples as fit.
 */
static struct content *copy_with_old_samples(const struct message *message,
					     const struct content *content,
					     const struct content *old)
{
	struct content joined = *content;
	double samples[MAX_SAMPLES];
	int count = 0;

	if (!old || old->gauge != GAUGE_GRAPH || content->gauge != GAUGE_GRAPH)
		return content_copy(content);
	int kept =
		clamp_int(sample_limit(message, old) - content->sample_count, 0, old->sample_count);

	for (int i = old->sample_count - kept; i < old->sample_count; i++)
		samples[count++] = content_convert(old->samples[i], old->sample_factor,
						   content->sample_factor);
	for (int i = 0; i < content->sample_count; i++)
		samples[count++] = content->samples[i];
	if (isnan(joined.sample_factor))
		joined.sample_factor = old->sample_factor;
	joined.samples = samples;
	joined.sample_count = count;
	return content_copy(&joined);
}

void message_put(struct message *message, int row, const struct content *content)
{
	assert(row >= 0 && row <= MAX_ROWS);
	const struct content *old = message->parts[row];
	struct content *part = copy_with_old_samples(message, content, old);

	if (!old || old->priority != part->priority || strcmp(old->text, part->text) != 0 ||
	    !pixmap_equal(old->photo, part->photo))
		message->alert.acknowledged_rows &= ~(1U << row);
	message->has_changed |= !old || !content_looks_the_same(old, part);
	replace_part(message, row, part);
	message->messages->next_expiry = earlier(message->messages->next_expiry, part->expires_at);
}

void message_keep_only(struct message *message, int first, int last)
{
	for (int row = 0; row <= MAX_ROWS; row++) {
		if (message->parts[row] && (row < first || row > last)) {
			replace_part(message, row, NULL);
			message->has_changed = true;
		}
	}
	message->cleared_rows = 0;
}

/*
 * Gives a plain message the highest priority of its parts, with an acknowledged alert counting as
 * info. Rows beyond the display, which a state file from a larger one may hold, do not count.
 */
static void take_priority_of_parts(struct message *message)
{
	struct alert *alert = &message->alert;
	bool has_visible_part = false, has_acknowledged_part = false;

	alert->priority = MESSAGE_UNSET;
	for (int row = 0; row <= message->screen->context->rows; row++) {
		const struct content *part = message->parts[row];

		if (!part)
			continue;
		bool is_acknowledged =
			part->priority == PRIORITY_ALERT && alert->acknowledged_rows >> row & 1;

		alert->priority =
			max_int(alert->priority, is_acknowledged ? PRIORITY_INFO : part->priority);
		has_visible_part = true;
		has_acknowledged_part |= is_acknowledged;
	}
	if (!has_visible_part)
		alert->priority = PRIORITY_HIDDEN;
	alert->acknowledged = has_acknowledged_part && alert->priority != PRIORITY_ALERT;
}

static void follow_parts(struct message *message)
{
	struct alert *alert = &message->alert;

	take_priority_of_parts(message);
	if (alert_priority(alert) <= message->screen->priority)
		return;
	turns_announce(message->messages->turns, message->screen);
	if (alert_priority(alert) == PRIORITY_ALERT)
		alert->began_at = context_now(message->messages->context);
}

void message_update(struct message *message)
{
	struct turns *turns = message->messages->turns;
	const struct alert *alert = &message->alert;

	if (!alert_has_severity(alert))
		follow_parts(message);
	bool is_alert = alert_priority(alert) == PRIORITY_ALERT;

	schedule_set_place(turns->schedule, message->screen, alert_priority(alert),
			   is_alert ? (int)alert_severity(alert) : 0);
	message->screen->has_brief_turns =
		is_alert || alert->acknowledged || alert_has_severity(alert);
	/* Somebody has seen an acknowledged alert, and does not need it back for each new value. */
	if (message->has_changed && !alert->acknowledged)
		turns_note_change(turns, message->screen);
	message->has_changed = false;
	message->version = ++message->messages->context->last_serial;
	note_change(message->messages);
}

void message_refresh(struct message *message)
{
	if (!message->has_changed)
		return;
	message->has_changed = false;
	message->version = ++message->messages->context->last_serial;
	screen_mark_changed(message->screen);
}

bool message_is_blank_but_for(const struct message *message, int row)
{
	for (int other = 0; other <= MAX_ROWS; other++)
		if (other != row && message->parts[other] &&
		    !content_is_blank(message->parts[other]))
			return false;
	return true;
}

void message_summarise(const struct message *message, char text[MESSAGE_SUMMARY_SIZE])
{
	*text = '\0';
	for (int row = 0; row <= MAX_ROWS; row++) {
		const struct content *part = message->parts[row];

		if (part)
			string_append(text, MESSAGE_SUMMARY_SIZE, "%s%s", *text ? "\n" : "",
				      part->gauge == GAUGE_IMAGE ? "(image)" : part->text);
	}
	if (strlen(text) == MESSAGE_SUMMARY_SIZE - 1)
		text[encoding_whole_characters(text, MESSAGE_SUMMARY_SIZE - 1)] = '\0';
}

/* Returns LONG_AGO if there is no other part. */
static nanos last_expiry_but_for(const struct message *message, int row)
{
	nanos expires_at = LONG_AGO;

	for (int other = 0; other <= MAX_ROWS; other++)
		if (other != row && message->parts[other])
			expires_at = later(expires_at, message->parts[other]->expires_at);
	return expires_at;
}

nanos message_expires_at(const struct message *message)
{
	return last_expiry_but_for(message, -1);
}

static void free_message(struct message *message, bool has_expired)
{
	struct messages *messages = message->messages;

	messages->callbacks.on_remove(messages->callbacks.context, message, has_expired);
	for (int row = 0; row <= MAX_ROWS; row++)
		replace_part(message, row, NULL);
	messages->from_scripts -= message->is_from_script;
	map_remove(&messages->by_id, &message->entry);
	TAILQ_REMOVE(&messages->list, message, link);
	schedule_remove(messages->turns->schedule, message->screen);
	screen_free(message->screen);
	free(message);
	note_change(messages);
}

void message_remove(struct message *message)
{
	free_message(message, false);
}

void message_clear_row(struct message *message, int row)
{
	assert(row >= 1 && row <= MAX_ROWS);
	if (last_expiry_but_for(message, row) == LONG_AGO) {
		message_remove(message);
		return;
	}
	replace_part(message, row, NULL);
	message->cleared_rows |= 1 << row;
	message_update(message);
}

/* Removes the expired parts, which may free the message. Returns the next expiry, or NEVER. */
static nanos expire_parts(struct message *message, nanos now)
{
	nanos due = NEVER;
	bool expired = false;

	if (message_expires_at(message) <= now) {
		free_message(message, true);
		return NEVER;
	}
	for (int row = 0; row <= MAX_ROWS; row++) {
		const struct content *part = message->parts[row];

		if (part && part->expires_at <= now) {
			replace_part(message, row, NULL);
			expired = true;
		} else if (part) {
			due = earlier(due, part->expires_at);
		}
	}
	if (expired)
		message_update(message);
	return due;
}

nanos messages_expire(struct messages *messages)
{
	nanos now = context_now(messages->context), due = NEVER;

	if (now < messages->next_expiry)
		return messages->next_expiry;
	for (struct message *message = TAILQ_FIRST(&messages->list), *next; message;
	     message = next) {
		next = TAILQ_NEXT(message, link);
		due = earlier(due, expire_parts(message, now));
	}
	return messages->next_expiry = due;
}
