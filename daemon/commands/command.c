#include "commands/command.h"

#include <string.h>

#define ANY MAX_TOKENS
#define NO_HELLO COMMAND_WITHOUT_HELLO
#define READS COMMAND_READ_ONLY

/* The table is searched in order, so the most frequent commands come first. */
static const struct command commands[] = {
	{ "widget_set", run_widget_set, 3, ANY, "<screenid> <widgetid> <widget-SPECIFIC-data>" },
	{ "set", run_set, 1, 1,
	  "[-page NAME] [-display NAME] [-priority P] [-duration TIME] [-unit UNIT] [-decimals N] "
	  "[-scale N] [-as text|bytes|duration|age] [-names A=B,...] [-min N] [-max N] "
	  "[-graph TIME] [-warn LIMIT] [-crit LIMIT] [-ok WORDS] [-alert warn|crit|never] "
	  "[-for TIME] [-ttl TIME] [-missing SEVERITY] [-caption TEXT] [-width N] [-trend TIME] "
	  "[-level N] [--] LABEL=TEXT",
	  NO_HELLO | COMMAND_LITERAL },
	{ "widget_add", run_widget_add, 3, 5, "<screenid> <widgetid> <widgettype> [-in <id>]" },
	{ "widget_del", run_widget_del, 2, 2, "<screenid> <widgetid>" },
	{ "glyph_set", run_glyph_set, 9, 9, "<name> <row0> ... <row7>" },
	{ "screen_set", run_screen_set, 1, ANY,
	  "<id> [-name <name>] [-wid <width>] [-hgt <height>] [-priority <prio>] [-duration <int>] "
	  "[-timeout <int>] [-heartbeat <type>] [-backlight <type>] [-cursor <type>] "
	  "[-cursor_x <xpos>] [-cursor_y <ypos>]" },
	{ "screen_add", run_screen_add, 1, 1, "<screenid>" },
	{ "screen_del", run_screen_del, 1, 1, "<screenid>" },

	{ "hello", run_hello, 0, ANY, "", NO_HELLO },
	{ "bye", run_bye, 0, ANY, "", NO_HELLO | COMMAND_UNTRUSTED },
	{ "test_func", run_test_func, 0, ANY, "", NO_HELLO },
	{ "noop", run_noop, 0, ANY, "", READS },
	{ "info", run_info, 0, ANY, "" },
	{ "display_info", run_display_info, 0, 0, "" },
	{ "client_set", run_client_set, 2, 2, "-name <name>" },
	{ "backlight", run_backlight, 1, 1, "{on|off|toggle|blink|flash}" },
	{ "output", run_output, 1, 1, "{on|off|<num>}" },
	{ "sleep", run_sleep, 1, 1, "<secs>" },

	{ "client_add_key", run_client_add_key, 1, ANY, "[-exclusively|-shared] {<key>}+" },
	{ "client_del_key", run_client_del_key, 1, ANY, "{<key>}+" },
	{ "key_add", run_key_add, 2, ANY, "screen_id {<key>}+" },
	{ "key_del", run_key_del, 2, ANY, "screen_id {<key>}+" },

	/*
	 * The handler checks the number of arguments itself, because the error for a client without
	 * a name takes precedence over the usage.
	 */
	{ "menu_add_item", run_menu_add_item, 0, ANY,
	  "<menuid> <newitemid> <type> [<text>] [<option>]+" },
	{ "menu_del_item", run_menu_del_item, 1, 2, "<menuid> <itemid>" },
	{ "menu_set_item", run_menu_set_item, 3, ANY, "<menuid> <itemid> {<option>}+" },
	{ "menu_goto", run_menu_goto, 1, 2, "<menuid> [<predecessor_id>]" },
	{ "menu_set_main", run_menu_set_main, 1, 1, "<menuid>" },

	{ "show", run_show, 1, 1,
	  "[-id ID] [-row N] [-severity WORD] [-priority P] [-ttl TIME] [-bar VALUE] "
	  "[-graph VALUE] [-min N] [-max N] [-height ROWS] [-size N] [-image WxH:HEX|photo] "
	  "[-display NAME] [--] TEXT",
	  NO_HELLO | COMMAND_LITERAL },
	{ "hide", run_hide, 0, 1, "[-id ID] [-row N] [-all] [-display NAME]",
	  NO_HELLO | COMMAND_LITERAL },
	{ "unset", run_unset, 0, 1, "[-page NAME] [-display NAME] [--] [LABEL]",
	  NO_HELLO | COMMAND_LITERAL },
	{ "own_pages", run_own_pages, 1, 1, "MACHINE", NO_HELLO | COMMAND_LITERAL },
	{ "ack", run_ack, 0, 1, "[-id ID] [-all] [-display NAME]", NO_HELLO | COMMAND_LITERAL },
	{ "light", run_light, 1, 1, "on|off|auto|toggle [-ttl TIME] [-display NAME]",
	  NO_HELLO | COMMAND_LITERAL },
	{ "photo_new", run_photo_new, 2, 4, "WIDTH HEIGHT [-display NAME]", NO_HELLO | READS },
	{ "photo_add", run_photo_add, 1, 1, "PIXELS", NO_HELLO | READS | COMMAND_LITERAL },
	{ "help", run_help, 0, 1, "[COMMAND]", NO_HELLO | READS },
	{ "status", run_status, 0, 0, "", NO_HELLO | READS | COMMAND_REPORT },
	{ "history", run_history, 0, 0, "", NO_HELLO | READS | COMMAND_REPORT },
	{ "snapshot", run_snapshot, 0, 2, "[-display NAME]", NO_HELLO | READS },
	{ "screenshot", run_screenshot_command, 0, 2, "[-display NAME]", NO_HELLO | READS },
	{ "watch", run_watch, 0, 2, "[-display NAME]", NO_HELLO | READS },
	{ "press", run_press, 1, 3, "KEY [-display NAME]", NO_HELLO },
	{ "watch_keys", run_watch_keys, 0, 2, "[-display NAME]", NO_HELLO | READS },
	{ "on_key", run_on_key, 3, 5, "KEY buttons|any QUESTION [-display NAME]", NO_HELLO },
	{ "key_result", run_key_result, 1, 1, "TEXT", NO_HELLO | COMMAND_LITERAL },
	{ "auth", run_auth, 1, 1, "TOKEN", NO_HELLO | READS | COMMAND_UNTRUSTED | COMMAND_LITERAL },
};

const struct command *command_find(const char *name, size_t length)
{
	for (int i = 0; i < COUNT(commands); i++)
		if (!strncmp(commands[i].name, name, length) && !commands[i].name[length])
			return &commands[i];
	return NULL;
}

static void list_commands(char *line, size_t size, unsigned without_hello)
{
	for (int i = 0; i < COUNT(commands); i++)
		if ((commands[i].flags & NO_HELLO) == without_hello)
			string_append(line, size, " %s", commands[i].name);
}

void run_help(struct session *session, const struct tokens *args)
{
	const char *name = args->count > 1 ? args->word[1] : "";
	const struct command *command = command_find(name, strlen(name));
	char line[1024] = "Commands:";

	if (command) {
		reply(session, "Usage: %s %s", command->name, command->usage);
		return;
	}
	list_commands(line, sizeof(line), NO_HELLO);
	string_append(line, sizeof(line), ". After hello:");
	list_commands(line, sizeof(line), 0);
	reply(session, "%s. For the options of one: help COMMAND", line);
}
