/* A terminal's keyboard as a panel's keys. */
#ifndef PREVIEW_KEYBOARD_H
#define PREVIEW_KEYBOARD_H

#include <stdbool.h>
#include <stddef.h>
#include <termios.h>

#define KEYBOARD_NAME_SIZE 8

/* Turns off echo and line editing, leaving Ctrl-C alone. False unless fd is our own terminal. */
bool keyboard_take(int fd, struct termios *saved);
void keyboard_give_back(int fd, const struct termios *saved);

/* Reads one key press from bytes and returns how many it took. name is empty for an unknown key. */
size_t keyboard_decode(const char *bytes, size_t size, char name[KEYBOARD_NAME_SIZE]);

#endif
