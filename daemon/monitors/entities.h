/* Looks up HTML's character references and the emoji shortcodes of chat tools. */
#ifndef MONITORS_ENTITIES_H
#define MONITORS_ENTITIES_H

#include <stddef.h>
#include <stdint.h>

/*
 * Each returns the length of the reference at the start of text and sets *code, or returns 0. The
 * character's UTF-8 is never longer than its reference.
 */
size_t entity_at(const char *text, int32_t *code);

/* *code is 0 for a picture that has no meaning on a panel. */
size_t shortcode_at(const char *text, int32_t *code);

#endif
