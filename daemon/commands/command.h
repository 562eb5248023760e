/* The table of commands, their handlers, and the ways in which they reply. */
#ifndef COMMANDS_COMMAND_H
#define COMMANDS_COMMAND_H

#include "commands/session.h"
#include "proto/tokens.h"

enum command_flag {
	COMMAND_WITHOUT_HELLO = 1,
	COMMAND_UNTRUSTED = 2, /* before auth */
	COMMAND_LITERAL = 4,   /* its one argument is the rest of the line, with no quoting */
};

/* args->word[0] is the command's name. */
typedef void command_fn(struct session *session, const struct tokens *args);

struct command {
	const char *name;
	command_fn *run;
	int min, max; /* arguments */
	const char *usage;
	unsigned flags;
};

const struct command *command_find(const char *name, size_t length);

command_fn run_hello, run_bye, run_client_set, run_backlight, run_output, run_info, run_noop,
	run_sleep, run_test_func;
command_fn run_client_add_key, run_client_del_key, run_key_add, run_key_del;
command_fn run_screen_add, run_screen_del, run_screen_set;
command_fn run_widget_add, run_widget_del, run_widget_set, run_glyph_set;
command_fn run_menu_add_item, run_menu_del_item, run_menu_set_item, run_menu_goto,
	run_menu_set_main;
command_fn run_show, run_hide, run_status, run_snapshot, run_watch, run_press, run_auth;

/* Control characters become spaces, so that a user's text can never start a line of its own. */
void reply(struct session *session, const char *format, ...) PRINTF_LIKE(2, 3);
void reply_error(struct session *session, const char *format, ...) PRINTF_LIKE(2, 3);
void reply_usage(struct session *session, const char *name);
void reply_success(struct session *session);
void reply_json(struct session *session, const char *json);

/*
 * Each of these returns true after refusing the command with the name of the limit that it meets.
 * The first two also check the memory that all clients share.
 */
bool refuse_if_too_many(struct session *session, int count, int limit, const char *what);
bool refuse_if_too_much_text(struct session *session, size_t added, size_t removed);
bool refuse_if_over_text_limit(struct session *session, size_t added, size_t removed);
bool refuse_if_out_of_memory(struct session *session, int added);

/* NULL after refusing with the given words. */
struct screen *find_screen_or_refuse(struct session *session, const char *id, const char *refusal);

/* LCDd accepts most option names with or without their leading dash. */
static inline const char *skip_dash(const char *word)
{
	return word[0] == '-' ? word + 1 : word;
}

#endif
