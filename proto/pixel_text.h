/*
 * Pixels as text, for the protocol and the state file. Each word is RRGGBB in hex, or AARRGGBB with
 * the colours already multiplied by the alpha. After it, *N stands for N such pixels. In memory a
 * pixel is 0xAARRGGBB, multiplied in the same way.
 */
#ifndef PROTO_PIXEL_TEXT_H
#define PROTO_PIXEL_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MAX_PIXEL_RUN 255    /* so that one line is never much work */
#define PIXEL_TEXT_SIZE 8000 /* which fits a line of the protocol */

/* Writes as many of count pixels as fit, and returns how many that is. */
size_t pixel_text_encode(const uint32_t *pixels, size_t count, char text[PIXEL_TEXT_SIZE]);

/*
 * Writes the text's pixels from pixels[*filled] on, and adds their number to *filled. Returns
 * false, and leaves *filled alone, if the text is not valid or there would be more than count.
 */
bool pixel_text_decode(const char *text, uint32_t *pixels, size_t count, size_t *filled);

/* Returns the pixel for bytes of red, green, blue and alpha, as a PNG has them. */
uint32_t pixel_of_rgba(const uint8_t rgba[4]);

#endif
