/* The thread shares no memory with its owner: questions and answers go over a socket pair. */
#include "client/sysinfo/worker.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

struct worker {
	int fd;
	bool awaits_answer;
	struct answer answer;
};

/* The thread owns this, and frees it once the other end of fd is closed. */
struct job {
	int fd;
	question_fn *ask;
	struct question question;
	char texts[];
};

static void *answer_questions(void *argument)
{
	struct job *job = argument;
	struct answer answer = { 0 };
	char byte;

	while (recv(job->fd, &byte, 1, 0) > 0) {
		answer.error = job->ask(&job->question, &answer);
		send(job->fd, &answer, sizeof(answer), MSG_NOSIGNAL);
	}
	close(job->fd);
	free(job);
	return NULL;
}

/* If it returns true, the thread owns the job's fd. */
static bool start_thread(struct job model)
{
	const char *path = model.question.path, *pick = model.question.pick;
	struct job *job = malloc(sizeof(*job) + strlen(path) + strlen(pick) + 2);
	pthread_t thread;

	if (!job)
		return false;
	*job = model;
	job->question.path = job->texts;
	job->question.pick = memcpy(stpcpy(job->texts, path) + 1, pick, strlen(pick) + 1);
	if (pthread_create(&thread, NULL, answer_questions, job)) {
		free(job);
		return false;
	}
	pthread_detach(thread);
	return true;
}

static struct worker *worker_new(const struct field *field, const struct machine *machine,
				 question_fn *ask)
{
	struct question question = { *machine, field->argument, field->pick ? field->pick : "" };
	int ends[2];

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends))
		return NULL;
	struct worker *worker = malloc(sizeof(*worker));

	if (!worker || !start_thread((struct job){ ends[1], ask, question })) {
		close(ends[0]);
		close(ends[1]);
		free(worker);
		return NULL;
	}
	*worker = (struct worker){ ends[0], .answer.error = EINPROGRESS };
	return worker;
}

const struct answer *worker_ask(struct field *field, const struct machine *machine,
				question_fn *ask)
{
	static const struct answer no_thread = { EAGAIN };

	if (!field->worker && !(field->worker = worker_new(field, machine, ask)))
		return &no_thread;
	struct worker *worker = field->worker;
	bool is_overdue = worker->awaits_answer;

	if (!is_overdue) {
		worker->awaits_answer = send(worker->fd, "?", 1, MSG_NOSIGNAL) > 0;
		poll(&(struct pollfd){ worker->fd, POLLIN }, 1, machine->thread_wait_ms);
	}
	if (recv(worker->fd, &worker->answer, sizeof(worker->answer), MSG_DONTWAIT) > 0)
		worker->awaits_answer = false;
	else if (is_overdue)
		worker->answer.error = ETIMEDOUT;
	return &worker->answer;
}

bool worker_is_busy(const struct worker *worker)
{
	return worker && worker->awaits_answer;
}

void worker_free(struct worker *worker)
{
	if (worker)
		close(worker->fd);
	free(worker);
}
