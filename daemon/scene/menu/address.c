#include "scene/menu/address.h"

#include "util/base.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

#define MAX_FIELDS 8

static const struct format {
	int fields, digits, base, max;
	const char *separator;
} formats[] = { { 4, 3, 10, 0xff, "." }, { 8, 4, 16, 0xffff, ":" } };

static void read_fields(const struct format *format, const char *text, int *fields)
{
	for (int i = 0; i < format->fields; i++) {
		char *end;
		long field = strtol(text, &end, format->base);

		fields[i] = field >= 0 && field <= 0xffff ? (int)field : 0;
		text = *end == format->separator[0] ? end + 1 : end;
	}
}

static void write_fields(const struct format *format, const int *fields, int digits, char *text,
			 size_t size)
{
	text[0] = '\0';
	for (int i = 0; i < format->fields; i++)
		string_append(text, size, format->base == 16 ? "%s%0*x" : "%s%0*d",
			      i ? format->separator : "", digits, fields[i]);
}

void address_pad(const char *address, bool v6, char padded[ADDRESS_SIZE])
{
	const struct format *format = &formats[v6];
	int fields[MAX_FIELDS] = { 0 };
	uint16_t words[MAX_FIELDS];

	if (!v6)
		read_fields(format, address, fields);
	else if (inet_pton(AF_INET6, address, words) == 1)
		for (int i = 0; i < format->fields; i++)
			fields[i] = ntohs(words[i]);
	for (int i = 0; i < format->fields; i++)
		fields[i] = fields[i] <= format->max ? fields[i] : 0;
	write_fields(format, fields, format->digits, padded, ADDRESS_SIZE);
}

void address_step_digit(char *padded, bool v6, int position, int direction)
{
	const struct format *format = &formats[v6];
	int fields[MAX_FIELDS], *field = &fields[position / (format->digits + 1)];

	read_fields(format, padded, fields);
	for (int place = position % (format->digits + 1) + 1; place < format->digits; place++)
		direction *= format->base;
	*field += direction;
	if (*field < 0)
		*field = format->max;
	else if (*field > format->max)
		*field = 0;
	write_fields(format, fields, format->digits, padded, strlen(padded) + 1);
}

bool address_unpad(char *padded, bool v6)
{
	const struct format *format = &formats[v6];
	int fields[MAX_FIELDS] = { 0 };

	read_fields(format, padded, fields);
	for (int i = 0; i < format->fields; i++)
		if (fields[i] > format->max)
			return false;
	write_fields(format, fields, 1, padded, strlen(padded) + 1);
	return true;
}
