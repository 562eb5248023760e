/* The client ends of sockets, worked by a fuzzer's script. */
#ifndef TESTS_FUZZ_CLIENTS_H
#define TESTS_FUZZ_CLIENTS_H

#include "tests/unit/loop.h"

#define CLIENT_COUNT 4

struct clients {
	struct loop *loop;
	int (*connect)(struct loop *loop, int number, void *context); /* returns a socket */
	void *context;

	int current;
	int fds[CLIENT_COUNT]; /* 0 until the client first sends */
	bool stalled[CLIENT_COUNT];
	int repeats; /* of the next line */
	size_t sent; /* by all, which bounds the time of a run */
};

/* With its line feed, if it has one. */
size_t script_line_length(const char *script, size_t size);

/* The current client sends these bytes so many times, and the daemon gets to handle them. */
void clients_send(struct clients *clients, const char *bytes, size_t size, int times);

/*
 * Sends a line, unless it is one of these directions:
 *   @t N    lets N milliseconds pass     @T N  lets N seconds pass
 *   @p N    changes the client           @x    closes its socket
 *   @h      closes its sending side      @s    stops or resumes its reading
 *   @r N    repeats the next line        @wTEXT  sends TEXT with no line end
 */
void clients_play_line(struct clients *clients, const char *line, size_t size);

void clients_close(struct clients *clients);

#endif
