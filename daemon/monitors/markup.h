/* Removes the formatting that notifications carry for chat tools. */
#ifndef MONITORS_MARKUP_H
#define MONITORS_MARKUP_H

/*
 * Removes Markdown, Slack's variant of it and common HTML tags, and decodes entities. Emphasis,
 * code and links start and end at a word's edge, so snake_case, __init__.py, *.log and [_U] [U_]
 * stay. Works in place, in linear time, and never makes the text longer.
 */
void markup_strip(char *text);

#endif
