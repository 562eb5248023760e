/* Removes the formatting that notifications carry for chat tools. */
#ifndef MONITORS_MARKUP_H
#define MONITORS_MARKUP_H

/*
 * Removes Markdown, Slack's variant of it and common HTML tags, and decodes entities. What merely
 * resembles markup, such as snake_case, *.log or a < b, stays. Works in place, in linear time, and
 * never makes the text longer.
 */
void markup_strip(char *text);

#endif
