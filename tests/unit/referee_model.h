/* What the referee has made of the inputs. referee_model.c keeps it, and referee.c judges by it. */
#ifndef TESTS_UNIT_REFEREE_MODEL_H
#define TESTS_UNIT_REFEREE_MODEL_H

#include "tests/unit/referee.h"

#define GRACE 1.0 /* for the glass to follow an input */
#define MAX_TURN 15.0
#define FALLBACK_AFTER 30.0
#define MENU_TIMEOUT 120.0
#define KEY_LIGHT 30.0
#define FOREVER 1e12
#define WAIT_TIME 4.0
#define OWNER_AWAY 300.0
#define LETTERS "PVNMSC"
#define THINGS 60
#define MILD (REFEREE_WARNING + 1)

/* What the manual says of a value. A grade is 0 if in order, 1 for a warning and 2 if critical. */
struct reading {
	int level, grade;
	int alert_from;	    /* the grade that makes a problem */
	int problem;	    /* a grade */
	int reports_inside; /* since inside_since, it has been back, but not by a twentieth */
	double inside_since, reported_at, spared_until;
	bool is_dead;
};

struct thing {
	char name[3];
	bool is_live, is_acknowledged;
	int severity, sheets;
	double claimed_until[REFEREE_SENDERS];
	double new_at;	      /* when it began or got worse */
	double waiting_since; /* for a turn that the rules owe it */
	bool must_come_up;

	/* For a page of values. */
	struct reading reading;
	double reading_changed_at;
	bool has_reading, is_new_page;
};

struct referee {
	int night_from, night_to;
	double now;
	struct thing things[THINGS];
	double input_at; /* of the last input or expiry that changes who may show */
	double text_at;	 /* of the last change to a mild message's text */
	double key_at, message_changed_at, ack_at;
	bool menu_is_open, hold;

	struct thing *shown; /* NULL for the menu and for an empty panel */
	double shown_since, others_wait_since;
	bool first_sheet_was_shown, last_sheet_was_shown, was_dark;
	const char *text;
	int cases[REFEREE_RULES + 1];
};

struct census {
	int alerts, messages, status_pages, client_screens, worst;
};

struct thing *find(struct referee *referee, int letter, int number);
bool is_alert(const struct thing *thing);
bool is_a(const struct thing *thing, enum thing_letter letter);
bool is_message(const struct thing *thing);
bool is_marked(const struct thing *thing);
struct census take_census(struct referee *referee);
void let_time_pass(struct referee *referee);

#endif
