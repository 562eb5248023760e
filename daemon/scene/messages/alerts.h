/* Decides which alerts are shown and which message comes up, and keeps their acknowledgements. */
#ifndef SCENE_MESSAGES_ALERTS_H
#define SCENE_MESSAGES_ALERTS_H

#include "scene/messages/message.h"

struct alert_counts {
	int firing; /* includes the other two */
	int acknowledged, left_out;
};

/* Adds the alerts among these messages to counts. */
void alerts_count(const struct messages *messages, struct alert_counts *counts);

/* Orders alerts by how much they need showing. It is lowest for a new emergency. */
int alert_mildness(const struct message *message);

/* Leaves out the monitors' alerts beyond MAX_ALERTS_SHOWN: the mildest, and of those the oldest. */
void alerts_choose_shown(struct messages *messages);

/* Call before a screen is chosen. Does the above, and brings up the most urgent new message. */
void alerts_settle(struct messages *messages);

bool alert_is_acknowledged(const struct message *message);

/* Lowers the message's alert parts to info, and moves on to another screen if it was on show. */
void alert_acknowledge(struct message *message);

/* Writes the place of an alert among several, such as "1/12". For other messages it is empty. */
void alert_place(const struct message *message, char *text, size_t size);

#endif
