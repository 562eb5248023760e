#include "client/charset.h"

#include "proto/encoding.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *charset_of_locale(char name[CHARSET_NAME_SIZE])
{
	static const char *const variables[] = { "LC_ALL", "LC_CTYPE", "LANG", NULL };
	const char *locale = NULL;

	for (const char *const *variable = variables; *variable && !(locale && *locale); variable++)
		locale = getenv(*variable);
	const char *dot = locale ? strchr(locale, '.') : NULL;

	if (!dot)
		return NULL;
	snprintf(name, CHARSET_NAME_SIZE, "%.*s", (int)strcspn(dot + 1, "@"), dot + 1);
	return encoding_is_known(name) ? name : NULL;
}
