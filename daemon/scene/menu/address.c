#include "scene/menu/address.h"

#include "util/base.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

#define MAX_FIELDS 8

static const struct form {
	int fields, digits, base, max;
	const char *separator;
} forms[] = { { 4, 3, 10, 0xff, "." }, { 8, 4, 16, 0xffff, ":" } };

static void read_fields(const struct form *form, const char *text, int *fields)
{
	for (int i = 0; i < form->fields; i++) {
		char *end;
		long field = strtol(text, &end, form->base);

		fields[i] = field >= 0 && field <= 0xffff ? (int)field : 0;
		text = end + (*end == form->separator[0]);
	}
}

static void write_fields(const struct form *form, const int *fields, int digits, char *text,
			 size_t size)
{
	text[0] = '\0';
	for (int i = 0; i < form->fields; i++)
		string_append(text, size, form->base == 16 ? "%s%0*x" : "%s%0*d",
			      i ? form->separator : "", digits, fields[i]);
}

void address_pad(const char *address, bool v6, char padded[ADDRESS_SIZE])
{
	const struct form *form = &forms[v6];
	int fields[MAX_FIELDS] = { 0 };
	uint16_t words[MAX_FIELDS];

	if (!v6)
		read_fields(form, address, fields);
	else if (inet_pton(AF_INET6, address, words) == 1)
		for (int i = 0; i < form->fields; i++)
			fields[i] = ntohs(words[i]);
	for (int i = 0; i < form->fields; i++)
		fields[i] = fields[i] <= form->max ? fields[i] : 0;
	write_fields(form, fields, form->digits, padded, ADDRESS_SIZE);
}

void address_turn(char *padded, bool v6, int position, int direction)
{
	const struct form *form = &forms[v6];
	int fields[MAX_FIELDS], *field = &fields[position / (form->digits + 1)];

	read_fields(form, padded, fields);
	for (int place = position % (form->digits + 1) + 1; place < form->digits; place++)
		direction *= form->base;
	*field += direction;
	if (*field < 0 || *field > form->max)
		*field = *field < 0 ? form->max : 0;
	write_fields(form, fields, form->digits, padded, strlen(padded) + 1);
}

bool address_unpad(char *padded, bool v6)
{
	const struct form *form = &forms[v6];
	int fields[MAX_FIELDS] = { 0 };

	read_fields(form, padded, fields);
	for (int i = 0; i < form->fields; i++)
		if (fields[i] > form->max)
			return false;
	write_fields(form, fields, 1, padded, strlen(padded) + 1);
	return true;
}
