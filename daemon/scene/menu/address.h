/* Converts IP addresses to and from the form that the menu edits, with zero-padded fields. */
#ifndef SCENE_MENU_ADDRESS_H
#define SCENE_MENU_ADDRESS_H

#include <stdbool.h>

#define ADDRESS_SIZE 40

/* Writes the padded form. An invalid IPv4 field, or an invalid IPv6 address, becomes zeroes. */
void address_pad(const char *address, bool v6, char padded[ADDRESS_SIZE]);

/*
 * Adds direction, which is 1 or -1, to the digit at position, carrying within its field. A field
 * that goes above its maximum becomes 0, and one that goes below 0 becomes the maximum.
 */
void address_step_digit(char *padded, bool v6, int position, int direction);

/* Strips the padding in place. Returns false if a field is too large. */
bool address_unpad(char *padded, bool v6);

#endif
