/* One field of a page, and what the functions that read it share. */
#ifndef CLIENT_SYSINFO_FIELD_H
#define CLIENT_SYSINFO_FIELD_H

#include "client/fetch/job.h"
#include "client/sysinfo/machine.h"
#include "proto/bounds.h"
#include "proto/value_options.h"

#define COMMAND_PERIOD_MS 10000
#define SERVER_PERIOD_MS 30000
#define FIELD_TEXT_SIZE REPORT_TEXT_SIZE
#define FIELD_ERROR_SIZE 800
#define UNKNOWN "?"

#define SET_TEXT(field, ...) snprintf((field)->text, sizeof((field)->text), __VA_ARGS__)

struct field;

/* Sets the field's text, which starts as unknown. */
typedef void field_read_fn(struct field *field, const struct machine *machine);

struct field_type {
	const char *name;
	const char *label; /* NULL if the value speaks for itself */
	field_read_fn *read;
	const char *options[VALUE_OPTION_COUNT]; /* the defaults that never vary */

	bool has_trend;	  /* its history is worth drawing */
	bool is_instant;  /* it is read at every wake-up, and not only for a sample */
	bool is_notified; /* its kept file is in sysfs, and gives POLLPRI when it changes */
	bool is_named_by_argument;
	bool has_secrets; /* its argument may hold a password, and is never logged */
	bool gives_text;  /* which may be JSON, for `pick` */
	enum source source;

	/* The argument as the list of fields shows it, in brackets if it is optional. */
	const char *usage;
	bool (*accepts)(const char *argument); /* NULL if it accepts any */
};

struct field {
	const struct field_type *type;
	const char *word, *argument; /* borrowed; word has no label, and argument may be NULL */
	const char *page;	     /* borrowed; its name if it is from the file, or NULL */
	int position;		     /* on its page, from 1 */
	char label[FIELD_TEXT_SIZE], text[FIELD_TEXT_SIZE];
	bool is_label_given;		/* by the user */
	bool is_absent;			/* this machine has no such thing */
	double level;			/* for a text that does not give its own; otherwise NAN */
	char name[MAX_VALUE_LABEL + 1]; /* of its value: the label, unless that is empty or taken */

	const char *given[VALUE_OPTION_COUNT]; /* by the user; borrowed */
	const struct value_options *options;   /* owned; those and the defaults */
	const char *pick;		       /* borrowed; a JSON pointer, or NULL */
	char *headers;			       /* owned; each with a line feed after it, or NULL */
	bool has_given_options;
	int every_ms; /* as given, or 0 */

	long long next_read_ms; /* with every_ms */
	bool is_fresh;		/* its source has just reported; see field_reports_itself() */
	bool has_answer;	/* from its server, or has failed to get one */

	/* What the daemon has been sent. */
	struct {
		bool exists, has_options;
		size_t width; /* the option, if it follows the text */
		char text[FIELD_TEXT_SIZE];
	} sent;

	long long quiet_until_ms;
	bool is_failing;

	/* What the type's read() keeps from one call to the next. */
	bool has_counters, has_seen_low_voltage;
	int disk_percent;
	double counters[2];
	long long read_at_ms, due_ms;
	unsigned network_version;
	char source[MACHINE_PATH_SIZE]; /* a sensor's file, or an interface's name or address */
	struct kept_file file;
	struct worker *worker;
	struct command *command;
};

field_read_fn read_host, read_ip, read_cpu, read_temp, read_mem, read_disk, read_load, read_net,
	read_uptime, read_clock, read_date, read_power, read_text, read_file, read_exec,
	read_remote;

/* Returns the time between two readings. */
int field_period_ms(const struct field *field, const struct machine *machine);

/* Whether it keeps its own time, so that a sample is no report of it. */
bool field_reports_itself(const struct field *field);

void field_set_percent(struct field *field, double percent);

/*
 * Logs why the field cannot be read. It says nothing more until read() has cleared is_failing and
 * an hour has passed.
 */
void field_warn(struct field *field, const struct machine *machine, const char *format, ...)
	__attribute__((format(printf, 3, 4)));

/* Whether field_warn() has nothing to say, so that the reason need not be looked up. */
bool field_is_quiet(const struct field *field, const struct machine *machine);

#endif
