/* The settings from the config file that apply to every scene. */
#ifndef SCENE_SCREENS_SETTINGS_H
#define SCENE_SCREENS_SETTINGS_H

#include "util/config_key.h"

#define SECONDS_NEVER INT32_MAX

/* An on/off setting. CHOICE_OPEN leaves the choice to the next level down, such as the screen. */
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
	SCROLL_UP_KEY,
	SCROLL_DOWN_KEY,
	ACK_KEY,
	KEY_ROLES,
};

/* The options that the user can change in the menu. They start with the values in the settings. */
struct user_options {
	enum choice backlight, heartbeat;
	int title_speed;
};

struct scene_settings {
	int tick_micros;
	int wait_ticks;
	int fallback_after_seconds; /* or SECONDS_NEVER */
	int menu_timeout_seconds;   /* 0 is never */
	int title_speed;
	int auto_rotate, permissive_goto, down_raises, goodbye_light;
	int server_screen;	  /* enum server_screen */
	int backlight, heartbeat; /* enum choice */
	char keys[KEY_ROLES][SETTING_TEXT_SIZE];
	struct text_list hello, goodbye;
};

#endif
