/* The words for statuses and severities, which mean the same on every way in. */
#ifndef SCENE_MESSAGES_SEVERITY_H
#define SCENE_MESSAGES_SEVERITY_H

#include <stdbool.h>

/* From the worst to the mildest. */
enum severity {
	SEVERITY_NOT_GIVEN = -1,
	SEVERITY_EMERGENCY,
	SEVERITY_CRITICAL,
	SEVERITY_ERROR,
	SEVERITY_WARNING,
	SEVERITY_INFO,
	SEVERITY_COUNT,
};

/* Indexed by enum severity, and ends with NULL. */
extern const char *const severity_names[];

enum verdict {
	VERDICT_UNKNOWN,
	VERDICT_FIRING, /* a word such as "down", or a severity from warning up */
	VERDICT_MILD,	/* a severity below warning */
	VERDICT_OVER,
};

struct meaning {
	enum verdict verdict;
	enum severity severity; /* if the word gives one */
};

/* Takes any letter case, and ignores blanks around the word and a "." or "!" after it. */
struct meaning severity_look_up(const char *word);

/* Returns the word's severity, or `otherwise` if it gives none. */
static inline enum severity severity_or(struct meaning meaning, enum severity otherwise)
{
	return meaning.severity == SEVERITY_NOT_GIVEN ? otherwise : meaning.severity;
}

/* Only a warning or worse takes the panel over. */
static inline bool severity_is_alarming(enum severity severity)
{
	return severity <= SEVERITY_WARNING;
}

#endif
