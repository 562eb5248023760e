/*
 * Runs a user's shell command now and then, without ever waiting for it, and keeps its output's
 * start.
 */
#ifndef CLIENT_SYSINFO_COMMAND_H
#define CLIENT_SYSINFO_COMMAND_H

#include <stdbool.h>
#include <sys/types.h>

#define COMMAND_OUTPUT_SIZE 4096

/* The caller reads it, and calls command_advance() for output_fd, deadline_ms and SIGCHLD. */
struct command {
	pid_t pid;		 /* of the shell and its process group; 0 between runs */
	int output_fd, error_fd; /* -1 when closed */
	long long deadline_ms;	 /* LLONG_MAX unless it is running and has not been killed */
	size_t size;		 /* of all output so far, of which the start is kept */
	char output[COMMAND_OUTPUT_SIZE];
	char failure[256]; /* why this run has failed, or empty */
};

/* Returns NULL if there is no memory. */
struct command *command_new(void);

/* Kills the command and its children, if it is running. Accepts NULL. */
void command_free(struct command *command);

/* Only between runs. If it cannot be started, that run is over and has failed. */
void command_start(struct command *command, const char *script, long long now_ms);

/* Reads what has been printed, and kills a command that takes too long or prints too much. */
void command_advance(struct command *command, long long now_ms);

#endif
