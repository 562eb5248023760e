/* Sets a message in real type: its header, its sheets and its caption. */
#ifndef SCENE_TYPESET_TYPESET_MESSAGE_H
#define SCENE_TYPESET_TYPESET_MESSAGE_H

#include "scene/layout/message_layout.h"

/* Whether this display typesets the message. */
bool typeset_message_is_wanted(const struct layout *layout, const struct message *message);

/* Does what message_lay_out() does for cells. Returns when to call again, or NEVER. */
nanos typeset_message(struct layout *layout, const struct message *message,
		      struct alert_place place);

#endif
