/*
 * Runs a panel on a thread of its own. Pictures reach the thread through a one-slot mailbox, in
 * which a newer picture replaces an unsent one. The event loop calls all of these functions, and
 * only writer_finish() waits for the bus.
 */
#ifndef PANEL_WRITER_H
#define PANEL_WRITER_H

#include "panel/panel.h"

struct writer;

/*
 * Called when the panel goes online or offline, needs resizing, or its buttons change. It runs on
 * the writer's thread with the writer's lock held, so it must not block or call the functions
 * below.
 */
typedef void panel_event_fn(void *context, unsigned buttons);

/*
 * Starts the thread, and takes ownership of the panel. Borrows spec and context until
 * writer_finish() has succeeded. Never returns NULL.
 */
struct writer *writer_start(struct panel *panel, const struct panel_spec *spec,
			    panel_event_fn *on_event, void *context);

/* Copies the picture into the mailbox. Each picture must have a higher number than the last. */
void writer_post(struct writer *writer, const struct picture *picture, uint64_t number);

/*
 * A heal_period of 0 turns healing off. After a panel that was offline or stuck has been painted,
 * the next picture is held back for response_time.
 */
void writer_configure(struct writer *writer, nanos heal_period, nanos response_time);

/* The panel's status as it was after the last piece of work. */
struct panel_status writer_status(struct writer *writer);

/*
 * Returns the number of the last picture that has reached the controller, and stores the time of
 * that in *when. A picture that an offline or stuck panel cannot take counts as delivered too.
 */
uint64_t writer_delivered(struct writer *writer, nanos now, nanos *when);

/* When the thread began its current piece of work, or NEVER if it is idle. */
nanos writer_busy_since(struct writer *writer);

/*
 * From now on the writer holds every picture back for the response time, or for a quarter of a
 * second if that is shorter. Call it before posting the GoodBye rows.
 */
void writer_begin_shutdown(struct writer *writer);

/* Asks the thread to paint the last picture, if the panel is online, and then to end. */
void writer_ask_to_stop(struct writer *writer);

/*
 * Call this after writer_ask_to_stop(). It waits for the thread, and frees the writer and its
 * panel. It returns false if the thread is still running at the deadline. Nothing is freed then,
 * and the caller must not free anything that the writer or the panel borrows.
 */
bool writer_finish(struct writer *writer, nanos deadline);

#endif
