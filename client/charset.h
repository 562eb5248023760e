/* Finds the charset of lcdctl's arguments and input. */
#ifndef CLIENT_CHARSET_H
#define CLIENT_CHARSET_H

#define CHARSET_NAME_SIZE 32

/*
 * Returns the charset in the locale's name, such as KOI8-R in ru_RU.KOI8-R, which it copies to
 * name. The locale need not be installed. Returns NULL if it names none that is known.
 */
const char *charset_of_locale(char name[CHARSET_NAME_SIZE]);

#endif
