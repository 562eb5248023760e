/* Decodes RFC 2047's encoded words, such as =?UTF-8?B?S8O2bG4=?=, which carry non-ASCII headers. */
#ifndef MONITORS_ENCODED_WORDS_H
#define MONITORS_ENCODED_WORDS_H

/* A word that cannot be decoded stays as it is. Free the result with free(). */
char *encoded_words_decode(const char *header);

#endif
