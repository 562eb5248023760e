/*
 * What `lcdctl sysinfo` and lcdmux-fetch say to each other. The jobs are a file on standard input,
 * so that no secret is in a command line or an environment. Each report is a packet on standard
 * output.
 */
#ifndef CLIENT_FETCH_JOB_H
#define CLIENT_FETCH_JOB_H

#include "proto/quantity.h"

#include <stdio.h>

#define FETCH_TIMEOUT_S 10
#define REPORT_TEXT_SIZE 160
#define ALL_JOBS (-1)

enum source {
	SOURCE_MACHINE, /* lcdctl reads it itself */
	SOURCE_URL,
	SOURCE_PROMETHEUS,
	SOURCE_HOME_ASSISTANT,
	SOURCE_MQTT,
	SOURCE_COUNT,
};

enum job_text {
	/* From the server's section of the pages file. */
	JOB_SERVER,
	JOB_USER,
	JOB_PASSWORD,
	JOB_TOKEN,
	JOB_CA_FILE,
	/* From the field. */
	JOB_TARGET,  /* the URL, query, entity or topic */
	JOB_HEADERS, /* each with a line feed after it */
	JOB_PICK,
	JOB_TEXT_COUNT,
};

#define SERVER_TEXT_COUNT JOB_TARGET

/* One value to keep reading. */
struct fetch_job {
	int id;
	enum source source;
	int period_ms;			  /* 0 to read it once */
	const char *text[JOB_TEXT_COUNT]; /* borrowed; NULL if it is not given, and never empty */
};

struct fetch_report {
	int id;			       /* of the job, or ALL_JOBS */
	char text[REPORT_TEXT_SIZE];   /* empty if it is not known */
	char unit[QUANTITY_UNIT_SIZE]; /* that the source gives, or empty */
	char failure[300];	       /* with no secrets in it; empty on success */
};

#define REPORT_FAILURE(report, ...) \
	snprintf((report)->failure, sizeof((report)->failure), __VA_ARGS__)

void fetch_job_write(const struct fetch_job *job, FILE *out);

/* Reads what that has written, and moves *at past it. Returns false at the end. */
bool fetch_job_read(struct fetch_job *job, const char **at, const char *end);

/* Waits if lcdctl is behind. Ends the program if lcdctl has gone. Safe in a signal handler. */
void fetch_report_send(const struct fetch_report *report);

/* Each serves jobs of its kind until that is no longer possible, and reports why. */
void http_serve(const struct fetch_job *jobs, int count);
void mqtt_serve(const struct fetch_job *jobs, int count);

#endif
