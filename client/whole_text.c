#include "client/whole_text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool whole_text_add(struct whole_text *text, const char *bytes, size_t size)
{
	char *larger = realloc(text->bytes, text->size + size + 1);

	if (!larger)
		return false;
	memcpy(larger + text->size, bytes, size);
	text->bytes = larger;
	text->size += size;
	return true;
}

ssize_t whole_text_read(struct whole_text *text, int fd)
{
	char bytes[16384];
	ssize_t count = read(fd, bytes, sizeof(bytes));

	return count <= 0 || whole_text_add(text, bytes, (size_t)count) ? count : -1;
}

int whole_text_read_all(struct whole_text *text, int fd)
{
	while (text->size <= MAX_WHOLE_TEXT) {
		ssize_t count = whole_text_read(text, fd);

		if (count <= 0)
			return count ? errno : 0;
	}
	return EFBIG;
}

void whole_text_clear(struct whole_text *text)
{
	free(text->bytes);
	*text = (struct whole_text){ 0 };
}
