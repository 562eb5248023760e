/* The table of commands, their handlers, and the functions that send replies. */
#ifndef COMMANDS_COMMAND_H
#define COMMANDS_COMMAND_H

#include "commands/session.h"
#include "proto/tokens.h"

enum command_flag {
	COMMAND_WITHOUT_HELLO = 1, /* allowed before `hello` */
	COMMAND_UNTRUSTED = 2,	   /* allowed before `auth` */
	COMMAND_LITERAL = 4,	   /* its one argument is the rest of the line, with no quoting */
	COMMAND_READ_ONLY = 8,	   /* it changes nothing that `status` reports */
	COMMAND_REPORT = 16,	   /* it takes no arguments, and its large reply may have to wait */
};

/*
 * A handler runs only after access, `hello` and the number of arguments have been checked, so
 * session->client is set unless the command has COMMAND_WITHOUT_HELLO.
 *
 * args->word[0] is the command's name; with COMMAND_LITERAL, it is not terminated after the name.
 * The words point into the input line, and are valid only during the call.
 */
typedef void command_fn(struct session *session, const struct tokens *args);

struct command {
	const char *name;
	command_fn *run;
	int min, max; /* number of arguments, not counting the name */
	const char *usage;
	unsigned flags;
};

/* Looks up the first length bytes of name. Returns an entry of the static table, or NULL. */
const struct command *command_find(const char *name, size_t length);

command_fn run_hello, run_bye, run_client_set, run_backlight, run_output, run_info,
	run_display_info, run_noop, run_sleep, run_test_func;
command_fn run_client_add_key, run_client_del_key, run_key_add, run_key_del;
command_fn run_screen_add, run_screen_del, run_screen_set;
command_fn run_widget_add, run_widget_del, run_widget_set, run_glyph_set;
command_fn run_menu_add_item, run_menu_del_item, run_menu_set_item, run_menu_goto,
	run_menu_set_main;
command_fn run_set, run_unset, run_own_pages;
command_fn run_show, run_hide, run_ack, run_light, run_help, run_status, run_history, run_snapshot,
	run_screenshot_command, run_watch, run_auth;
command_fn run_photo_new, run_photo_add;
command_fn run_press, run_watch_keys, run_on_key, run_key_result;

/*
 * Sends one line, adding the line feed. Control characters other than tab become spaces, so that a
 * user's text can never start a line of its own.
 */
void reply(struct session *session, const char *format, ...) PRINTF_LIKE(2, 3);

/* Sends "huh? " and the reason, and counts and logs the refusal. */
void reply_error(struct session *session, const char *format, ...) PRINTF_LIKE(2, 3);

/* The same for a limit that has been reached, which the log keeps apart from mistakes. */
void reply_limit(struct session *session, const char *format, ...) PRINTF_LIKE(2, 3);

/* Sends a command's usage as an error. name must be in the table of commands. */
void reply_usage(struct session *session, const char *name);
void reply_success(struct session *session);

/*
 * Sends a copy of json, which must be one line. A large reply is replaced by an error while the
 * memory for unsent replies is used up.
 */
void reply_json(struct session *session, const char *json);

/* The same for a line that is shared if the session's owner can do that. */
void reply_report(struct session *session, struct shared_report *report);

/*
 * The refuse_if functions check a limit for the session's client, which must exist. If the command
 * would exceed it, they send an error that names the limit and return true. `added` and `removed`
 * are the bytes that the command would store and free.
 */

/* Checks that count is below limit, and that there is memory for one more object. */
bool refuse_if_too_many(struct session *session, int count, int limit, const char *what);

/* Makes both of the checks below. */
bool refuse_if_too_much_text(struct session *session, size_t added, size_t removed);

/* Checks the client's own limit on text, MAX_CLIENT_TEXT. */
bool refuse_if_over_text_limit(struct session *session, size_t added, size_t removed);

/* Checks the budget that all clients share. */
bool refuse_if_out_of_memory(struct session *session, int added);

/* Returns the screen, which the client owns, or sends refusal as an error and returns NULL. */
struct screen *find_screen_or_refuse(struct session *session, const char *id, const char *refusal);

/*
 * Returns the display named by `-display NAME` at args->word[first], or the session's own if the
 * arguments end there. Otherwise sends an error and returns NULL.
 */
struct display *find_display_or_refuse(struct session *session, const struct tokens *args,
				       int first);

/* LCDd accepts most option names with or without their leading dash. */
static inline const char *skip_dash(const char *word)
{
	return word[0] == '-' ? word + 1 : word;
}

#endif
