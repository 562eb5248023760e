/* Messages: screens that the daemon owns, so that they outlive the connection that set them. */
#ifndef SCENE_MESSAGES_MESSAGE_H
#define SCENE_MESSAGES_MESSAGE_H

#include "scene/schedule/schedule.h"

#define MESSAGE_DEFAULT_ID "main"
#define MAX_MESSAGE_TTL 1e9 /* seconds */
#define MAX_MESSAGE_SAMPLE 1e100
#define MESSAGE_UNSET (-1)

enum gauge { GAUGE_NONE, GAUGE_BAR, GAUGE_GRAPH, GAUGE_IMAGE };

extern const char *const gauge_names[];

/* What one `show` sets: the body of a message, or one of its rows. */
struct content {
	const char *text; /* as it was sent; for an image, its hex digits */
	int priority;	  /* or MESSAGE_UNSET */
	nanos expires_at; /* or NEVER */
	enum gauge gauge;
	int sample_count; /* a bar has one, its percentage */
	double samples[MAX_COLUMNS];
	int image_width, image_height;
};

struct message {
	struct map_entry entry;
	TAILQ_ENTRY(message) link;
	struct messages *messages;
	struct screen *screen; /* has the message's id */
	/* The body is at 0, and the rows that lie over it at their numbers. NULL where not set. */
	struct content *parts[MAX_ROWS + 1];
	uint32_t cleared_rows; /* a bit for each row in which the body no longer shows */
	uint32_t stale_parts;  /* a bit for each part that is not laid out yet */
	int ticks_to_read[MAX_ROWS + 1];
};

/* All the messages of one scene. It owns them, and each owns its screen and its parts. */
struct messages {
	struct schedule *schedule;
	TAILQ_HEAD(, message) list; /* the oldest first */
	struct map by_id;
	uint64_t changes;	  /* counts up */
	int shared_bytes;	  /* the sum of message_shared_bytes() over all parts */
	struct message *laid_out; /* the only one that has widgets, or NULL */

	void (*on_change)(void *context); /* called after each change */
	void *context;
};

/* Borrows schedule and context. */
void messages_init(struct messages *messages, struct schedule *schedule,
		   void (*on_change)(void *context), void *context);

/* Removes and frees every message. */
void messages_clear(struct messages *messages);

/* Plain text that never expires. */
struct content content_of_text(const char *text);

/* With its text, in one block to free(). */
struct content *content_copy(const struct content *content);

/* What a part with this text takes of MAX_SHARED_MESSAGE_TEXT. */
int message_shared_bytes(const char *text);

/* What message_set() would give back of MAX_SHARED_MESSAGE_TEXT by replacing this row. */
int message_bytes_replaced(const struct messages *messages, const char *id, int row);

/* Whether a message can be set, and if not, why. */
int message_check(const struct messages *messages, const char *id, struct problem *problem);

/*
 * Copies content into a row, or with row 0 replaces the whole message. A graph's samples are added
 * to those of the graph it replaces. The id must have passed message_check().
 */
struct message *message_set(struct messages *messages, const char *id, int row,
			    const struct content *content);

struct message *message_find(const struct messages *messages, const char *id);

/* Both remove the message when nothing of it is left. */
void message_clear_row(struct message *message, int row);
void message_remove(struct message *message);

/* Removes what has expired. Returns the next expiry. */
nanos messages_expire(struct messages *messages);

bool messages_any_visible(const struct messages *messages);

#endif
