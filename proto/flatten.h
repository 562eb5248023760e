/* Reduces a program's output to the text that a terminal would be left showing. */
#ifndef PROTO_FLATTEN_H
#define PROTO_FLATTEN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/*
 * Works in place, on UTF-8 or an 8-bit code page, and never makes the text longer:
 * - Every escape sequence and control string of ECMA-48 is removed.
 * - Text after a carriage return replaces its line, and text after a backspace overwrites.
 * - Every kind of line break becomes a line feed, and those at the end are removed.
 * - Tabs stay, and all other control characters are removed.
 */
void flatten_output(char *text);

/*
 * For text whose other bytes must keep their places: removes only the sequences that set colours,
 * from size bytes that are followed by a NUL. Returns the new size.
 */
size_t flatten_colours(char *bytes, size_t size);

/* Whether a terminal acts on this character: a control, a line break, or a change of direction. */
bool is_terminal_control(int32_t code);

#endif
