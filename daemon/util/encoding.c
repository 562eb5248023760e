#include "util/encoding.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

static const struct bom {
	const char *bytes;
	size_t size;
	const char *encoding; /* NULL if no conversion is needed */
} boms[] = {
	{ "\xef\xbb\xbf", 3, NULL },	   { "\xff\xfe\0\0", 4, "UTF-32LE" },
	{ "\0\0\xfe\xff", 4, "UTF-32BE" }, { "\xff\xfe", 2, "UTF-16LE" },
	{ "\xfe\xff", 2, "UTF-16BE" },
};

static struct bom detect_encoding(const char *bytes, size_t size)
{
	for (int i = 0; i < COUNT(boms); i++)
		if (size >= boms[i].size && !memcmp(bytes, boms[i].bytes, boms[i].size))
			return boms[i];
	/*
	 * Without a byte-order mark, UTF-16 is recognised by the NUL byte in each ASCII character.
	 */
	if (size >= 4 && bytes[0] && !bytes[1] && bytes[2] && !bytes[3])
		return (struct bom){ .encoding = "UTF-16LE" };
	if (size >= 4 && !bytes[0] && bytes[1] && !bytes[2] && bytes[3])
		return (struct bom){ .encoding = "UTF-16BE" };
	return (struct bom){ 0 };
}

/* out must have room for 2 * size bytes. Returns the end of the output, or NULL on failure. */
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
	struct bom bom = detect_encoding(bytes, size);
	char *text = alloc_zeroed((bom.encoding ? 2 * size : size) + 1);
	char *end;

	if (bom.encoding)
		end = convert(bom.encoding, bytes + bom.size, size - bom.size, text);
	else
		end = mempcpy(text, bytes + bom.size, size - bom.size);
	if (end == text + strlen(text))
		return text;
	free(text);
	return NULL;
}
