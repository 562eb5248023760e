/* The machine that the status page describes, and the reading of its files in /proc and /sys. */
#ifndef CLIENT_SYSINFO_MACHINE_H
#define CLIENT_SYSINFO_MACHINE_H

#include "client/sysinfo/route.h"

#include <stdio.h>
#include <sys/statvfs.h>
#include <time.h>

#define MACHINE_PATH_SIZE 512
#define DRIVER_SEARCH_MS 60000 /* a driver may be loaded after we start */

struct machine {
	const char *root; /* goes before every path in /proc and /sys; empty except in tests */
	int (*stat_disk)(const char *path, struct statvfs *usage); /* statvfs(), except in tests */
	void (*warn)(const char *text);
	struct route route;
	long long now_ms; /* monotonic */
	time_t wall_time;
	unsigned network_version; /* counts the times that route has been looked up */
	int interval_ms;	  /* between samples */
	int thread_wait_ms;	  /* for the answer of a field's worker; -1 is no limit */
	bool uses_fahrenheit;
	bool reads_once; /* no command is run twice, and no server asked twice */
};

/* Opens a file for reading. The caller closes it. Returns NULL on failure. */
FILE *machine_open(const struct machine *machine, const char *path);

/* Reads the start of a file into text, and ends it with a NUL. Returns false if it has no text. */
bool machine_read(const struct machine *machine, const char *path, char *text, size_t size);

/*
 * The same for a file in /proc that is read at every sample. Opening costs more than reading, so it
 * is kept open in *file, which starts zeroed.
 */
struct kept_file {
	const char *root; /* that it was opened under; NULL while it is closed */
	int fd;
};

bool machine_read_again(const struct machine *machine, struct kept_file *file, const char *path,
			char *text, size_t size);
void kept_file_close(struct kept_file *file);

/* Reads the number at the start of a file. Returns false if there is none. */
bool machine_read_number(const struct machine *machine, const char *path, double *number);

/*
 * Reads how many bytes an interface has received and sent. Returns false if there is no such
 * interface.
 */
bool machine_traffic(const struct machine *machine, const char *interface, double bytes[2]);

/* Each appends names to list, each after a space, for as long as they fit. */
void machine_list_interfaces(const struct machine *machine, char *list, size_t size);
void machine_list_mounts(const struct machine *machine, char *list, size_t size);

/* Whether text matches one of the shell patterns, which end with NULL. Case is ignored. */
bool matches_any(const char *const *patterns, const char *text);

/* Appends a space and word to list, if they fit. */
void append_word(char *list, size_t size, const char *word);

#endif
