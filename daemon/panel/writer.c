#include "panel/writer.h"

#include "util/clock.h"
#include "util/worker.h"

#include <stdlib.h>
#include <sys/prctl.h>

struct writer {
	struct worker worker;
	struct panel *panel; /* the thread's alone */
	const struct panel_spec *spec;
	writer_news_fn *news;
	void *context;

	/* Under the lock. */
	struct panel_status status;
	nanos heal_period, busy_since;
	bool has_mail;
	struct picture mailbox;
};

/* Called with the lock held, and lets go of it meanwhile. Returns when more work is due. */
static nanos work(struct writer *writer)
{
	nanos now = clock_now();

	writer->busy_since = now;
	pthread_mutex_unlock(&writer->worker.lock);
	nanos due = panel_work(writer->panel, now);
	const struct panel_status *status = panel_status(writer->panel);

	pthread_mutex_lock(&writer->worker.lock);
	bool newsworthy = status->online != writer->status.online ||
			  status->buttons != writer->status.buttons;

	writer->status = *status;
	writer->busy_since = NEVER;
	if (newsworthy)
		writer->news(writer->context, status->buttons);
	return due;
}

static void *run(void *argument)
{
	struct writer *writer = argument;

	/* The default lets every sleep run 50 µs over, which is as long as a character takes. */
	prctl(PR_SET_TIMERSLACK, 1UL);
	pthread_mutex_lock(&writer->worker.lock);
	for (;;) {
		if (writer->has_mail)
			panel_show(writer->panel, &writer->mailbox);
		writer->has_mail = false;
		panel_set_heal_period(writer->panel, writer->heal_period);
		if (writer->worker.stopping && !panel_is_behind(writer->panel))
			break;
		nanos due = work(writer);

		if (!writer->has_mail && !writer->worker.stopping && due > clock_now())
			worker_wait(&writer->worker, due);
	}
	pthread_mutex_unlock(&writer->worker.lock);
	return NULL;
}

struct writer *writer_start(struct panel *panel, const struct panel_spec *spec,
			    writer_news_fn *news, void *context)
{
	struct writer *writer = alloc_zeroed(sizeof(*writer));

	writer->panel = panel;
	writer->spec = spec;
	writer->news = news;
	writer->context = context;
	writer->status = *panel_status(panel);
	writer->busy_since = NEVER;
	worker_start(&writer->worker, "bus", run, writer);
	return writer;
}

void writer_post(struct writer *writer, const struct picture *picture)
{
	pthread_mutex_lock(&writer->worker.lock);
	picture_copy(&writer->mailbox, picture, writer->spec);
	writer->has_mail = true;
	pthread_mutex_unlock(&writer->worker.lock);
	pthread_cond_signal(&writer->worker.wake);
}

void writer_set_heal_period(struct writer *writer, nanos period)
{
	pthread_mutex_lock(&writer->worker.lock);
	writer->heal_period = period;
	pthread_mutex_unlock(&writer->worker.lock);
	pthread_cond_signal(&writer->worker.wake);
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

void writer_ask_to_stop(struct writer *writer)
{
	worker_ask_to_stop(&writer->worker);
}

bool writer_finish(struct writer *writer, nanos deadline)
{
	if (!worker_join(&writer->worker, deadline))
		return false;
	panel_free(writer->panel);
	free(writer);
	return true;
}
