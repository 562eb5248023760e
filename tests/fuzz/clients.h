/* Simulated clients, whose sockets are driven by a script that is the fuzzer's input. */
#ifndef TESTS_FUZZ_CLIENTS_H
#define TESTS_FUZZ_CLIENTS_H

#include "tests/unit/loop.h"

#define CLIENT_COUNT 4

/*
 * The caller sets the first three fields and zeroes the rest. loop and context are borrowed. The
 * sockets that connect() returns belong to this struct until clients_close().
 */
struct clients {
	struct loop *loop;
	int (*connect)(struct loop *loop, int number, void *context); /* returns a new socket */
	void *context;

	int current;
	int fds[CLIENT_COUNT]; /* 0 until the client first sends */
	bool stalled[CLIENT_COUNT];
	int repeats; /* how many times to send the next line */
	size_t sent; /* bytes from all clients; capped to bound the time of a run */
};

/* Returns the length of the script's first line, including its line feed if it has one. */
size_t script_line_length(const char *script, size_t size);

/*
 * Sends the bytes `times` times from the current client, which connects first if it has to, and
 * runs the loop so that the daemon handles them.
 */
void clients_send(struct clients *clients, const char *bytes, size_t size, int times);

/*
 * Sends a line, unless it is one of these directives:
 *   @t N    lets N milliseconds pass     @T N  lets N seconds pass
 *   @p N    switches to client N         @x    closes its socket
 *   @h      closes its sending side      @s    stops or resumes its reading
 *   @r N    repeats the next line        @wTEXT  sends TEXT with no line end
 */
void clients_play_line(struct clients *clients, const char *line, size_t size);

/* Closes every client's socket, and runs the loop so that the daemon notices. */
void clients_close(struct clients *clients);

#endif
