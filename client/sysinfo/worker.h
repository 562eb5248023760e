/*
 * Asks a question about a path in a thread of its own. A network mount that hangs blocks statvfs()
 * and read() for ever.
 */
#ifndef CLIENT_SYSINFO_WORKER_H
#define CLIENT_SYSINFO_WORKER_H

#include "client/pick.h"
#include "client/sysinfo/field.h"

/* The thread's own copies. */
struct question {
	struct machine machine;
	const char *path, *pick; /* pick may be empty */
};

struct answer {
	int error; /* an errno, or 0 */
	int percent;
	size_t mount_length; /* of the longest mount point that the path has had */
	char line[FIELD_TEXT_SIZE];
	enum pick_result pick_result;
};

/* Updates the answer, which is the last one or zeroed, and returns its error. */
typedef int question_fn(const struct question *question, struct answer *answer);

/*
 * Starts the field's worker if it has none, asks it about the field's argument unless it has yet to
 * answer, and waits for machine->thread_wait_ms. Returns the latest answer, which the worker owns.
 * Its error is EINPROGRESS before the first, and ETIMEDOUT once a question has been open for two
 * calls.
 */
const struct answer *worker_ask(struct field *field, const struct machine *machine,
				question_fn *ask);

/* Whether a question is open. Accepts NULL. */
bool worker_is_busy(const struct worker *worker);

/* Does not wait for the thread, which frees the rest when it can. Accepts NULL. */
void worker_free(struct worker *worker);

#endif
