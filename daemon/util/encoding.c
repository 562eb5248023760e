#include "util/encoding.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

static const struct mark {
	const char *bytes;
	size_t size;
	const char *encoding;
} marks[] = {
	{ "\xef\xbb\xbf", 3, NULL },	   { "\xff\xfe\0\0", 4, "UTF-32LE" },
	{ "\0\0\xfe\xff", 4, "UTF-32BE" }, { "\xff\xfe", 2, "UTF-16LE" },
	{ "\xfe\xff", 2, "UTF-16BE" },
};

static struct mark detect(const char *bytes, size_t size)
{
	for (int i = 0; i < COUNT(marks); i++)
		if (size >= marks[i].size && !memcmp(bytes, marks[i].bytes, marks[i].size))
			return marks[i];
	/* Without a mark, UTF-16 shows in the NUL beside each ASCII character. */
	if (size >= 4 && !bytes[0] != !bytes[1] && !bytes[0] == !bytes[2] && !bytes[1] == !bytes[3])
		return (struct mark){ .encoding = bytes[0] ? "UTF-16LE" : "UTF-16BE" };
	return (struct mark){ 0 };
}

/* out has room for twice the size. Returns the end of the result, or NULL. */
static char *convert(const char *encoding, const char *bytes, size_t size, char *out)
{
	iconv_t converter = iconv_open("UTF-8", encoding);
	char *in = (char *)bytes;
	size_t room = 2 * size;

	if ((intptr_t)converter == -1)
		return NULL;
	size_t result = iconv(converter, &in, &size, &out, &room);

	iconv_close(converter);
	return result == (size_t)-1 ? NULL : out;
}

char *encoding_normalise(const char *bytes, size_t size)
{
	struct mark mark = detect(bytes, size);
	char *text = alloc_zeroed((mark.encoding ? 2 * size : size) + 1);
	char *end = mark.encoding
			    ? convert(mark.encoding, bytes + mark.size, size - mark.size, text)
			    : mempcpy(text, bytes + mark.size, size - mark.size);

	if (end == text + strlen(text))
		return text;
	free(text);
	return NULL;
}
