/*
 * Keeps an incident for each value that is a problem. Its id follows from the machine, the page and
 * the label, so a value that returns after a restart finds its problem, with its acknowledgement.
 */
#ifndef SCENE_PAGES_VALUE_PROBLEM_H
#define SCENE_PAGES_VALUE_PROBLEM_H

#include "scene/pages/value.h"

/* How long the problem of a value that has gone with its sender waits for it to return. */
#define ABANDONED_PROBLEM_TTL (SECOND * 5 * 60)

struct incident;

/* For an incident that has no value: makes it end, unless its value returns in time. */
void value_problem_await(struct incident *incident);

/* For a new value: takes over the problem that an earlier one has left behind, if there is one. */
void value_problem_adopt(struct value *value);

/* Begins, renews or ends the incident, as value->problem says. */
void value_problem_update(struct value *value);

/* These are for a value that is about to be freed. */
void value_problem_end(struct value *value);
void value_problem_abandon(struct value *value);

#endif
