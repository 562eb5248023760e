#include "client/text_stream.h"

#include <assert.h>
#include <string.h>
#include <unistd.h>

/* Whether these first bytes could be the start of a byte-order mark or of UTF-16. */
static bool is_undecided(const char *bytes, size_t size)
{
	return size < ENCODING_DETECT_SIZE &&
	       (memchr(bytes, '\0', size) || strchr("\xef\xfe\xff", bytes[0]));
}

bool text_stream_read(struct text_stream *stream)
{
	ssize_t count = read(STDIN_FILENO, stream->raw + stream->raw_size,
			     sizeof(stream->raw) - stream->raw_size);
	size_t skipped = 0, room;

	stream->at_end = count <= 0;
	stream->raw_size += count > 0 ? (size_t)count : 0;
	if (!stream->detected) {
		if (!stream->at_end && is_undecided(stream->raw, stream->raw_size))
			return true;
		stream->encoding = encoding_detect(stream->raw, stream->raw_size,
						   charset_of_locale(stream->charset));
		stream->detected = true;
		skipped = stream->encoding.mark_size;
	}
	char *space = lines_reserve(&stream->lines, &room);
	size_t left = stream->raw_size - skipped;

	assert(!space || room >= ENCODING_GROWTH * left);
	char *end = space ? encoding_convert(stream->encoding, stream->raw + skipped, &left, space)
			  : NULL;

	if (!end)
		return false;
	lines_add(&stream->lines, (size_t)(end - space));
	memmove(stream->raw, stream->raw + stream->raw_size - left, left);
	stream->raw_size = left;
	return true;
}
