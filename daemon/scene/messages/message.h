/* Messages: screens that the daemon owns, so that they outlive the connection that set them. */
#ifndef SCENE_MESSAGES_MESSAGE_H
#define SCENE_MESSAGES_MESSAGE_H

#include "scene/schedule/turns.h"
#include "util/budget.h"

#define MESSAGE_DEFAULT_ID "main"
#define MAX_MESSAGE_TTL 1e9 /* seconds */
#define MAX_MESSAGE_SAMPLE 1e100
#define MAX_SAMPLES 240 /* the dots across the widest display */
#define MESSAGE_UNSET (-1)
#define DEFAULT_BAR_MAX 100

enum gauge { GAUGE_NONE, GAUGE_BAR, GAUGE_GRAPH, GAUGE_IMAGE };

/* Indexed by enum gauge, and ends with NULL. */
extern const char *const gauge_names[];

/* Each source has its own limit, so that a monitor cannot crowd out a script's messages. */
enum message_source {
	SOURCE_USER,	/* `show` and its like */
	SOURCE_MONITOR, /* a problem that a monitor has named, and will report as resolved */
	SOURCE_NOTICE,	/* anything else from a monitor */
	SOURCE_COUNT,
};

/* From the worst to the mildest. An alert message that has none counts as critical. */
enum severity {
	SEVERITY_EMERGENCY,
	SEVERITY_CRITICAL,
	SEVERITY_ERROR,
	SEVERITY_WARNING,
	SEVERITY_INFO,
	SEVERITY_COUNT,
};

/* Indexed by their enums, and ending with NULL. */
extern const char *const source_names[], *const severity_names[];

/* What one `show` sets: the body of a message, or one of its rows. */
struct content {
	const char *text;  /* from content_set_text(); for an image, its hex digits */
	int priority;	   /* or MESSAGE_UNSET */
	bool acknowledged; /* its priority is alert, and counts as info */
	nanos expires_at;  /* or NEVER */
	enum gauge gauge;
	double min, max;       /* the range of a bar or graph; NAN where it was not given */
	int sample_count;      /* a bar has one */
	const double *samples; /* the oldest first */
	int size, height;      /* of the text and of a graph; 0 where not given */
	int image_width, image_height;
};

struct message {
	struct map_entry entry;
	TAILQ_ENTRY(message) link;
	struct messages *messages;
	struct screen *screen; /* has the message's id */
	/* Index 0 is the body, and index n is row n, which covers it. NULL where not set. */
	struct content *parts[MAX_ROWS + 1];
	uint32_t cleared_rows; /* a bit for each row in which `hide -row` has blanked the body */
	size_t charge;	       /* to the budget */
	bool needs_layout;
	bool has_changed;  /* in what it shows, since the last message_update() */
	int ticks_to_read; /* to scroll or page through its slowest part */

	enum message_source source;
	enum severity severity;
	bool is_news;	 /* it is new or has risen in priority, and has not been brought up yet */
	bool left_out;	 /* hidden, because there are too many from monitors */
	uint64_t group;	 /* the key of its monitor's group, or 0 */
	uint64_t report; /* the number of the last monitor's report that named it */
};

#define MAX_MONITOR_GROUPS 64

/* Counts the alerts of one group that are firing, and for which there is no message. */
struct monitor_group {
	uint64_t key;
	int missing;
	nanos expires_at;
};

TAILQ_HEAD(message_list, message);

/* All the messages of one scene. It owns them, and each owns its screen and its parts. */
struct messages {
	struct turns *turns;
	struct schedule *schedule;
	struct message_list list; /* the oldest first */
	struct map by_id;
	uint64_t changes; /* incremented by each change */
	struct budget *budget;
	int counts[SOURCE_COUNT];
	nanos next_expiry;				 /* no part expires before this */
	uint64_t settled_changes;			 /* `changes` at the last alerts_settle() */
	uint64_t reports;				 /* how many have come from monitors */
	struct monitor_group groups[MAX_MONITOR_GROUPS]; /* unused where `missing` is 0 */

	struct message *laid_out; /* the only one that has widgets, or NULL */
	char place[24];		  /* the text in its corner */

	void (*on_change)(void *context); /* called after each change */
	void *context;
};

/* Borrows turns, budget and context, which must outlive messages. on_change must not be NULL. */
void messages_init(struct messages *messages, struct turns *turns, struct budget *budget,
		   void (*on_change)(void *context), void *context);

/* Removes and frees every message. */
void messages_clear(struct messages *messages);

/*
 * Returns content for plain text that never expires. It borrows text, and any samples that it is
 * given.
 */
struct content content_of_text(const char *text);

/*
 * Every message's text comes in through here. Applies flatten_output() to text, in place, and makes
 * content borrow it. Returns false if it is still longer than MAX_LINE.
 */
bool content_set_text(struct content *content, char *text);

/* Sets the range of a bar: the one that was given, or else 0 to DEFAULT_BAR_MAX. */
void content_bar_range(const struct content *content, double *min, double *max);

/* Copies content, its samples and its text into one block. Free the result with free(). */
struct content *content_copy(const struct content *content);

/* Returns the charge that a new row, or with row 0 a new message, would release. */
size_t message_charge_replaced(const struct messages *messages, const char *id, int row);

/*
 * Returns 0 if id is valid and there is room for the message. Otherwise sets problem and returns
 * -1.
 */
int message_check(const struct messages *messages, const char *id, struct problem *problem);

/*
 * Returns the message with this id, which is borrowed, and is valid until it is removed or expires.
 * Creates it if necessary, with a copy of id, and gives it this source. This checks neither the id
 * nor the number of messages; message_check() does. Change the result with the next two functions,
 * and then call message_update().
 */
struct message *message_obtain(struct messages *messages, const char *id,
			       enum message_source source);

/*
 * Copies content into a row from 1 to MAX_ROWS, or with row 0 into the body. A graph's samples are
 * appended to those of the graph that it replaces. If the text and the priority are those of a part
 * that was acknowledged, the new one is too.
 */
void message_put(struct message *message, int row, const struct content *content);

/* Removes every part but those from row `first` to row `last`, and forgets the cleared rows. */
void message_keep_only(struct message *message, int first, int last);

/* Gives the message its place in the schedule, or frees it if it has no parts. */
void message_update(struct message *message);

/* Records a change that is in no message, so that it is drawn and saved. */
void messages_note_change(struct messages *messages);

/* The highest priority of the parts on the display, with an acknowledged alert counting as info. */
enum priority message_priority(const struct message *message);

/* Returns the message with this id, which is borrowed, or NULL. */
struct message *message_find(const struct messages *messages, const char *id);

/* Blanks a row from 1 to MAX_ROWS. If that removes the last part, the message is freed. */
void message_clear_row(struct message *message, int row);

/* Frees the message with its screen and its parts. */
void message_remove(struct message *message);

/* Removes expired parts, and messages that have none left. Returns when to call again. */
nanos messages_expire(struct messages *messages);

#endif
