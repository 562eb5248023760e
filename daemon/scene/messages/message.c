#include "scene/messages/message.h"

#include "scene/scene.h"
#include "scene/server_screen.h"

#include <stdlib.h>
#include <string.h>

const char *const gauge_names[] = { "none", "bar", "graph", "image", NULL };

struct content content_of_text(const char *text)
{
	return (struct content){ .text = text, .priority = MESSAGE_UNSET, .expires_at = NEVER };
}

struct message *message_find(const struct scene *scene, const char *id)
{
	return MAP_GET(&scene->message_ids, id, struct message);
}

int message_check(const struct scene *scene, const char *id, struct problem *problem)
{
	if (!*id || strlen(id) > MAX_MESSAGE_ID)
		return problem_set(problem, "id must be 1 to %d bytes long", MAX_MESSAGE_ID);
	for (const char *at = id; *at; at++)
		if ((unsigned char)*at <= ' ')
			return problem_set(problem, "id must have no blanks or control characters");
	if (scene->message_ids.count >= MAX_MESSAGES && !message_find(scene, id))
		return problem_set(problem,
				   "Too many messages (limit %d): hide one, or use its id again",
				   MAX_MESSAGES);
	return 0;
}

static struct message *message_new(struct scene *scene, const char *id)
{
	struct message *message = alloc_zeroed(sizeof(*message));

	message->screen = screen_new(scene, NULL, id);
	message->screen->is_message = true;
	map_add(&scene->message_ids, &message->entry, message->screen->id);
	TAILQ_INSERT_TAIL(&scene->messages, message, link);
	schedule_add(scene, message->screen);
	return message;
}

static void note_change(struct scene *scene)
{
	scene->message_changes++;
	/* At once, so that there is always a screen to show that is not hidden. */
	server_screen_rank(scene);
	scene_request_redraw(scene);
}

int message_shared_bytes(const char *text)
{
	return max_int(0, (int)strlen(text) - GUARANTEED_MESSAGE_TEXT);
}

static int part_bytes(const struct content *part)
{
	return part ? message_shared_bytes(part->text) : 0;
}

int message_bytes_replaced(const struct scene *scene, const char *id, int row)
{
	const struct message *message = message_find(scene, id);
	int bytes = 0;

	for (int at = row; message && at <= (row ? row : MAX_ROWS); at++)
		bytes += part_bytes(message->parts[at]);
	return bytes;
}

static void replace_part(struct message *message, int row, struct content *part)
{
	if (!part && !message->parts[row])
		return;
	message->screen->scene->message_bytes += part_bytes(part) - part_bytes(message->parts[row]);
	free(message->parts[row]);
	message->parts[row] = part;
	message->stale_parts |= 1U << row;
}

/* A message ranks as its highest part, so that a row's priority leaves with the row. */
static void settle(struct message *message)
{
	int priority = MESSAGE_UNSET;
	bool empty = true;

	for (int row = 0; row <= MAX_ROWS; row++) {
		if (message->parts[row]) {
			priority = max_int(priority, message->parts[row]->priority);
			empty = false;
		}
	}
	if (empty) {
		message_remove(message);
		return;
	}
	schedule_set_priority(message->screen->scene, message->screen,
			      priority == MESSAGE_UNSET ? PRIORITY_INFO : priority);
	note_change(message->screen->scene);
}

struct content *content_copy(const struct content *content)
{
	size_t size = strlen(content->text) + 1;
	struct content *copy = must(malloc(sizeof(*copy) + size));

	*copy = *content;
	copy->text = memcpy(copy + 1, content->text, size);
	return copy;
}

static struct content *continue_content(const struct content *content, const struct content *old)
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

struct message *message_set(struct scene *scene, const char *id, int row,
			    const struct content *content)
{
	struct message *message = message_find(scene, id);

	if (!message)
		message = message_new(scene, id);
	replace_part(message, row, continue_content(content, message->parts[row]));
	for (int other = 1; !row && other <= MAX_ROWS; other++)
		replace_part(message, other, NULL);
	message->stale_parts |= row ? 0 : message->cleared_rows;
	message->cleared_rows = row ? message->cleared_rows | 1U << row : 0;
	settle(message);
	return message;
}

void message_clear_row(struct message *message, int row)
{
	replace_part(message, row, NULL);
	message->cleared_rows |= 1U << row;
	message->stale_parts |= 1U << row;
	settle(message);
}

void message_remove(struct message *message)
{
	struct scene *scene = message->screen->scene;

	for (int row = 0; row <= MAX_ROWS; row++)
		replace_part(message, row, NULL);
	if (scene->laid_out == message)
		scene->laid_out = NULL;
	map_remove(&scene->message_ids, &message->entry);
	TAILQ_REMOVE(&scene->messages, message, link);
	schedule_remove(scene, message->screen);
	screen_free(message->screen);
	free(message);
	note_change(scene);
}

static nanos expire(struct message *message, nanos now)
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
		settle(message);
	return due;
}

nanos messages_expire(struct scene *scene)
{
	struct message *message, *next;
	nanos due = NEVER;

	for (message = TAILQ_FIRST(&scene->messages); message; message = next) {
		next = TAILQ_NEXT(message, link);
		due = earlier(due, expire(message, scene->now));
	}
	return due;
}

bool messages_any_visible(const struct scene *scene)
{
	const struct message *message;

	TAILQ_FOREACH(message, &scene->messages, link)
		if (message->screen->priority != PRIORITY_HIDDEN)
			return true;
	return false;
}
