/*
 * What the config file and the pages file have in common: their encodings, their lines, and what
 * counts as a blank or a comment. Each has its own syntax within a line.
 */
#ifndef PROTO_INI_LINES_H
#define PROTO_INI_LINES_H

#include <stdbool.h>
#include <stddef.h>

#define INI_NOT_TEXT "this is not a text file; save it as UTF-8"

struct ini_lines {
	char *text; /* the file in UTF-8; the caller frees it with free() */
	char *rest;
	int number; /* of the line that was returned last, from 1 */
};

/* Copies a file's bytes. Returns false, with a NULL text, if they are not text. */
bool ini_lines_begin(struct ini_lines *lines, const char *bytes, size_t size);

/*
 * Returns the next line that is neither blank nor a comment, without its indent and its line break,
 * or NULL at the end. It is a part of the text, and may be changed.
 */
char *ini_lines_next(struct ini_lines *lines);

/* Returns the number of bytes in the text's first line, with its LF, CR or CRLF. */
size_t ini_line_size(const char *text);

/* Also skips the no-break spaces that come along when a file is copied from a web page. */
char *ini_skip_blanks(char *at);

/* Cuts such blanks off the end of text, and returns its start without them. */
char *ini_trim(char *text);

/* Takes away the double quotes round text, if it has them. Returns its start. */
char *ini_unquote(char *text);

/* Whether the rest of a line is blank or a comment. */
bool ini_is_only_comment(char *at);

#endif
