/* Messages: screens that the daemon owns, so that they outlive the connection that set them. */
#ifndef SCENE_MESSAGES_MESSAGE_H
#define SCENE_MESSAGES_MESSAGE_H

#include "scene/messages/alert.h"
#include "scene/messages/content.h"
#include "scene/schedule/turns.h"
#include "util/budget.h"

#define MESSAGE_DEFAULT_ID "main"
#define MAX_MESSAGE_TTL 1e9 /* seconds */
#define MESSAGE_SUMMARY_SIZE 512

struct message {
	struct map_entry entry;
	TAILQ_ENTRY(message) link;
	struct messages *messages;
	struct screen *screen; /* has its id and its turns; a struct layout has the widgets */
	/* Index 0 is the body, and index n is row n, which covers it. NULL where not set. */
	struct content *parts[MAX_ROWS + 1];
	int cleared_rows;  /* a bit for each row in which `hide -row` has blanked the body */
	int restored_rows; /* a bit for each part that is still the one from the state file */
	struct alert alert;

	/*
	 * A script's message counts towards MAX_MESSAGES and the budget. A monitor's has limits of
	 * its own, so that it cannot crowd a script's out.
	 */
	bool is_from_script;
	size_t charge; /* to the budget */

	bool has_changed; /* in what it shows, since the last message_update() */
	uint64_t version; /* changes with each message_update(), and is unique in the scene */
};

struct message_callbacks {
	const struct screen_source *source; /* for each message's screen */
	void (*on_change)(void *context);   /* after each change */
	/* Before a message is freed, while it still has its parts. */
	void (*on_remove)(void *context, const struct message *message, bool has_expired);
	void *context;
};

TAILQ_HEAD(message_list, message);

/* All the messages of one scene. It owns them, and each owns its screen and its parts. */
struct messages {
	struct turns *turns;
	struct screen_context *context;
	struct budget *budget;
	struct message_callbacks callbacks;

	struct message_list list; /* the oldest first */
	struct map by_id;
	int from_scripts;
	nanos next_expiry; /* no part expires before this */
};

/* Borrows turns, budget and the callbacks' context, which must outlive messages. */
void messages_init(struct messages *messages, struct turns *turns, struct budget *budget,
		   struct message_callbacks callbacks);

/* Removes and frees every message. */
void messages_clear(struct messages *messages);

/* Returns the message with this id, which is borrowed, or NULL. */
struct message *message_find(const struct messages *messages, const char *id);

/* Returns 0 if id is valid. Otherwise sets failure and returns -1. */
int message_check_id(const char *id, struct failure *failure);

/* The same, and there must be room for a script's message with this id. */
int message_check(const struct messages *messages, const char *id, struct failure *failure);

/* Returns the charge that a new row, or with row 0 a new message, would release. */
size_t message_charge_replaced(const struct messages *messages, const char *id, int row);

/*
 * Returns the message with this id, which is borrowed, and is valid until it is removed or expires.
 * Creates it if necessary, with a copy of id. This checks neither the id nor the number of
 * messages. Change the result with the next two functions, and then call message_update().
 */
struct message *message_obtain(struct messages *messages, const char *id, bool is_from_script);

/*
 * Copies content into a row from 1 to MAX_ROWS, or with row 0 into the body. A graph's samples are
 * appended to those of the graph that it replaces. In a plain message, another text or priority
 * ends the row's acknowledgement.
 */
void message_put(struct message *message, int row, const struct content *content);

/* Removes every part but those from row `first` to row `last`, and forgets the cleared rows. */
void message_keep_only(struct message *message, int first, int last);

/*
 * Gives the message its place in the schedule. It must have a part. A plain message is announced if
 * its priority has risen. For one with a severity, that is up to the caller.
 */
void message_update(struct message *message);

/* Instead of message_update(), for a new text that is neither news nor worth a save. */
void message_refresh(struct message *message);

/* Whether it would leave the panel empty, apart from this row. */
bool message_is_blank_but_for(const struct message *message, int row);

/* Writes the start of its text, in whole characters, with a line feed between parts. */
void message_summarise(const struct message *message, char text[MESSAGE_SUMMARY_SIZE]);

/* Returns when its last part expires, or NEVER. */
nanos message_expires_at(const struct message *message);

/* Blanks a row from 1 to MAX_ROWS. If that is the last part, the message is freed. */
void message_clear_row(struct message *message, int row);

/* Frees the message with its screen and its parts. */
void message_remove(struct message *message);

/* Removes expired parts, and messages that have none left. Returns when to call again. */
nanos messages_expire(struct messages *messages);

#endif
