/* The fields of the status page. To add one, give it a row and a function in fields.c. */
#ifndef CLIENT_SYSINFO_FIELDS_H
#define CLIENT_SYSINFO_FIELDS_H

#include "client/sysinfo/machine.h"

#define MAX_FIELDS 16
#define MAX_HISTORY 240 /* the dots across the widest display */
#define FIELD_TEXT_SIZE 72
#define FIELD_ERROR_SIZE 800

struct field;

struct field_type {
	const char *name;
	const char *label, *short_label; /* NULL if the value speaks for itself */

	/* Sets text and level, which start as unknown. */
	void (*read)(struct field *field, const struct machine *machine);

	int value_width; /* the cells to keep for a value that is measured; 0 for plain text */
	bool has_bar;	 /* its level is a percentage */
	bool has_graph;	 /* its history is worth drawing */
	bool top_grows;	 /* the graph's top rises to the highest level in sight */
	bool may_wrap;	 /* its text can be split over two rows, after a dot, a colon or a space */
	float bottom, top; /* the levels at the graph's edges */

	/* For a field with an argument. If that is wrong, prepare() fills in error and fails. */
	const char *argument_name;
	bool (*prepare)(struct field *field, const struct machine *machine, char *error);
};

struct field {
	const struct field_type *type;
	const char *argument; /* borrowed, or NULL */
	char label[FIELD_TEXT_SIZE], text[FIELD_TEXT_SIZE];
	bool is_absent; /* this machine has no such thing */
	double level;	/* NAN while unknown */
	int history_count;
	float history[MAX_HISTORY]; /* the oldest first */

	/* What the type's read() keeps from one call to the next. */
	double counters[2];
	bool has_counters;
	long long read_at_ms, due_ms;
	int disk_percent;
	char source[MACHINE_PATH_SIZE]; /* a sensor's file, or an interface's name */
	struct disk *disk;
};

struct fields {
	int count;
	struct field field[MAX_FIELDS];
};

/*
 * Fills in zeroed fields from words such as "cpu" and "disk:/srv", which it borrows. With no words
 * it takes the default fields. Returns false and fills in error if one is wrong. Call
 * fields_clear() in either case.
 */
bool fields_parse(struct fields *fields, const struct machine *machine, char *const *words,
		  int count, char error[FIELD_ERROR_SIZE]);

void fields_clear(struct fields *fields);

/* Reads every field, and adds each level to its history. */
void fields_sample(struct fields *fields, const struct machine *machine);

/* Reads only the fields of plain text, which can be done at any moment. */
void fields_update_text(struct fields *fields, const struct machine *machine);

#endif
