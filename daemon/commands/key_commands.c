/* Commands that reserve keys. */
#include "commands/command.h"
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
