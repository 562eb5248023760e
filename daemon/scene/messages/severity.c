#include "scene/messages/severity.h"

#include "util/base.h"

#include <ctype.h>
#include <string.h>

#define WORDS(...) ((const char *const[]){ __VA_ARGS__, NULL })

const char *const severity_names[] = { "emergency", "critical", "error", "warning", "info", NULL };

static const struct {
	struct meaning meaning;
	const char *const *words;
} table[] = {
	{ { VERDICT_FIRING, SEVERITY_EMERGENCY },
	  WORDS("emergency", "emerg", "fatal", "disaster", "panic") },
	{ { VERDICT_FIRING, SEVERITY_CRITICAL },
	  WORDS("critical", "crit", "page", "urgent", "max") },
	{ { VERDICT_FIRING, SEVERITY_ERROR }, WORDS("error", "err", "high", "major") },
	{ { VERDICT_FIRING, SEVERITY_WARNING },
	  WORDS("warning", "warn", "average", "medium", "minor", "degraded", "unknown") },
	{ { VERDICT_FIRING, SEVERITY_NOT_GIVEN },
	  WORDS("down", "offline", "unreachable", "unhealthy", "firing", "triggered", "alert",
		"alerting", "alarm", "problem", "failure", "failed", "fail") },
	{ { VERDICT_MILD, SEVERITY_INFO },
	  WORDS("info", "information", "informational", "notice", "low", "min", "none", "debug",
		"not classified") },
	{ { VERDICT_OVER, SEVERITY_NOT_GIVEN },
	  WORDS("ok", "up", "online", "healthy", "resolved", "recovered", "recovery", "success",
		"succeeded", "clear", "cleared", "normal") },
};

struct meaning severity_look_up(const char *word)
{
	while (isspace((unsigned char)*word))
		word++;
	size_t length = strlen(word);

	while (length &&
	       (isspace((unsigned char)word[length - 1]) || strchr(".!", word[length - 1])))
		length--;
	for (int i = 0; i < COUNT(table); i++)
		for (const char *const *known = table[i].words; *known; known++)
			if (!strncasecmp(*known, word, length) && !(*known)[length])
				return table[i].meaning;
	return (struct meaning){ VERDICT_UNKNOWN, SEVERITY_NOT_GIVEN };
}
