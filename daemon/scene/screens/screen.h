/* A screen and its widgets, as their owner wants them. What the glass shows is the stage's affair.
 */
#ifndef SCENE_SCREENS_SCREEN_H
#define SCENE_SCREENS_SCREEN_H

#include "scene/screens/light.h"
#include "scene/screens/screen_context.h"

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

extern const char *const priority_names[];

/* A name, or one of LCDd's numbers. -1 for anything else. */
int priority_parse(const char *word);

enum cursor { CURSOR_OFF, CURSOR_ON, CURSOR_UNDER, CURSOR_BLOCK };

TAILQ_HEAD(widget_list, widget);

struct widget {
	struct map_entry entry;
	TAILQ_ENTRY(widget) siblings; /* in the order of drawing */
	struct widget_list children;
	struct widget *parent;
	struct widget *next_with_same_id; /* the next younger one with this id; only the oldest can
					     be found */
	const struct widget_type *type;
	struct value *value; /* NULL until set */
	uint64_t identity;   /* the same for one that is deleted and added again */
	nanos set_at;
	int cost; /* of the value, in bytes of the client's text */
	int depth, id_length;
	char id[];
};

struct screen {
	struct map_entry entry;
	TAILQ_ENTRY(screen) peers; /* of the same priority */
	struct screen_context *context;
	struct client *client; /* NULL if the daemon owns it */
	bool is_message;
	bool is_current; /* the schedule has chosen it, so its changes need a redraw */
	char *name;

	struct widget *root; /* a frame the size of the screen */
	struct map widgets, keys;
	uint64_t serial;	 /* unique in the scene; a new one makes the views switch afresh */
	uint64_t layout_version; /* changes when a widget comes or goes */
	nanos changed_at, queued_at;

	enum priority priority;
	int width, height;
	int duration;  /* in ticks */
	nanos timeout; /* time left on show, or NEVER */
	enum choice heartbeat;
	struct light light;
	enum cursor cursor;
	int cursor_x, cursor_y;
	char id[];
};

/* The screen takes no part in the schedule until it is added there. */
struct screen *screen_new(struct screen_context *context, struct client *client, const char *id);
void screen_free(struct screen *screen); /* accepts NULL */

/* Call after changing a field. */
void screen_mark_changed(struct screen *screen);
void screen_set_extent(struct screen *screen, int height, int duration);

struct widget *screen_find_widget(const struct screen *screen, const char *id);
struct widget *screen_add_widget(struct screen *screen, struct widget *parent, const char *id,
				 const struct widget_type *type);

/* Takes over the reference to value. */
void screen_set_widget(struct screen *screen, struct widget *widget, struct value *value, int cost);

/* Its children go with it. */
void screen_remove_widget(struct screen *screen, struct widget *widget);

/* The next in the order of drawing, starting from the root, or NULL. */
struct widget *screen_next_widget(const struct widget *widget);

/* For the daemon's own screens: sets a widget, adding it if need be. NULL unsets it. */
void screen_put(struct screen *screen, const char *id, struct value *value);
void screen_put_text(struct screen *screen, const char *id, int x, int y, const char *text);

/* Removes every widget, so that what is put next replaces the old picture as a whole. */
void screen_reset(struct screen *screen);

#endif
