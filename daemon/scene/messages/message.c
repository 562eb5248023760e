#include "scene/messages/message.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const gauge_names[] = { "none", "bar", "graph", "image", NULL };

void messages_init(struct messages *messages, struct schedule *schedule,
		   void (*on_change)(void *context), void *context)
{
	assert(on_change);
	*messages = (struct messages){ .schedule = schedule,
				       .on_change = on_change,
				       .context = context };
	TAILQ_INIT(&messages->list);
}

void messages_clear(struct messages *messages)
{
	while (!TAILQ_EMPTY(&messages->list))
		message_remove(TAILQ_FIRST(&messages->list));
	assert(!messages->shared_bytes && !messages->laid_out);
}

struct content content_of_text(const char *text)
{
	return (struct content){
		.text = text, .priority = MESSAGE_UNSET, .expires_at = NEVER, .min = NAN, .max = NAN
	};
}

void content_bar_range(const struct content *content, double *min, double *max)
{
	*min = isnan(content->min) ? 0 : content->min;
	*max = isnan(content->max) ? DEFAULT_BAR_MAX : content->max;
}

struct message *message_find(const struct messages *messages, const char *id)
{
	return MAP_GET(&messages->by_id, id, struct message);
}

int message_check(const struct messages *messages, const char *id, struct problem *problem)
{
	if (!*id || strlen(id) > MAX_MESSAGE_ID)
		return problem_set(problem, "id must be 1 to %d bytes long", MAX_MESSAGE_ID);
	for (const char *at = id; *at; at++)
		if ((unsigned char)*at <= ' ')
			return problem_set(problem, "id must have no blanks or control characters");
	if (messages->by_id.count >= MAX_MESSAGES && !message_find(messages, id))
		return problem_set(problem,
				   "Too many messages (limit %d): hide one, or use its id again",
				   MAX_MESSAGES);
	return 0;
}

static struct message *message_new(struct messages *messages, const char *id)
{
	struct message *message = alloc_zeroed(sizeof(*message));

	message->messages = messages;
	message->screen = screen_new(messages->schedule->context, NULL, id);
	message->screen->is_message = true;
	map_add(&messages->by_id, &message->entry, message->screen->id);
	TAILQ_INSERT_TAIL(&messages->list, message, link);
	schedule_add(messages->schedule, message->screen);
	return message;
}

static void note_change(struct messages *messages)
{
	messages->changes++;
	messages->on_change(messages->context);
	redraw_request(&messages->schedule->context->redraw);
}

int message_shared_bytes(const char *text)
{
	return max_int(0, (int)strlen(text) - GUARANTEED_MESSAGE_TEXT);
}

static int part_bytes(const struct content *part)
{
	return part ? message_shared_bytes(part->text) : 0;
}

int message_bytes_replaced(const struct messages *messages, const char *id, int row)
{
	const struct message *message = message_find(messages, id);
	int bytes = 0;

	if (!message)
		return 0;
	if (row)
		return part_bytes(message->parts[row]);
	for (int at = 0; at <= MAX_ROWS; at++)
		bytes += part_bytes(message->parts[at]);
	return bytes;
}

/* Frees the old part and takes ownership of the new one, which may be NULL. */
static void replace_part(struct message *message, int row, struct content *part)
{
	if (!part && !message->parts[row])
		return;
	message->messages->shared_bytes += part_bytes(part) - part_bytes(message->parts[row]);
	free(message->parts[row]);
	message->parts[row] = part;
	message->needs_layout = true;
}

/*
 * A message has the highest priority of its parts, so that a row's priority ends with the row. Rows
 * beyond the display, which a state file from a larger one may hold, do not count.
 */
static enum priority priority_of(const struct message *message)
{
	int priority = MESSAGE_UNSET;
	bool has_visible_part = false;

	for (int row = 0; row <= message->screen->context->rows; row++) {
		if (message->parts[row]) {
			priority = max_int(priority, message->parts[row]->priority);
			has_visible_part = true;
		}
	}
	if (!has_visible_part)
		return PRIORITY_HIDDEN;
	return priority == MESSAGE_UNSET ? PRIORITY_INFO : priority;
}

/* Call after changing a message's parts. Frees the message if it has none left. */
static void update_priority_or_remove(struct message *message)
{
	int row = 0;

	while (row <= MAX_ROWS && !message->parts[row])
		row++;
	if (row > MAX_ROWS) {
		message_remove(message);
		return;
	}
	schedule_set_priority(message->messages->schedule, message->screen, priority_of(message));
	note_change(message->messages);
}

struct content *content_copy(const struct content *content)
{
	size_t size = strlen(content->text) + 1;
	struct content *copy = must(malloc(sizeof(*copy) + size));

	*copy = *content;
	copy->text = memcpy(copy + 1, content->text, size);
	return copy;
}

/*
 * Copies content. If it and `old` are both graphs, the copy starts with as many of the latest old
 * samples as fit.
 */
static struct content *copy_with_old_samples(const struct content *content,
					     const struct content *old)
{
	struct content *part = content_copy(content);

	if (old && old->gauge == GAUGE_GRAPH && part->gauge == GAUGE_GRAPH) {
		int kept = min_int(old->sample_count, MAX_COLUMNS - part->sample_count);

		memcpy(part->samples, old->samples + old->sample_count - kept,
		       (size_t)kept * sizeof(double));
		memcpy(part->samples + kept, content->samples,
		       (size_t)content->sample_count * sizeof(double));
		part->sample_count += kept;
	}
	return part;
}

struct message *message_set(struct messages *messages, const char *id, int row,
			    const struct content *content)
{
	struct message *message = message_find(messages, id);

	assert(row >= 0 && row <= MAX_ROWS);
	if (!message)
		message = message_new(messages, id);
	replace_part(message, row, copy_with_old_samples(content, message->parts[row]));
	if (!row) {
		for (int other = 1; other <= MAX_ROWS; other++)
			replace_part(message, other, NULL);
		message->cleared_rows = 0;
	}
	update_priority_or_remove(message);
	return message;
}

void message_clear_row(struct message *message, int row)
{
	assert(row >= 1 && row <= MAX_ROWS);
	replace_part(message, row, NULL);
	message->cleared_rows |= 1U << row;
	message->needs_layout = true;
	update_priority_or_remove(message);
}

void message_remove(struct message *message)
{
	struct messages *messages = message->messages;

	for (int row = 0; row <= MAX_ROWS; row++)
		replace_part(message, row, NULL);
	if (messages->laid_out == message)
		messages->laid_out = NULL;
	map_remove(&messages->by_id, &message->entry);
	TAILQ_REMOVE(&messages->list, message, link);
	schedule_remove(messages->schedule, message->screen);
	screen_free(message->screen);
	free(message);
	note_change(messages);
}

/* Removes the expired parts, which may free the message. Returns the next expiry, or NEVER. */
static nanos expire_parts(struct message *message, nanos now)
{
	nanos due = NEVER;
	bool expired = false;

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
		update_priority_or_remove(message);
	return due;
}

nanos messages_expire(struct messages *messages)
{
	struct message *message, *next;
	nanos due = NEVER;

	for (message = TAILQ_FIRST(&messages->list); message; message = next) {
		next = TAILQ_NEXT(message, link);
		due = earlier(due, expire_parts(message, context_now(messages->schedule->context)));
	}
	return due;
}

bool messages_any_visible(const struct messages *messages)
{
	const struct message *message;

	TAILQ_FOREACH(message, &messages->list, link)
		if (message->screen->priority != PRIORITY_HIDDEN)
			return true;
	return false;
}
