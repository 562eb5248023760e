/*
 * What all alerts have in common, whether they are incidents or plain messages at alert priority.
 */
#ifndef SCENE_INCIDENTS_ALERTS_H
#define SCENE_INCIDENTS_ALERTS_H

#include "scene/incidents/incident.h"

struct alert_counts {
	int64_t firing; /* includes the other two */
	int64_t acknowledged, left_out;
};

/* Adds the scene's alerts to counts. */
void alerts_count(const struct incidents *incidents, struct alert_counts *counts);

/* Orders problems by how much they need showing. It is lowest for a new emergency. */
int alerts_rank(const struct incident *incident);

/*
 * Leaves out the problems of monitors and values beyond MAX_ALERTS_SHOWN: the mildest, and of those
 * the oldest.
 */
void alerts_choose_shown(struct incidents *incidents);

/* Lowers the message to info priority. Does nothing unless it is an alert. */
void alerts_acknowledge(struct incidents *incidents, struct message *message);

struct alert_place {
	int number; /* from 1 for the worst */
	int64_t total;
};

/* Returns a screen's place among the alerts, or zeroes if it is not one. */
struct alert_place alerts_place(const struct incidents *incidents, const struct screen *screen);

#endif
