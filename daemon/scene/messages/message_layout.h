/* Turns the parts of a message into widgets on its screen. */
#ifndef SCENE_MESSAGES_MESSAGE_LAYOUT_H
#define SCENE_MESSAGES_MESSAGE_LAYOUT_H

struct corner_marks;
struct message;

/*
 * Only one message of a scene has widgets at a time, so this frees those of the message that was
 * laid out before. It also extends the screen's duration to the time needed to read it.
 */
void message_lay_out(struct message *message, const struct corner_marks *marks);

#endif
