#include "scene/messages/message.h"

#include "proto/flatten.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const gauge_names[] = { "none", "bar", "graph", "image", NULL };
const char *const source_names[] = { "user", "monitor", "notice", NULL };
const char *const severity_names[] = { "emergency", "critical", "error", "warning", "info", NULL };

void messages_init(struct messages *messages, struct turns *turns, struct budget *budget,
		   void (*on_change)(void *context), void *context)
{
	assert(on_change);
	*messages = (struct messages){ .turns = turns,
				       .schedule = turns->schedule,
				       .budget = budget,
				       .next_expiry = NEVER,
				       .on_change = on_change,
				       .context = context };
	TAILQ_INIT(&messages->list);
}

void messages_clear(struct messages *messages)
{
	while (!TAILQ_EMPTY(&messages->list))
		message_remove(TAILQ_FIRST(&messages->list));
	assert(!messages->laid_out);
	memset(messages->groups, 0, sizeof(messages->groups));
	messages_note_change(messages);
}

struct content content_of_text(const char *text)
{
	return (struct content){
		.text = text, .priority = MESSAGE_UNSET, .expires_at = NEVER, .min = NAN, .max = NAN
	};
}

bool content_set_text(struct content *content, char *text)
{
	flatten_output(text);
	content->text = text;
	return strlen(text) <= MAX_LINE;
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
	const struct message *old = message_find(messages, id);

	if (messages->counts[SOURCE_USER] >= MAX_MESSAGES && !(old && old->source == SOURCE_USER))
		return problem_set(problem,
				   "Too many messages (limit %d): hide one, or use its id again",
				   MAX_MESSAGES);
	return 0;
}

static struct message *message_new(struct messages *messages, const char *id)
{
	struct message *message = alloc_zeroed(sizeof(*message));

	message->messages = messages;
	message->severity = SEVERITY_CRITICAL;
	message->is_news = true;
	messages->counts[SOURCE_USER]++;
	message->screen = screen_new(messages->schedule->context, NULL, id);
	message->screen->is_message = true;
	map_add(&messages->by_id, &message->entry, message->screen->id);
	TAILQ_INSERT_TAIL(&messages->list, message, link);
	schedule_add(messages->schedule, message->screen);
	return message;
}

void messages_note_change(struct messages *messages)
{
	messages->changes++;
	messages->on_change(messages->context);
	context_note_lasting_change(messages->schedule->context);
}

