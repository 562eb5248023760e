/* What every subcommand uses: errors, safe output and the clock. */
#include "client/lcdctl.h"

#include <stdarg.h>
#include <stdio.h>
#include <time.h>

long long clock_ms(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

static void write_sanitised(const char *text, FILE *out)
{
	for (; *text; text++) {
		bool is_c1_control = text[0] == '\xc2' && (text[1] & 0xe0) == 0x80;

		if (is_c1_control)
			text++;
		if (is_c1_control || (unsigned char)*text < ' ' || *text == '\x7f')
			fputc(' ', out);
		else
			fputc(*text, out);
	}
}

void print_sanitised(const char *text)
{
	write_sanitised(text, stdout);
}

enum outcome report_error(enum outcome outcome, const char *format, ...)
{
	char text[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	fputs("lcdctl: ", stderr);
	write_sanitised(text, stderr);
	fputc('\n', stderr);
	return outcome;
}
