/* One field of the status page, and what the functions that read it share. */
#ifndef CLIENT_SYSINFO_FIELD_H
#define CLIENT_SYSINFO_FIELD_H

#include "client/sysinfo/machine.h"

/* A graph that moves is most of the work of the daemon and the bus. */
#define SAMPLES_PER_COLUMN 5

#define MAX_HISTORY 240 /* the dots across the widest display */
#define FIELD_TEXT_SIZE 160
#define FIELD_ERROR_SIZE 800
#define UNKNOWN "?"

#define SET_TEXT(field, ...) snprintf((field)->text, sizeof((field)->text), __VA_ARGS__)

struct field;

/* Sets the field's text and level, which start as unknown. */
typedef void field_read_fn(struct field *field, const struct machine *machine);

struct field_type {
	const char *name;
	const char *label, *short_label; /* NULL if the value speaks for itself */
	field_read_fn *read;

	int value_width;  /* the cells to keep for a value that is measured; 0 for plain text */
	bool has_bar;	  /* its level is a percentage */
	bool has_graph;	  /* its history is worth drawing */
	bool top_grows;	  /* the graph's top rises to the highest level in sight */
	bool may_wrap;	  /* its text can be split over two rows, after a dot, a colon or a space */
	bool is_instant;  /* it is read at every wake-up, and not only for a sample */
	bool is_notified; /* its kept file is in sysfs, and gives POLLPRI when it changes */
	bool is_named_by_argument;
	bool has_secrets;  /* its argument may hold a password, and is never logged */
	float bottom, top; /* the levels at the graph's edges */

	/* The argument as the list of fields shows it, in brackets if it is optional. */
	const char *usage;
	bool (*accepts)(const char *argument); /* NULL if it accepts any */
};

struct field {
	const struct field_type *type;
	const char *word, *argument; /* borrowed; word has no label, and argument may be NULL */
	int position;		     /* among the fields, from 1 */
	char label[FIELD_TEXT_SIZE], text[FIELD_TEXT_SIZE];
	bool is_label_given; /* by the user */
	bool is_absent;	     /* this machine has no such thing */
	double level;	     /* NAN while unknown */
	int value_width;     /* this and has_bar start as the type's */
	bool has_bar;
	int widest_text; /* in cells, of a user's own text so far */
	int history_count;
	float *history;	   /* MAX_HISTORY columns, the oldest first; only for a type with a graph */
	double column_sum; /* of the known levels since the last column */
	int column_samples, column_known;

	bool is_failing;
	long long quiet_until_ms;

	/* What the type's read() keeps from one call to the next. */
	double counters[2];
	bool has_counters;
	long long read_at_ms, due_ms;
	int disk_percent;
	unsigned network_version;
	bool has_seen_low_voltage;
	char source[MACHINE_PATH_SIZE]; /* a sensor's file, or an interface's name or address */
	struct kept_file file;
	struct worker *worker;
	struct command *command;
};

field_read_fn read_host, read_ip, read_cpu, read_temp, read_mem, read_disk, read_load, read_net,
	read_uptime, read_clock, read_date, read_power, read_text, read_file, read_exec;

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
