/* Commands that reserve, press and watch keys, and that act on them. */
#include "commands/command.h"
#include "proto/flatten.h"
#include "scene/screens/keys.h"

#include <string.h>

static bool refuse_if_over_limit(struct session *session, const struct map *reserved,
				 const char *name)
{
	return !map_find(reserved, name) &&
	       (refuse_if_too_many(session, session->client->key_count, MAX_KEYS, "keys") ||
		refuse_if_too_much_text(session, strlen(name), 0));
}

void run_client_add_key(struct session *session, const struct tokens *args)
{
	const char *option = args->word[1];
	bool has_option = option[0] == '-';
	bool exclusive = !strcmp(option, "-exclusively");

	if (has_option && !exclusive && strcmp(option, "-shared") != 0)
		reply_error(session, "Invalid option: %s", option);
	for (int i = has_option ? 2 : 1; i < args->count; i++)
		if (!refuse_if_over_limit(session, &session->client->keys, args->word[i]) &&
		    !keys_reserve(session->client, args->word[i], exclusive))
			reply_error(session, "Could not reserve key \"%s\"", args->word[i]);
	reply_success(session);
}

void run_client_del_key(struct session *session, const struct tokens *args)
{
	for (int i = 1; i < args->count; i++)
		keys_release(session->client, args->word[i]);
	reply_success(session);
}

void run_key_add(struct session *session, const struct tokens *args)
{
	struct screen *screen = find_screen_or_refuse(session, args->word[1], "Unknown screen id");

	if (!screen)
		return;
	for (int i = 2; i < args->count; i++) {
		if (refuse_if_over_limit(session, &screen->keys, args->word[i]))
			return;
		keys_add_to_screen(screen, args->word[i]);
	}
	reply_success(session);
}

void run_key_del(struct session *session, const struct tokens *args)
{
	struct screen *screen = find_screen_or_refuse(session, args->word[1], "Unknown screen id");

	for (int i = 2; screen && i < args->count; i++) {
		if (keys_remove_from_screen(screen, args->word[i]))
			reply_success(session);
		else
			reply_error(session, "Key not requested");
	}
}

void run_press(struct session *session, const struct tokens *args)
{
	struct display *display = find_display_or_refuse(session, args, 2);

	if (!display)
		return;
	scene_press_key(display->scene, &(struct key_press){ args->word[1], ORIGIN_REMOTE }, NULL);
	reply_success(session);
}

static void send_press(struct key_watcher *watcher, const struct key_press *press)
{
	reply(CONTAINER_OF(watcher, struct session, key_watcher), "pressed %s %s",
	      press->origin == ORIGIN_BUTTON ? "button" : "remote", press->name);
}

void run_watch_keys(struct session *session, const struct tokens *args)
{
	struct display *display = find_display_or_refuse(session, args, 1);

	if (!display)
		return;
	session_forget_key_watcher(session);
	session->key_watcher.notify = send_press;
	LIST_INSERT_HEAD(&display->scene->keys.watchers, &session->key_watcher, link);
	reply_success(session);
}

static void send_run(void *session, const char *key)
{
	reply(session, "run %s", key);
}

/* Makes text fit for a message, in place. Sends an error and returns true if it is too long. */
static bool refuse_if_long_prompt(struct session *session, char *text)
{
	flatten_output(text);
	if (strlen(text) <= MAX_PROMPT)
		return false;
	reply_error(session, "text is too long (limit %d bytes)", MAX_PROMPT);
	return true;
}

void run_on_key(struct session *session, const struct tokens *args)
{
	static const char *const origins[] = { "buttons", "any", NULL };
	int origin = name_index(origins, args->word[2]);
	struct trigger_setup setup = { args->word[1], args->word[3], origin > 0, send_run,
				       session };
	bool wants_a_question = *setup.question;
	struct display *display = find_display_or_refuse(session, args, 4);
	struct failure failure;

	if (!display || refuse_if_long_prompt(session, args->word[3]))
		return;
	if (origin < 0)
		reply_usage(session, "on_key");
	else if (!*setup.key || strlen(setup.key) >= KEY_NAME_SIZE)
		reply_error(session, "a key's name must be 1 to %d bytes long", KEY_NAME_SIZE - 1);
	else if (wants_a_question && !setup.question[strspn(setup.question, " \t\n")])
		reply_error(session, "the question is blank; say what the key will do");
	else if (session->trigger)
		reply_error(session, "this connection has a key already; open one for each");
	else if (!(session->trigger = trigger_new(&display->scene->triggers, &setup, &failure)))
		reply_error(session, "%s", failure.text);
	else
		reply_success(session);
}

void run_key_result(struct session *session, const struct tokens *args)
{
	if (!session->trigger) {
		reply_error(session, "this connection has no key; send on_key first");
	} else if (!refuse_if_long_prompt(session, args->word[1])) {
		trigger_show_result(session->trigger, args->word[1]);
		reply_success(session);
	}
}
