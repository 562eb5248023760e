/*
 * One run of the command of `lcdctl on`. Unlike a command of the status page, it has no shell and
 * no time limit, and what it starts in the background is left running.
 */
#ifndef CLIENT_KEY_JOB_H
#define CLIENT_KEY_JOB_H

#include "client/sysinfo/first_line.h"
#include "proto/bounds.h"

/* Starts with both descriptors -1. Call key_job_advance() for either of them, and for SIGCHLD. */
struct key_job {
	pid_t pid;		 /* 0 between runs */
	int output_fd, error_fd; /* -1 when closed */
	struct first_line output, errors;
	bool has_given_line;

	/* The first line of output, or a failure. The caller empties it once it has been shown. */
	char news[MAX_PROMPT + 1];
	bool has_failed;
};

/* Only between runs. argv ends with NULL, and argv[0] is looked up in PATH. */
void key_job_start(struct key_job *job, char *const *argv);

/* Reads what has been printed, and notices the end of the command. */
void key_job_advance(struct key_job *job);

/* Closes the descriptors, and leaves the command running. */
void key_job_close(struct key_job *job);

#endif
