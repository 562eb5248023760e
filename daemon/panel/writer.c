#include "panel/writer.h"

#include "util/clock.h"
#include "util/worker.h"

#include <assert.h>
#include <stdlib.h>
#include <sys/param.h>
#include <sys/prctl.h>

/*
 * A bus that takes longer than this over one picture counts as stuck. Pictures are then reported as
 * delivered, so that pacing does not wait for it.
 */
#define MAX_DELIVERY_TIME (2 * SECOND)

/* The longest that the last picture waits, so that a long response time does not delay the exit. */
#define MAX_EXIT_DELAY (250 * MILLISECOND)

struct writer {
	struct worker worker;
	struct panel *panel; /* used only by the thread */
	const struct panel_spec *spec;
	panel_event_fn *on_event;
	void *context;
	uint64_t taken; /* the number of the last picture taken from the mailbox */
	nanos painted_at;
	bool painted_late; /* the last picture was painted after it was reported as delivered */

	/* The rest is guarded by worker.lock. */
	struct panel_status status;
	bool shutting_down;
	nanos heal_period, response_time, busy_since;
	uint64_t posted, delivered;
	uint64_t given_up_on; /* the last picture reported as delivered because the bus was stuck */
	nanos delivered_at;
	struct picture mailbox;
};

/*
 * Called with the lock held, which it releases while the panel works. Returns when more work is
 * due.
 */
static nanos work(struct writer *writer)
{
	nanos now = clock_now();

	writer->busy_since = now;
	pthread_mutex_unlock(&writer->worker.lock);
	nanos due = panel_work(writer->panel, now);
	const struct panel_status *status = panel_status(writer->panel);

	pthread_mutex_lock(&writer->worker.lock);
	bool changed = status->online != writer->status.online ||
		       status->buttons != writer->status.buttons ||
		       status->needs_resize != writer->status.needs_resize;

	if (status->frames != writer->status.frames) {
		writer->painted_at = clock_now();
		writer->painted_late =
			!writer->status.online || writer->taken <= writer->given_up_on;
	}
	if (writer->delivered != writer->taken && !panel_has_pending_picture(writer->panel)) {
		writer->delivered = writer->taken;
		writer->delivered_at = clock_now();
	}
	writer->status = *status;
	writer->busy_since = NEVER;
	if (changed)
		writer->on_event(writer->context, status->buttons);
	return due;
}

/*
 * When the picture in the mailbox may be taken, or NEVER if not for now. The event loop paces the
 * pictures, except in two cases: it does not know when a panel that was offline or stuck was
 * painted, and it no longer runs during the shutdown.
 */
static nanos mailbox_due(const struct writer *writer)
{
	if (writer->taken == writer->posted || panel_is_painting(writer->panel))
		return NEVER;
	if (writer->shutting_down)
		return writer->painted_at + earlier(writer->response_time, MAX_EXIT_DELAY);
	return writer->painted_late ? writer->painted_at + writer->response_time : LONG_AGO;
}

static bool is_finished(const struct writer *writer)
{
	return writer->worker.stopping && writer->taken == writer->posted &&
	       !panel_has_pending_picture(writer->panel);
}

static void *run(void *argument)
{
	struct writer *writer = argument;

	/*
	 * The default timer slack lets every sleep run 50 µs over, which is as long as a character
	 * takes.
	 */
	prctl(PR_SET_TIMERSLACK, 1UL);
	pthread_mutex_lock(&writer->worker.lock);
	for (;;) {
		if (mailbox_due(writer) <= clock_now()) {
			panel_show(writer->panel, &writer->mailbox);
			writer->taken = writer->posted;
		}
		panel_set_heal_period(writer->panel, writer->heal_period);
		if (is_finished(writer))
			break;
		nanos due = work(writer);

		due = earlier(due, mailbox_due(writer));
		if (!is_finished(writer) && due > clock_now() &&
		    worker_wait(&writer->worker, due, panel_input_fd(writer->panel)))
			panel_note_input(writer->panel);
	}
	pthread_mutex_unlock(&writer->worker.lock);
	return NULL;
}

struct writer *writer_start(struct panel *panel, const struct panel_spec *spec,
			    panel_event_fn *on_event, void *context)
{
	struct writer *writer = alloc_zeroed(sizeof(*writer));

	assert(panel && on_event);
	writer->panel = panel;
	writer->spec = spec;
	writer->on_event = on_event;
	writer->context = context;
	writer->status = *panel_status(panel);
	writer->busy_since = NEVER;
	writer->painted_at = LONG_AGO;
	worker_start(&writer->worker, "bus", run, writer);
	return writer;
}

void writer_post(struct writer *writer, const struct picture *picture, uint64_t number)
{
	pthread_mutex_lock(&writer->worker.lock);
	picture_copy(&writer->mailbox, picture, writer->spec);
	writer->posted = number;
	pthread_mutex_unlock(&writer->worker.lock);
	worker_wake(&writer->worker);
}

uint64_t writer_delivered(struct writer *writer, nanos now, nanos *when)
{
	pthread_mutex_lock(&writer->worker.lock);
	if (writer->busy_since < now - MAX_DELIVERY_TIME)
		writer->given_up_on = writer->posted;
	uint64_t number = MAX(writer->given_up_on, writer->delivered);

	*when = writer->delivered_at;
	pthread_mutex_unlock(&writer->worker.lock);
	return number;
}

void writer_configure(struct writer *writer, nanos heal_period, nanos response_time)
{
	pthread_mutex_lock(&writer->worker.lock);
	writer->heal_period = heal_period;
	writer->response_time = response_time;
	pthread_mutex_unlock(&writer->worker.lock);
	worker_wake(&writer->worker);
}

struct panel_status writer_status(struct writer *writer)
{
	pthread_mutex_lock(&writer->worker.lock);
	struct panel_status status = writer->status;

	pthread_mutex_unlock(&writer->worker.lock);
	return status;
}

nanos writer_busy_since(struct writer *writer)
{
	pthread_mutex_lock(&writer->worker.lock);
	nanos since = writer->busy_since;

	pthread_mutex_unlock(&writer->worker.lock);
	return since;
}

void writer_begin_shutdown(struct writer *writer)
{
	pthread_mutex_lock(&writer->worker.lock);
	writer->shutting_down = true;
	pthread_mutex_unlock(&writer->worker.lock);
}

void writer_ask_to_stop(struct writer *writer)
{
	worker_ask_to_stop(&writer->worker);
}

bool writer_finish(struct writer *writer, nanos deadline)
{
	if (!worker_join(&writer->worker, deadline))
		return false;
	panel_free(writer->panel);
	image_unref(writer->mailbox.image);
	free(writer);
	return true;
}
