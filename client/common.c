/* What every subcommand uses: errors, safe output and the clock. */
#include "client/lcdctl.h"

#include "proto/flatten.h"

#include <stdarg.h>
#include <stdio.h>
#include <time.h>
#include <utf8proc.h>

#define LAST_C1 0x9f

long long clock_ms(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

/* Terminal controls up to last_blank become spaces, and those above it are escaped as in JSON. */
static void write_sanitised(const char *text, int32_t last_blank, FILE *out)
{
	while (*text) {
		utf8proc_int32_t code;
		utf8proc_ssize_t length = utf8proc_iterate((const uint8_t *)text, -1, &code);

		if (length < 1)
			fprintf(out, "\\x%02x", (unsigned char)*text);
		else if (!is_terminal_control(code))
			fwrite(text, 1, (size_t)length, out);
		else if (code <= last_blank)
			fputc(' ', out);
		else
			fprintf(out, "\\u%04x", (unsigned)code);
		text += length < 1 ? 1 : length;
	}
}

void print_sanitised(const char *text)
{
	write_sanitised(text, LAST_C1, stdout);
}

void print_reply(const char *line)
{
	write_sanitised(line, ' ', stdout);
	putchar('\n');
}

enum outcome report_error(enum outcome outcome, const char *format, ...)
{
	char text[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	fputs("lcdctl: ", stderr);
	write_sanitised(text, LAST_C1, stderr);
	fputc('\n', stderr);
	return outcome;
}
