/* Reads key presses from a terminal, so that its keyboard can serve as a panel's keys. */
#ifndef PREVIEW_KEYBOARD_H
#define PREVIEW_KEYBOARD_H

#include <stdbool.h>
#include <stddef.h>
#include <termios.h>

#define KEYBOARD_NAME_SIZE 8

/*
 * Turns off echo and line editing, but leaves Ctrl-C working, and stores the previous settings in
 * *saved. Returns false if fd is not a terminal, if this process is in its background, or if the
 * settings cannot be changed. The caller keeps ownership of fd.
 */
bool keyboard_set_mode(int fd, struct termios *saved);

/* Restores the settings that a successful keyboard_set_mode() saved. */
void keyboard_restore_mode(int fd, const struct termios *saved);

/*
 * Decodes the first key press in bytes, writes its name, and returns the number of bytes consumed,
 * which is at least 1. size must not be 0. name is empty for an unknown key.
 */
size_t keyboard_decode(const char *bytes, size_t size, char name[KEYBOARD_NAME_SIZE]);

#endif