/* The text from monitors has limits of its own, and takes nothing from the budget. */
static size_t part_charge(const struct message *message, const struct content *part)
{
	if (!part || message->source != SOURCE_USER)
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

struct message *message_obtain(struct messages *messages, const char *id,
			       enum message_source source)
{
	struct message *message = message_find(messages, id);

	if (!message)
		message = message_new(messages, id);
	if (message->source == source)
		return message;
	messages->counts[message->source]--;
	message->source = source;
	messages->counts[source]++;
	update_charge(message);
	message->severity = SEVERITY_CRITICAL;
	message->left_out = false;
	message->group = 0;
	return message;
}

/* Frees the old part and takes ownership of the new one, which may be NULL. */
static void replace_part(struct message *message, int row, struct content *part)
{
	if (!part && !message->parts[row])
		return;
	free(message->parts[row]);
	message->parts[row] = part;
	update_charge(message);
	message->needs_layout = true;
}

/* Rows beyond the display, which a state file from a larger one may hold, do not count. */
enum priority message_priority(const struct message *message)
{
	int priority = MESSAGE_UNSET;
	bool has_visible_part = false;

	for (int row = 0; row <= message->screen->context->rows; row++) {
		const struct content *part = message->parts[row];

		if (part) {
			priority = max_int(priority,
					   part->acknowledged ? PRIORITY_INFO : part->priority);
			has_visible_part = true;
		}
	}
	if (!has_visible_part)
		return PRIORITY_HIDDEN;
	return priority == MESSAGE_UNSET ? PRIORITY_INFO : priority;
}

void message_update(struct message *message)
{
	struct screen *screen = message->screen;
	int row = 0;

	while (row <= MAX_ROWS && !message->parts[row])
		row++;
	if (row > MAX_ROWS) {
		message_remove(message);
		return;
	}
	enum priority priority = message->left_out ? PRIORITY_HIDDEN : message_priority(message);
	int rank = priority == PRIORITY_ALERT ? (int)message->severity : 0;

	if (priority > screen->priority || (priority == screen->priority && rank < screen->rank))
		message->is_news = true;
	message->needs_layout = true;
	schedule_set_place(message->messages->schedule, screen, priority, rank);
	screen->has_brief_turns = priority == PRIORITY_ALERT || message->source != SOURCE_USER;
	if (message->has_changed)
		turns_note_change(message->messages->turns, screen);
	message->has_changed = false;
	messages_note_change(message->messages);
}

struct content *content_copy(const struct content *content)
{
	size_t text_size = strlen(content->text) + 1,
	       samples_size = (size_t)content->sample_count * sizeof(double);
	struct content *copy = must(malloc(sizeof(*copy) + samples_size + text_size));

	*copy = *content;
	if (samples_size)
		copy->samples = memcpy(copy + 1, content->samples, samples_size);
	copy->text = memcpy((char *)(copy + 1) + samples_size, content->text, text_size);
	return copy;
}

/* Samples beyond those that a character display can show need room in the shared memory. */
static int sample_limit(const struct message *message, const struct content *old)
{
	const struct screen_context *context = message->screen->context;

	if (!context->graphic || message->source != SOURCE_USER)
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
		samples[count++] = old->samples[i];
	for (int i = 0; i < content->sample_count; i++)
		samples[count++] = content->samples[i];
	joined.samples = samples;
	joined.sample_count = count;
	return content_copy(&joined);
}

static bool is_same_bound(double a, double b)
{
	return a == b || (isnan(a) && isnan(b));
}

static bool looks_the_same(const struct content *a, const struct content *b)
{
	for (int i = 0; i < min_int(a->sample_count, b->sample_count); i++)
		if (a->samples[i] != b->samples[i])
			return false;
	return !strcmp(a->text, b->text) && a->gauge == b->gauge &&
	       a->sample_count == b->sample_count && a->size == b->size && a->height == b->height &&
	       a->image_width == b->image_width && is_same_bound(a->min, b->min) &&
	       is_same_bound(a->max, b->max);
}

void message_put(struct message *message, int row, const struct content *content)
{
	assert(row >= 0 && row <= MAX_ROWS);
	const struct content *old = message->parts[row];
	struct content *part = copy_with_old_samples(message, content, old);

	if (old && old->acknowledged && old->priority == part->priority &&
	    !strcmp(old->text, part->text))
		part->acknowledged = true;
	message->has_changed |= !old || !looks_the_same(old, part);
	replace_part(message, row, part);
	message->messages->next_expiry = earlier(message->messages->next_expiry, part->expires_at);
}

void message_keep_only(struct message *message, int first, int last)
{
	for (int row = 0; row <= MAX_ROWS; row++)
		if (row < first || row > last)
			replace_part(message, row, NULL);
	message->cleared_rows = 0;
	message->needs_layout = true;
}

void message_clear_row(struct message *message, int row)
{
	assert(row >= 1 && row <= MAX_ROWS);
	replace_part(message, row, NULL);
	message->cleared_rows |= 1U << row;
	message->needs_layout = true;
	message_update(message);
}

void message_remove(struct message *message)
{
	struct messages *messages = message->messages;

	for (int row = 0; row <= MAX_ROWS; row++)
		replace_part(message, row, NULL);
	if (messages->laid_out == message)
		messages->laid_out = NULL;
	messages->counts[message->source]--;
	map_remove(&messages->by_id, &message->entry);
	TAILQ_REMOVE(&messages->list, message, link);
	schedule_remove(messages->schedule, message->screen);
	screen_free(message->screen);
	free(message);
	messages_note_change(messages);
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
		message_update(message);
	return due;
}

static nanos expire_groups(struct messages *messages, nanos now)
{
	nanos due = NEVER;

	for (struct monitor_group *group = messages->groups;
	     group < messages->groups + MAX_MONITOR_GROUPS; group++) {
		if (group->missing && group->expires_at <= now) {
			group->missing = 0;
			messages_note_change(messages);
		} else if (group->missing) {
			due = earlier(due, group->expires_at);
		}
	}
	return due;
}

nanos messages_expire(struct messages *messages)
{
	nanos now = context_now(messages->schedule->context);

	if (now < messages->next_expiry)
		return messages->next_expiry;
	nanos due = expire_groups(messages, now);

	for (struct message *message = TAILQ_FIRST(&messages->list), *next; message;
	     message = next) {
		next = TAILQ_NEXT(message, link);
		due = earlier(due, expire_parts(message, now));
	}
	return messages->next_expiry = due;
}
