/* Shortens a label so that it can still be told from the others on its page. */
#ifndef SCENE_LAYOUT_LABEL_H
#define SCENE_LAYOUT_LABEL_H

#include "proto/bounds.h"
#include "render/text.h"

/* A caption that is longer than this is cut first. */
#define MAX_LABEL_LENGTH MAX_VALUE_LABEL

struct label {
	int length;
	uint32_t codes[MAX_LABEL_LENGTH];
};

void label_decode(struct label *label, const char *bytes, enum text_mode mode);

/*
 * Writes at most `room` characters of labels[index]. It keeps the words in which that differs from
 * the other labels, and then as much of its start as fits.
 */
void label_shorten(const struct label *labels, int count, int index, int room, struct label *out);

#endif
