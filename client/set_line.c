#include "client/set_line.h"

static void put_char(FILE *out, char c)
{
	putc_unlocked((unsigned char)c < ' ' ? ' ' : c, out);
}

void set_line_quote(FILE *out, const char *text)
{
	fputs(" \"", out);
	for (; *text; text++) {
		if (*text == '"' || *text == '\\')
			put_char(out, '\\');
		put_char(out, *text);
	}
	put_char(out, '"');
}

void set_line_option(FILE *out, const char *name, const char *text)
{
	if (!text)
		return;
	fputs(" -", out);
	fputs(name, out);
	set_line_quote(out, text);
}

void set_line_options(FILE *out, const char *const options[VALUE_OPTION_COUNT])
{
	for (int i = 0; i < VALUE_OPTION_COUNT; i++)
		set_line_option(out, value_option_name(i), options[i]);
}

void set_line_value(FILE *out, const char *label, const char *text)
{
	fputs(" -- ", out);
	while (*label)
		put_char(out, *label++);
	if (text)
		put_char(out, '=');
	while (text && *text)
		put_char(out, *text++);
}
