/* Reads standard input as lines of UTF-8, and gives access to the line that is not finished yet. */
#ifndef CLIENT_TEXT_STREAM_H
#define CLIENT_TEXT_STREAM_H

#include "client/charset.h"
#include "proto/encoding.h"
#include "proto/lines.h"

#define TEXT_STREAM_READ 512

/* A zeroed struct is ready to read. Call lines_clear() on `lines` at the end. */
struct text_stream {
	struct lines lines;
	bool at_end, detected;
	struct encoding encoding;
	char charset[CHARSET_NAME_SIZE];
	char raw[TEXT_STREAM_READ]; /* bytes that are not converted yet */
	size_t raw_size;
};

/*
 * Reads once, and adds the text to `lines`. Call it only after lines_next() has returned LINE_NONE.
 * Returns false if the input is not valid in the encoding with which it began.
 */
bool text_stream_read(struct text_stream *stream);

#endif
