/*
 * Runs a user's shell command now and then, without ever waiting for it, and keeps its first line.
 */
#ifndef CLIENT_SYSINFO_COMMAND_H
#define CLIENT_SYSINFO_COMMAND_H

#include "client/sysinfo/first_line.h"
#include "client/whole_text.h"

/* The caller reads it, and calls command_advance() for either fd, deadline_ms and SIGCHLD. */
struct command {
	const char *script;	 /* borrowed */
	pid_t pid;		 /* of the shell and its session; 0 between runs */
	int output_fd, error_fd; /* -1 when closed */
	long long deadline_ms;	 /* LLONG_MAX unless it is running and has not been killed */
	struct first_line output, errors;
	bool keeps_all;
	struct whole_text all; /* the output, in place of its first line; the caller may clear it */
	char failure[256];     /* why this run has failed, with no secrets in it; or empty */
};

/* Borrows script. Returns NULL if there is no memory. */
struct command *command_new(const char *script, bool keeps_all);

/* Kills the command and its children, if it is running. Accepts NULL. */
void command_free(struct command *command);

/* Only between runs. If it cannot be started, that run is over and has failed. */
void command_start(struct command *command, long long now_ms);

/* Reads what has been printed, and kills a command that takes too long or prints too much. */
void command_advance(struct command *command, long long now_ms);

#endif
