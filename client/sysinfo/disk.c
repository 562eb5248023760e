/* The thread shares no memory with its owner: questions and answers go over a socket pair. */
#include "client/sysinfo/disk.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

struct disk {
	int fd;
	bool awaits_answer;
};

/* The thread owns this, and frees it once the other end of fd is closed. */
struct disk_worker {
	int fd;
	int (*stat_disk)(const char *path, struct statvfs *usage);
	char path[];
};

/* The blocks that are reserved for root count as neither used nor available. */
static int measure(const struct disk_worker *worker)
{
	struct statvfs usage;

	if (worker->stat_disk(worker->path, &usage))
		return -errno;
	unsigned long long used = usage.f_blocks - usage.f_bfree, total = used + usage.f_bavail;

	return total ? (int)((100 * used + total - 1) / total) : -ENODATA;
}

static void *answer_questions(void *argument)
{
	struct disk_worker *worker = argument;
	char question;

	while (recv(worker->fd, &question, 1, 0) > 0) {
		int answer = measure(worker);

		send(worker->fd, &answer, sizeof(answer), MSG_NOSIGNAL);
	}
	close(worker->fd);
	free(worker);
	return NULL;
}

/* Returns 0, after which the thread owns fd, or an error number. */
static int start_worker(const struct machine *machine, const char *path, int fd)
{
	struct disk_worker *worker = malloc(sizeof(*worker) + strlen(path) + 1);
	pthread_t thread;

	if (!worker)
		return ENOMEM;
	worker->fd = fd;
	worker->stat_disk = machine->stat_disk;
	memcpy(worker->path, path, strlen(path) + 1);
	int error = pthread_create(&thread, NULL, answer_questions, worker);

	if (error)
		free(worker);
	else
		pthread_detach(thread);
	return error;
}

struct disk *disk_new(const struct machine *machine, const char *path)
{
	int ends[2];

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends))
		return NULL;
	struct disk *disk = malloc(sizeof(*disk));
	int error = disk ? start_worker(machine, path, ends[1]) : ENOMEM;

	if (error) {
		close(ends[0]);
		close(ends[1]);
		free(disk);
		errno = error;
		return NULL;
	}
	*disk = (struct disk){ ends[0] };
	return disk;
}

void disk_free(struct disk *disk)
{
	if (disk)
		close(disk->fd);
	free(disk);
}

int disk_percent_used(struct disk *disk, int wait_ms)
{
	int answer;

	if (!disk->awaits_answer) {
		disk->awaits_answer = send(disk->fd, "?", 1, MSG_NOSIGNAL) > 0;
		poll(&(struct pollfd){ disk->fd, POLLIN }, 1, wait_ms);
	}
	if (recv(disk->fd, &answer, sizeof(answer), MSG_DONTWAIT) <= 0)
		return -ETIMEDOUT;
	disk->awaits_answer = false;
	return answer;
}
