/* What the config file decides about every scene. */
#ifndef SCENE_SCREENS_SETTINGS_H
#define SCENE_SCREENS_SETTINGS_H

#include "util/config_key.h"

#define SETTING_LIST 16

struct text_list {
	int count;
	char item[SETTING_LIST][SETTING_TEXT];
};

/* A setting that can be left to the next level down. */
enum choice { CHOICE_OFF, CHOICE_ON, CHOICE_OPEN };

enum server_screen { SERVER_SCREEN_NO, SERVER_SCREEN_YES, SERVER_SCREEN_BLANK };

/* The menu's keys come first. */
enum key_role {
	MENU_KEY,
	ENTER_KEY,
	UP_KEY,
	DOWN_KEY,
	LEFT_KEY,
	RIGHT_KEY,
	MENU_KEY_ROLES,
	ROTATE_KEY = MENU_KEY_ROLES,
	PREVIOUS_KEY,
	NEXT_KEY,
	KEY_ROLES,
};

/* These start as the settings say, and the user can change them in the menu. */
struct user_options {
	enum choice backlight, heartbeat;
	int title_speed;
};

struct scene_settings {
	int tick_micros;
	int wait_ticks;
	int title_speed;
	int auto_rotate, permissive_goto;
	int server_screen;	  /* enum server_screen */
	int backlight, heartbeat; /* enum choice */
	char keys[KEY_ROLES][SETTING_TEXT];
	struct text_list hello, goodbye;
};

#endif
