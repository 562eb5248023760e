/*
 * Holds a panel to the rules in docs/turns.md. It is told what was sent and what the glass shows,
 * and uses none of the daemon's code. Times are in seconds.
 */
#ifndef TESTS_UNIT_REFEREE_H
#define TESTS_UNIT_REFEREE_H

#include <stdbool.h>

#define REFEREE_SENDERS 3
#define REFEREE_RULES 10
#define REFEREE_WARNING 3 /* severities run from 0, the worst, to 4 */

/* Value n is the last on status page n, and is labelled " end". Each has these options. */
#define REFEREE_WARN 80
#define REFEREE_CRIT 95
#define REFEREE_TTL 120
#define REFEREE_OWNED 1 /* this page belongs to a sysinfo, and its value has `-alert warn` */
#define REFEREE_SAVED 2 /* this page belongs to nobody */

/*
 * Every sheet of a thing starts with its name, which is one of these letters and a digit. On its
 * first sheet " top" follows, and the last of a status page has " end".
 */
enum thing_letter {
	PROBLEM = 'P',
	VALUE_PROBLEM = 'V',
	NOTICE = 'N',
	MESSAGE = 'M',
	STATUS_PAGE = 'S',
	CLIENT_SCREEN = 'C'
};

struct glass {
	const char *text; /* all rows */
	int columns;
	bool is_lit;
	bool has_marks; /* it is a character panel, which is readable in the dark too */
};

struct referee;

/* The light is off in these hours of each day. Free the result with free(). */
struct referee *referee_new(int night_from, int night_to);

/*
 * Call before each input, and whenever the daemon has woken up. Fails the test if a rule is broken.
 */
void referee_look(struct referee *referee, double now, struct glass glass);

/* The inputs, which happen at the time of the last look. A ttl of 0 is none. */
void referee_fire(struct referee *referee, int number, int sender, int severity, double ttl);
void referee_resolve(struct referee *referee, int number, int sender);
void referee_notice(struct referee *referee, int number, int severity, double ttl);
void referee_show(struct referee *referee, int number, double ttl);
void referee_change_text(struct referee *referee, enum thing_letter letter, int number);
void referee_connect(struct referee *referee, enum thing_letter letter, int number, int sheets);
void referee_remove(struct referee *referee, enum thing_letter letter, int number);
void referee_set(struct referee *referee, int number, int level); /* its page must be connected */
void referee_ack_all(struct referee *referee);
void referee_press(struct referee *referee, const char *key);

/* The daemon has been stopped, and started again at this time. Its clients are gone. */
void referee_restart(struct referee *referee, double now);

/* How often a rule, from 1, has applied. A week in which one never does proves nothing about it. */
int referee_cases(const struct referee *referee, int rule);

#endif
