/*
 * A request to set, remove or acknowledge a message, to set or remove values, or to switch the
 * light, shared by the commands and the HTTP routes.
 *
 * The functions that return int return 0 on success. On failure they return -1 and fill in the
 * request's `failure` and `field`.
 */
#ifndef COMMANDS_REQUEST_H
#define COMMANDS_REQUEST_H

#include "hub/hub.h"
#include "scene/messages/message.h"
#include "scene/pages/page_change.h"

/* The kind decides which options a request takes. These are bits, for the table of options. */
enum request_kind {
	REQUEST_SHOW = 1,
	REQUEST_HIDE = 2,
	REQUEST_ACK = 4,
	REQUEST_LIGHT = 8,
	REQUEST_SET = 16,
	REQUEST_UNSET = 32,
};

/* For a label or a page's name. It has room to tell that one is too long. */
#define NAME_BUFFER_SIZE (MAX_VALUE_LABEL + 2)

enum option_form { OPTION_UNKNOWN, OPTION_FLAG, OPTION_WITH_VALUE };

/*
 * Borrows the hub, the display and every string that it is given, for as long as it is used. It
 * owns nothing, so it needs no freeing.
 */
struct request {
	enum request_kind kind;
	struct hub *hub;
	struct display *display;
	const char *id; /* NULL if it was not given */
	bool all, names_display;
	int row;		     /* counting from 1, or 0 for the whole message */
	struct meaning severity;     /* its verdict is VERDICT_UNKNOWN if it was not given */
	nanos expires_at;	     /* from `ttl`, or NEVER */
	struct content content;	     /* but for its expiry */
	const struct upload *upload; /* what `-image photo` means, or NULL */
	double sample;		     /* the one that content points to */
	/* What reading_unit() gives for each number. The numbers are as they were written. */
	struct {
		double bar, sample, min, max;
	} factors;

	/* Only for `set` and `unset`. */
	struct page_change values;
	struct page_owner *owner;    /* NULL for the pages that anybody may set */
	char page[NAME_BUFFER_SIZE]; /* the name that `values` points to, if one was given */

	const char *field; /* the option or field that `failure` is about */
	struct failure failure;
	bool is_too_large; /* the failure is the size of its body */
};

/* Sets no id and empty content. The `display` option can override display. */
void request_init(struct request *request, enum request_kind kind, struct hub *hub,
		  struct display *display);

/* Fills in `field`, which is borrowed, and `failure`. Always returns -1. */
int request_fail(struct request *request, const char *field, const char *format, ...)
	PRINTF_LIKE(3, 4);

/* Looks up the option whose name is the first length bytes of name, without its dashes. */
enum option_form request_option_form(const struct request *request, const char *name,
				     size_t length);

/*
 * Sets one option. name has no leading dash, and value is NULL if it was missing. After a failure,
 * the request must not be carried out.
 */
int request_set_option(struct request *request, const char *name, const char *value);

/*
 * Sets the message, or one row of it, to a copy of the content. Applies flatten_output() to text,
 * in place. Changes no message on failure.
 */
int request_show(struct request *request, char *text);

/*
 * Removes the message or all messages, or clears one row. It is not an error if there is no such
 * message. Changes no message on failure.
 */
int request_hide(struct request *request);

/* Like request_show(), for a message of these rows. The display must have as many. */
int request_show_rows(struct request *request, char *const *rows, int count);

/* Acknowledges all alerts, the one with the id, or else the one on show, if there is one. */
int request_ack(struct request *request);

/*
 * Sets the light of the named display, or else of the display and its mirrors, to on, off or auto.
 * toggle is auto if the display's light is off, and otherwise off.
 */
int request_light(struct request *request, const char *word);

/* As it came. request_set() uses the text as scratch space. */
struct sent_value {
	const char *label;
	char *text;
};

/* Sets from 1 to MAX_VALUES values, with the request's options: all of them, or none. */
int request_set(struct request *request, const struct sent_value *values, int count);

/* Removes the value or, if label is NULL, the page. It is not an error if there is none. */
int request_unset(struct request *request, const char *label);

/*
 * Makes one line of valid UTF-8 of a label or a name, so that each encoding finds the same value.
 */
void request_tidy_name(const char *sent, char name[NAME_BUFFER_SIZE]);

/*
 * Converts the numbers to one unit, and checks the row, the range and the sizes. Call it once, and
 * only in a caller that sets messages by itself.
 */
int request_check_options(struct request *request);

#endif
