#include "tests/fuzz/clients.h"

#include "proto/number.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/*
 * Enough to exceed every limit on one connection, provided that most of it is filler that gets no
 * reply.
 */
#define MAX_SENT ((size_t)3 * MIB)
#define MAX_REPEATED_LINES 200

size_t script_line_length(const char *script, size_t size)
{
	const char *end = memchr(script, '\n', size);

	return end ? (size_t)(end - script) + 1 : size;
}

static void run_and_read(struct clients *clients, nanos duration)
{
	static char discarded[65536];

	for (bool more = true; more; duration = 0) {
		loop_run(clients->loop, duration, 1);
		more = false;
		for (int i = 0; i < CLIENT_COUNT; i++)
			if (clients->fds[i] && !clients->stalled[i])
				more |= read(clients->fds[i], discarded, sizeof(discarded)) > 0;
	}
}

void clients_send(struct clients *clients, const char *bytes, size_t size, int times)
{
	int *fd = &clients->fds[clients->current];

	if (!*fd)
		*fd = clients->connect(clients->loop, clients->current, clients->context);
	for (int i = 0; i < times && clients->sent < MAX_SENT; i++) {
		clients->sent += size;
		if (write(*fd, bytes, size) > 0)
			continue;
		run_and_read(clients, 0);
		if (write(*fd, bytes, size) <= 0)
			break;
	}
	run_and_read(clients, 0);
}

static void close_client(struct clients *clients, int number)
{
	if (clients->fds[number])
		close(clients->fds[number]);
	clients->fds[number] = 0;
	clients->stalled[number] = false;
}

/* Jumps the clock forward, because drawing every animation step on the way would only be slow. */
static void skip_time(struct clients *clients, int seconds)
{
	clients->loop->world->now += seconds * SECOND;
	run_and_read(clients, 0);
}

static void run_directive(struct clients *clients, char letter, int number)
{
	int current = clients->current;

	if (letter == 't')
		run_and_read(clients, number % 3000 * MILLISECOND);
	else if (letter == 'T')
		skip_time(clients, number % 100);
	else if (letter == 'p')
		clients->current = number % CLIENT_COUNT;
	else if (letter == 'r')
		clients->repeats = number % 20000;
	else if (letter == 's')
		clients->stalled[current] = !clients->stalled[current];
	else if (letter == 'h' && clients->fds[current])
		shutdown(clients->fds[current], SHUT_WR);
	else
		close_client(clients, current);
}

void clients_play_line(struct clients *clients, const char *line, size_t size)
{
	bool is_directive = size > 2 && line[0] == '@';
	int times = max_int(clients->repeats, 1);
	char number[16] = "";

	clients->repeats = 0;
	if (!is_directive) {
		clients_send(clients, line, size, min_int(times, MAX_REPEATED_LINES));
	} else if (line[1] == 'w') {
		clients_send(clients, line + 2, size - 3, times);
	} else {
		memcpy(number, line + 2, size - 2 < sizeof(number) ? size - 2 : sizeof(number) - 1);
		run_directive(clients, line[1], abs(number_leading(number)));
	}
}

void clients_close(struct clients *clients)
{
	for (int i = 0; i < CLIENT_COUNT; i++)
		close_client(clients, i);
	run_and_read(clients, 0);
}
