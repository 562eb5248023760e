/* What the files of the simulated week share. */
#ifndef TESTS_UNIT_WEEK_H
#define TESTS_UNIT_WEEK_H

#include "tests/unit/referee.h"
#include "tests/unit/unit.h"

/* Peer 0 is the scripts. */
#define STATUS_PEER 1
#define SYSINFO_PEER 2
#define CLIENT_PEER 3

/* Alertmanager n has the problems 2n to 2n + 2, so the two have one in common. */
#define ALERTMANAGERS 2
#define WEBHOOK_PROBLEM 5
#define SCRIPT_PROBLEM 7

struct alertmanager {
	bool is_firing[3], is_silent;
	nanos repeats_at;
};

/* Sends the one value of its page that changes. */
struct sensor {
	bool has_page;
	int level;
	nanos reports_at; /* or NEVER, if it has died */
};

struct week {
	uint64_t seed;
	char display[96];
	struct referee *referee;
	nanos offset; /* from the world's clock, which a restart sets back, to the week's */
	int severities[10], values[10];
	struct alertmanager alertmanagers[ALERTMANAGERS];
	struct sensor sensors[REFEREE_SAVED + 1]; /* by the number of the page */
	bool has_client;
	char glass[MAX_CELLS + 1];
};

/* In test_week.c. */
nanos now_of(const struct week *week);
int roll(struct week *week, int limit);
void pass_time(struct week *week, nanos duration);

/* In week_values.c. A page is REFEREE_OWNED or REFEREE_SAVED. */
void add_page(struct week *week, int page);
void remove_page(struct week *week, int page);
void serve_sensor(struct week *week, int page);
void page_comes_or_goes(struct week *week);
void sysinfo_restarts(struct week *week);
void value_moves(struct week *week);
void sensor_dies(struct week *week);

#endif
