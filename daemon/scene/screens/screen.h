/*
 * A screen and its widgets, as their owner last set them. The pacer decides when each change
 * reaches the panel. A screen owns its widgets, and each widget holds a reference to its drawable.
 */
#ifndef SCENE_SCREENS_SCREEN_H
#define SCENE_SCREENS_SCREEN_H

#include "scene/screens/light.h"
#include "scene/screens/screen_context.h"
#include "scene/screens/source.h"

#include <sys/queue.h>

struct client;

enum priority {
	PRIORITY_HIDDEN,
	PRIORITY_BACKGROUND,
	PRIORITY_INFO,
	PRIORITY_FOREGROUND,
	PRIORITY_ALERT,
	PRIORITY_INPUT,
	PRIORITY_COUNT,
};

/* Indexed by enum priority, and ends with NULL. */
extern const char *const priority_names[];

/* Returns the enum priority for a name or for one of LCDd's numbers, or -1 for anything else. */
int priority_parse(const char *word);

enum cursor { CURSOR_OFF, CURSOR_ON, CURSOR_UNDER, CURSOR_BLOCK };

TAILQ_HEAD(widget_list, widget);

struct widget {
	struct map_entry entry;
	TAILQ_ENTRY(widget) siblings; /* in the order of drawing */
	struct widget_list children;
	struct widget *parent;
	/* The next widget that was added with this id; only the oldest is in the screen's map. */
	struct widget *next_with_same_id;
	const struct widget_type *type;
	struct drawable *drawable; /* NULL until set */
	uint64_t identity;	   /* stays the same if the widget is deleted and added again */
	nanos set_at;
	int cost; /* the bytes that the drawable adds to the client's text_bytes */
	int depth, id_length;
	char id[];
};

struct screen {
	struct map_entry entry;
	TAILQ_ENTRY(screen) priority_link; /* in the schedule's list for its priority */
	struct screen_context *context;
	struct client *client; /* NULL if the daemon owns it */
	const struct screen_source *source;
	void *owner;	       /* for the source: its message, page or menu */
	bool has_message_text; /* its widgets' text is decoded as a message's is */
	bool is_fallback;      /* set with schedule_set_fallback() */
	bool has_mark;	       /* it is a page with a value beyond a limit */
	bool is_current;       /* the schedule has chosen it, so its changes need a redraw */
	bool is_layout;	       /* it holds the widgets that a source has laid out for one display */
	char *name;

	struct widget *root; /* a frame the size of the screen */
	struct map widgets, keys;
	/* Unique in the scene; if it changes, the views treat this as a new screen. */
	uint64_t serial;
	uint64_t layout_version; /* changes when a widget is added or removed */
	nanos changed_at;
	nanos queued_at; /* when it joined the list for its priority */

	enum priority priority;
	int rank; /* within its priority, lower ranks come first; 0 for all but alert messages */
	bool has_brief_turns;	       /* it is an alert, a problem or a notice */
	uint64_t last_turn, announced; /* set by turns.c: higher is later, and 0 is never */
	int width, height;
	int duration;  /* in ticks */
	nanos timeout; /* how much longer it may be current, or NEVER */
	enum choice heartbeat;
	struct light light;
	enum cursor cursor;
	int cursor_x, cursor_y;
	char id[];
};

/* Whether this is a message at alert priority. A client's screen is never an alert. Accepts NULL.
 */
static inline bool screen_is_alert(const struct screen *screen)
{
	return screen && screen->priority == PRIORITY_ALERT &&
	       screen->source->turn_rules == TURNS_OF_A_MESSAGE;
}

/*
 * Copies id, and borrows context and client, which may be NULL. The screen is not shown until it is
 * added to the schedule. Free the result with screen_free().
 */
struct screen *screen_new(struct screen_context *context, struct client *client, const char *id);

/* Frees the screen and its widgets. It must not be in the schedule, or have keys. Accepts NULL. */
void screen_free(struct screen *screen);

/* Call after changing a field directly. Requests a redraw if the screen is current. */
void screen_mark_changed(struct screen *screen);

/*
 * Sets the height in rows, which must be positive, and the duration in ticks. Together they decide
 * how fast a screen that is taller than the display scrolls.
 */
void screen_set_extent(struct screen *screen, int height, int duration);

/* Gives the screen the size that its context now has. */
void screen_take_context_size(struct screen *screen);

/* Returns the oldest widget with this id, or NULL. */
struct widget *screen_find_widget(const struct screen *screen, const char *id);

/*
 * Adds a widget without a drawable, as the last child of parent. The screen owns it. id is copied,
 * and need not be unique.
 */
struct widget *screen_add_widget(struct screen *screen, struct widget *parent, const char *id,
				 const struct widget_type *type);

/*
 * Takes over the reference to drawable, which may be NULL. cost is the number of bytes that the
 * drawable counts for in the client's text_bytes.
 */
void screen_set_widget(struct screen *screen, struct widget *widget, struct drawable *drawable,
		       int cost);

/* Frees the widget and its children. It must not be the root. */
void screen_remove_widget(struct screen *screen, struct widget *widget);

/* Returns the next widget in the order of drawing, which starts at the root, or NULL at the end. */
struct widget *screen_next_widget(const struct widget *widget);

/*
 * For the daemon's own screens: sets a widget, adding it if necessary. Takes over the reference to
 * drawable. With a NULL drawable, the widget shows nothing.
 */
void screen_put(struct screen *screen, const char *id, struct drawable *drawable);

/* Like screen_put(), for a string at column x of row y. text is copied. */
void screen_put_text(struct screen *screen, const char *id, int x, int y, const char *text);

/*
 * Removes every widget and gives the screen a new serial, so that the views replace the old picture
 * as a whole.
 */
void screen_reset(struct screen *screen);

#endif
