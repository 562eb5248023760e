/* The limits of the protocol, as docs/promises.md states them. */
#ifndef PROTO_BOUNDS_H
#define PROTO_BOUNDS_H

#include <stddef.h>

#define DEFAULT_PORT 13666

#define MAX_LINE 8191 /* bytes, without the terminator */
#define MAX_TOKENS 39
#define MAX_SCREENS 256
#define MAX_WIDGETS 4096
#define MAX_MENU_ITEMS 1024
#define MAX_GLYPHS 256
#define MAX_KEYS 256
#define KEY_NAME_SIZE 48 /* for a button's key; `press` takes longer names too */
#define MAX_PROMPT 255	 /* bytes of a question, or of a command's result */
#define MAX_CLIENT_TEXT 1048576
#define MAX_DEPTH 16 /* of nested frames, and of nested menus */
#define MAX_MESSAGES 256
#define MAX_ALERTS_SHOWN 256 /* of those from monitors */
#define MAX_ALERTS_KEPT 2048
#define MAX_ALERTS_IN_A_BODY 10000
#define MAX_NOTICES 32
#define MAX_MONITOR_TEXT 1023
#define MAX_MESSAGE_ID 128
#define MAX_PAGES 64
#define MAX_VALUES 64	    /* on a page */
#define MAX_VALUE_LABEL 128 /* bytes; also of a page's name */
#define MAX_VALUE_TEXT 1023
#define MAX_VALUE_OPTION 255
#define MAX_SHEET_SECONDS 86400
#define MAX_HTTP_HEADERS 16384
#define MAX_HTTP_BODY 262144
#define MAX_WEBHOOK_BODY 4194304
#define MAX_HTTP_CONNECTIONS 256

#define MIB ((size_t)1024 * 1024)

/* The largest panel: 240x128 dots in cells of 6x8. */
#define MAX_COLUMNS 40
#define MAX_ROWS 16
#define MAX_CELLS 640
#define CELL_HEIGHT 8

/*
 * U+2028 LINE SEPARATOR. It marks a line break in the text of a `show` command, which must itself
 * be a single line.
 */
#define LINE_BREAK "\xe2\x80\xa8"

#endif
