#include "proto/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

static const struct {
	const char *mark;
	struct encoding encoding;
} marks[] = {
	{ "\xef\xbb\xbf", { NULL, 3 } },       { "\xff\xfe\0\0", { "UTF-32LE", 4 } },
	{ "\0\0\xfe\xff", { "UTF-32BE", 4 } }, { "\xff\xfe", { "UTF-16LE", 2 } },
	{ "\xfe\xff", { "UTF-16BE", 2 } },
};

struct encoding encoding_detect(const char *bytes, size_t size)
{
	for (size_t i = 0; i < sizeof(marks) / sizeof(marks[0]); i++)
		if (size >= marks[i].encoding.mark_size &&
		    !memcmp(bytes, marks[i].mark, marks[i].encoding.mark_size))
			return marks[i].encoding;
	/* Without a mark, UTF-16 is recognised by the NUL byte in each ASCII character. */
	if (size >= 4 && bytes[0] && !bytes[1] && bytes[2] && !bytes[3])
		return (struct encoding){ .name = "UTF-16LE" };
	if (size >= 4 && !bytes[0] && bytes[1] && !bytes[2] && bytes[3])
		return (struct encoding){ .name = "UTF-16BE" };
	return (struct encoding){ 0 };
}

char *encoding_convert(struct encoding encoding, const char *bytes, size_t *size, char *out)
{
	size_t room = 2 * *size;
	char *in = (char *)bytes;

	if (!encoding.name) {
		out = mempcpy(out, bytes, *size);
		*size = 0;
		return out;
	}
	iconv_t converter = iconv_open("UTF-8", encoding.name);

	if ((intptr_t)converter == -1)
		return NULL;
	bool valid = iconv(converter, &in, size, &out, &room) != (size_t)-1 || errno == EINVAL;

	iconv_close(converter);
	return valid ? out : NULL;
}

/* Like encoding_convert(), but finds the encoding and allocates the text, which ends at *end. */
static char *convert_all(const char *bytes, size_t *size, char **end)
{
	struct encoding encoding = encoding_detect(bytes, *size);
	char *text = malloc((encoding.name ? 2 * *size : *size) + 1);

	*size -= encoding.mark_size;
	*end = text ? encoding_convert(encoding, bytes + encoding.mark_size, size, text) : NULL;
	if (!*end) {
		free(text);
		return NULL;
	}
	**end = '\0';
	return text;
}

char *encoding_normalise(const char *bytes, size_t size)
{
	char *end, *text = convert_all(bytes, &size, &end);

	if (text && !size && end == text + strlen(text))
		return text;
	free(text);
	return NULL;
}

static bool is_utf8(const char *at, const char *end)
{
	for (utf8proc_ssize_t length; at < end; at += length) {
		length = utf8proc_iterate((const uint8_t *)at, end - at, &(int32_t){ 0 });
		if (length < 1)
			return false;
	}
	return true;
}

char *encoding_read_message(const char *bytes, size_t size)
{
	char *end, *text = convert_all(bytes, &size, &end);

	if (!text || end == text + strlen(text))
		return text;
	if (!is_utf8(text, end)) {
		free(text);
		return NULL;
	}
	encoding_blank_nuls(text, end);
	return text;
}

void encoding_blank_nuls(char *text, const char *end)
{
	for (; text < end; text++)
		if (!*text)
			*text = ' ';
}

size_t encoding_whole_characters(const char *bytes, size_t size)
{
	for (size_t back = 1; back <= 3 && back <= size; back++) {
		unsigned char byte = (unsigned char)bytes[size - back];

		if ((byte & 0xc0) != 0x80)
			return (size_t)utf8proc_utf8class[byte] > back ? size - back : size;
	}
	return size;
}
