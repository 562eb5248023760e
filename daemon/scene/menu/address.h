/* IP addresses as the menu edits them: every field padded with zeroes. */
#ifndef SCENE_MENU_ADDRESS_H
#define SCENE_MENU_ADDRESS_H

#include <stdbool.h>

#define ADDRESS_SIZE 40

/* Whatever is not an address becomes zeroes. */
void address_pad(const char *address, bool v6, char padded[ADDRESS_SIZE]);

/* Adds or takes one at the digit at position. A field that overflows goes to its other end. */
void address_step_digit(char *padded, bool v6, int position, int direction);

/* Strips the padding in place. False if a field is too large. */
bool address_unpad(char *padded, bool v6);

#endif
