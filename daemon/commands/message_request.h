/* A request to set or remove a message, as `show`, `hide` and HTTP all build it. */
#ifndef COMMANDS_MESSAGE_REQUEST_H
#define COMMANDS_MESSAGE_REQUEST_H

#include "hub/hub.h"
#include "scene/messages/message.h"

/* It borrows the strings that it is given. */
struct message_request {
	struct hub *hub;
	struct display *display;
	const char *id;
	int row;
	struct content content;
	const char *field; /* the one that the last problem is about */
	struct problem problem;
};

void request_init(struct message_request *request, struct hub *hub, struct display *display);

/* name has no dash. With for_hiding, only id, row and display exist. */
int request_set_option(struct message_request *request, const char *name, const char *value,
		       bool for_hiding);

/* Nothing changes on failure. */
int request_show(struct message_request *request, const char *text);
int request_hide(struct message_request *request);

/* Checks what request_show() would, without the text. */
int request_check(struct message_request *request);

/* Checks that there is room for text that has so many message_shared_bytes(). */
int request_check_memory(struct message_request *request, int bytes);

#endif
