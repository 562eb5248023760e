#include "proto/encoding.h"

#include <ctype.h>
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

/* Latin-1 is often the label on Windows-1252, which has letters where Latin-1 has controls. */
static const struct {
	const char *label, *name;
} charsets[] = {
	{ "utf-8" },
	{ "utf8" },
	{ "us-ascii" },
	{ "ascii" },
	{ "binary" },
	{ "unknown-8bit" },
	{ "iso-8859-1", "CP1252" },
	{ "iso88591", "CP1252" },
	{ "latin1", "CP1252" },
	{ "latin-1", "CP1252" },
};

static const char *iconv_name(const char *charset)
{
	for (size_t i = 0; charset && i < sizeof(charsets) / sizeof(charsets[0]); i++)
		if (!strcasecmp(charsets[i].label, charset))
			return charsets[i].name;
	return charset;
}

bool encoding_is_known(const char *charset)
{
	const char *name = iconv_name(charset);

	if (!name)
		return true;
	/*
	 * To iconv, a slash starts options, and a name without letters or digits means the
	 * locale's.
	 */
	if (!isalnum((unsigned char)*name) || strchr(name, '/'))
		return false;
	iconv_t converter = iconv_open("UTF-8", name);

	return (intptr_t)converter != -1 && !iconv_close(converter);
}

struct encoding encoding_detect(const char *bytes, size_t size, const char *charset)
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
	return (struct encoding){ .name = iconv_name(charset) };
}

char *encoding_convert(struct encoding encoding, const char *bytes, size_t *size, char *out)
{
	size_t room = ENCODING_GROWTH * *size;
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

	/* Some converters hold a letter back until they have seen whether an accent follows. */
	iconv(converter, NULL, NULL, &out, &room);
	iconv_close(converter);
	return valid ? out : NULL;
}

/* Like encoding_convert(), but finds the encoding and allocates the text, which ends at *end. */
static char *convert_all(const char *bytes, size_t *size, const char *charset, char **end)
{
	struct encoding encoding = encoding_detect(bytes, *size, charset);
	char *text = malloc((encoding.name ? ENCODING_GROWTH * *size : *size) + 1);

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
	char *end, *text = convert_all(bytes, &size, NULL, &end);

	if (text && !size && end == text + strlen(text))
		return text;
	free(text);
	return NULL;
}

bool encoding_is_utf8(const char *at, const char *end)
{
	for (utf8proc_ssize_t length; at < end; at += length) {
		length = utf8proc_iterate((const uint8_t *)at, end - at, &(int32_t){ 0 });
		if (length < 1)
			return false;
	}
	return true;
}

char *encoding_read_message(const char *bytes, size_t size, const char *charset)
{
	char *end, *text = convert_all(bytes, &size, charset, &end);

	if (!text || end == text + strlen(text))
		return text;
	if (!encoding_is_utf8(text, end)) {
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

static size_t space_length(const char *text)
{
	if (!strncmp(text, "\u00a0", 2))
		return 2;
	return isspace((unsigned char)*text) ? 1 : 0;
}

size_t encoding_trim(const char **text)
{
	while (space_length(*text))
		*text += space_length(*text);
	const char *end = *text;

	for (const char *at = end; *at;) {
		if (space_length(at))
			at += space_length(at);
		else
			end = ++at;
	}
	return (size_t)(end - *text);
}

size_t encoding_decode_base64(const char **text, char *bytes)
{
	static const char digits[] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
	unsigned pending = 0, bits = 0;
	size_t size = 0;

	for (const char *digit; **text && (digit = strchr(digits, **text)); ++*text) {
		pending = pending << 6 | (unsigned)(digit - digits);
		bits += 6;
		if (bits >= 8) {
			bits -= 8;
			bytes[size++] = (char)(pending >> bits & 0xff);
		}
	}
	return size;
}
