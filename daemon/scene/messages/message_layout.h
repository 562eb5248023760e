/* Turns those parts of a message that have changed into widgets on its screen. */
#ifndef SCENE_MESSAGES_MESSAGE_LAYOUT_H
#define SCENE_MESSAGES_MESSAGE_LAYOUT_H

struct message;

void message_lay_out(struct message *message);

#endif
