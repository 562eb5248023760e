/*
 * Holds the config file and the command-line flags as one validated struct. The struct owns no
 * other memory: its pointers are to its own allocation or to static data.
 */
#ifndef CONFIG_CONFIG_H
#define CONFIG_CONFIG_H

#include "bus/wiring.h"
#include "config/access.h"
#include "config/ini.h"
#include "input/input.h"
#include "panel/family.h"
#include "scene/screens/settings.h"
#include "util/daily_hours.h"

#include <stdio.h>

#define DEFAULT_DRIVER "curses" /* without a Driver= line */
#define MAX_DISPLAYS 8
#define MAX_INPUTS 4
#define BACKLIGHT_INTERNAL 2 /* a value of Backlight=, besides true and false */
#define PLATE_BUTTONS 5	     /* the buttons on ConnectionType=piplate */

struct hat;
struct transport;

struct display_config {
	char name[SETTING_TEXT_SIZE];
	struct panel_spec spec;
	const struct transport *transport;
	struct wiring wiring;
	const struct appearance *appearance;
	const struct hat *hat; /* if Module= names one */
	bool is_mirror;	       /* it shows the first display's scene, and has no port of its own */
	bool terminal;	       /* Driver=curses or --sim: keeps the daemon in the foreground */

	int response_ms, refresh_seconds, backlight_timeout_seconds;
	struct daily_hours light_off;
	int listen_port;
	int rom; /* enum rom */
	int last_line;
	struct text_list fonts;
	int keypad;
	char key_names[PLATE_BUTTONS][SETTING_TEXT_SIZE]; /* by KeyDirect number */

	/*
	 * The keys as they were written. spec and wiring are worked out from these, and controller,
	 * port and backlight are completed in the process.
	 */
	char module[SETTING_TEXT_SIZE], connection[SETTING_TEXT_SIZE], backpack[SETTING_TEXT_SIZE];
	char size[SETTING_TEXT_SIZE], file[SETTING_TEXT_SIZE];
	char server_address[SETTING_TEXT_SIZE], more_keys[SETTING_TEXT_SIZE];
	int controller, port, backlight, backlight_invert;
	struct family_settings family_settings[MAX_FAMILIES_WITH_KEYS];
};

struct input_config {
	char name[SETTING_TEXT_SIZE];
	bool is_evdev;
	struct input_spec spec;
};

struct config {
	char path[1024];
	struct text_list drivers;
	struct network_list binds, http_binds; /* empty for the default */
	int port, http_port, max_clients;
	bool port_given; /* Port was set in the file or by a flag */
	char socket[SETTING_TEXT_SIZE], socket_group[SETTING_TEXT_SIZE];
	struct text_list http_hosts;
	struct access access;
	char token_file[SETTING_TEXT_SIZE], user[SETTING_TEXT_SIZE];
	char state_file[SETTING_TEXT_SIZE], values_file[SETTING_TEXT_SIZE];
	int foreground, report_level, report_to_syslog;
	struct scene_settings scene;

	int display_count, input_count;
	struct display_config *displays; /* these two follow the struct, in the same allocation */
	struct input_config *inputs;
};

/*
 * Validates the entries, and reads the token file if they name one. path is for messages. Nothing
 * is borrowed from the arguments. Free the result with free(). Returns NULL and sets failure on
 * failure. Warnings go to the log.
 */
struct config *config_from_ini(const struct ini *ini, const char *path, struct failure *failure);

/* Whether a Driver= line with this name would mean a display, and one that lcdmux has. */
bool config_names_a_display(const struct ini *ini, const char *name);

/*
 * Copies the keys that can change without a restart from fresh to running, and logs a warning for
 * each other key that differs. The caller still owns fresh.
 */
void config_reload(struct config *running, const struct config *fresh);

/* Prints the addresses, displays and inputs, for --check. */
void config_describe(const struct config *config, FILE *out);

#endif
