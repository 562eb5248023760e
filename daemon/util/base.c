#include "util/base.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *must(void *allocated)
{
	if (!allocated) {
		fputs("lcdmuxd: out of memory\n", stderr);
		abort();
	}
	return allocated;
}

void *alloc_zeroed(size_t size)
{
	return must(calloc(1, size ? size : 1));
}

char *alloc_string(const char *text)
{
	return must(strdup(text));
}

int name_index(const char *const *names, const char *word)
{
	for (int i = 0; names[i]; i++)
		if (!strcmp(names[i], word))
			return i;
	return -1;
}

void string_append(char *buffer, size_t size, const char *format, ...)
{
	size_t used = strlen(buffer);
	va_list args;

	va_start(args, format);
	vsnprintf(buffer + used, size - used, format, args);
	va_end(args);
}

int failure_set(struct failure *failure, const char *format, ...)
{
	struct failure formatted; /* so that an argument may be the text being replaced */
	va_list args;

	va_start(args, format);
	vsnprintf(formatted.text, sizeof(formatted.text), format, args);
	va_end(args);
	*failure = formatted;
	return -1;
}
