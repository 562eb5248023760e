/* Presses keys on the first display of `world`, and looks at what they did. */
#ifndef TESTS_UNIT_KEYS_H
#define TESTS_UNIT_KEYS_H

#include "tests/unit/unit.h"

/* For a 16x2: its rows when it is empty, and a text that fills it three times. */
#define BLANK "                |                |"
#define THREE_SHEETS \
	"aaaaaaaaaaaaaa bbbbbbbbbbbbbb cccccccccccccc dddddddddddddd eeeeeeeeeeeeee " \
	"ffffffffffffff"

void send_key(struct key_press press);

/* Presses a button, and holds it for so many repeats. The next comes 400 ms after the last. */
void hold(const char *name, int repeats);
void tap(const char *name);

/* Presses D for Down and U for Up, and returns the first letter on the panel after each. */
const char *letters_after(const char *keys, nanos pause);

bool is_held(void);
bool light_is_on(void);

/* Like begin(), for a 16x2 on which peer 0 has added these items and opened its menu. */
void open_client_menu(const char *server, const char *items);

#endif
