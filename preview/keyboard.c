#include "preview/keyboard.h"

#include <assert.h>
#include <stdio.h>
#include <unistd.h>

#define ESCAPE '\033'

bool keyboard_set_mode(int fd, struct termios *saved)
{
	/* A background job that changed the terminal's settings would be stopped by SIGTTOU. */
	pid_t foreground = tcgetpgrp(fd);

	if (tcgetattr(fd, saved) || (foreground > 0 && foreground != getpgrp()))
		return false;
	struct termios mode = *saved;

	mode.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
	mode.c_cc[VMIN] = 1;
	mode.c_cc[VTIME] = 0;
	return tcsetattr(fd, TCSANOW, &mode) == 0;
}

void keyboard_restore_mode(int fd, const struct termios *saved)
{
	tcsetattr(fd, TCSANOW, saved);
}

/* Consumes an escape sequence up to its final byte. Only the arrow keys get a name. */
static size_t decode_sequence(const char *bytes, size_t size, char *name)
{
	static const char *const arrows[] = { "Up", "Down", "Right", "Left" };
	size_t last = 2;

	while (last + 1 < size && (unsigned char)bytes[last] < '@')
		last++;
	if (bytes[last] >= 'A' && bytes[last] <= 'D')
		snprintf(name, KEYBOARD_NAME_SIZE, "%s", arrows[bytes[last] - 'A']);
	return last + 1;
}

size_t keyboard_decode(const char *bytes, size_t size, char name[KEYBOARD_NAME_SIZE])
{
	assert(size > 0);
	name[0] = '\0';
	if (size > 2 && bytes[0] == ESCAPE && (bytes[1] == '[' || bytes[1] == 'O'))
		return decode_sequence(bytes, size, name);
	if (bytes[0] == ESCAPE)
		snprintf(name, KEYBOARD_NAME_SIZE, "Escape");
	else if (bytes[0] == '\n' || bytes[0] == '\r')
		snprintf(name, KEYBOARD_NAME_SIZE, "Enter");
	else if (bytes[0] > ' ' && bytes[0] <= '~')
		snprintf(name, KEYBOARD_NAME_SIZE, "%c", bytes[0]);
	return 1;
}
