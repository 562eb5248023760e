/* Runs a panel on a thread of its own, behind a mailbox in which a newer picture replaces an unsent
 * one. */
#ifndef PANEL_WRITER_H
#define PANEL_WRITER_H

#include "panel/panel.h"

struct writer;

/* Called on the writer's thread when the panel comes or goes, or its buttons change. */
typedef void panel_event_fn(void *context, unsigned buttons);

/* Takes over the panel. Borrows spec. */
struct writer *writer_start(struct panel *panel, const struct panel_spec *spec,
			    panel_event_fn *on_event, void *context);

/* None of these waits for the bus. */
void writer_post(struct writer *writer, const struct picture *picture, uint64_t number);
void writer_configure(struct writer *writer, nanos heal_period, nanos response_time);
struct panel_status writer_status(struct writer *writer);

/*
 * The number of the last picture that has reached the controller, and when it did. One that a lost
 * or stuck panel cannot take counts too.
 */
uint64_t writer_delivered(struct writer *writer, nanos now, nanos *when);

/* When the piece of work in hand began, or NEVER if there is none. */
nanos writer_busy_since(struct writer *writer);

/* The thread paints the last picture, if the panel is there, and ends. */
void writer_ask_to_stop(struct writer *writer);

/* Frees the writer and its panel. False if the thread is stuck: then nothing it borrows may be
 * freed. */
bool writer_finish(struct writer *writer, nanos deadline);

#endif
